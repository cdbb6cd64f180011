#!/usr/bin/env bash
# `cargo install` gives a tool that does the main job outside the checkout, both from a git URL (so
# this checks the last commit) and from the archives that would be published.
source "$(dirname "$0")/common.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
checkout=$PWD

cargo package --locked --workspace --no-verify --allow-dirty --target-dir "$work"
cp examples/data/{dry,hall}.wav "$work"
cd "$work"
for archive in package/*.crate; do
    tar -xf "$archive"
done
library=$(echo "$work"/radixon-[0-9]*)
tool=$(echo "$work"/radixon-cli-*)
ls {"$library","$tool"}/LICENSE-{APACHE,MIT}

# What gets installed does not depend on the profile, and an unoptimised build is the quicker one.
export CARGO_PROFILE_DEV_DEBUG=false
cargo install --debug --locked --git "file://$checkout" --root from-git radixon-cli
# The patch stands in for the published library.
cargo install --debug --path "$tool" --root from-package \
    --config "patch.crates-io.radixon.path='$library'"

for root in from-git from-package; do
    "$root/bin/radixon" convolve dry.wav hall.wav -o "$root.wav"
    check_main_job "$root/bin/radixon" "$root.wav"
done
