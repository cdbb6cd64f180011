#!/usr/bin/env bash
# `cargo install` gives a tool that does the main job outside the checkout, from the archives that
# would be published.
source "$(dirname "$0")/common.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cargo package --locked --workspace --no-verify --allow-dirty --target-dir "$work"
cp examples/data/{dry,hall}.wav "$work"
cd "$work"
for archive in package/*.crate; do
    tar -xf "$archive"
done
library=$(echo "$work"/radixon-[0-9]*)
tool=$(echo "$work"/radixon-cli-*)
ls {"$library","$tool"}/LICENSE-{APACHE,MIT}

# What gets installed does not depend on the profile or the kernels, so this build is a quick one.
export RADIXON_QUICK_BUILD=1
# The patch stands in for the published library.
cargo install --debug --path "$tool" --root . \
    --config "patch.crates-io.radixon.path='$library'"

bin/radixon convolve dry.wav hall.wav -o wet.wav
check_main_job bin/radixon wet.wav
