#!/usr/bin/env bash
# Jobs on 1, 2 and 3 ranks of this machine, against the same jobs in one process.
source "$(dirname "$0")/common.sh"

need_packages openmpi-bin libopenmpi-dev libclang-dev pkg-config
tool=(--locked --package radixon-cli --features mpi)

# The feature changes nothing in the kernels, which take minutes to compile once more.
export RADIXON_QUICK_BUILD=1
cargo clippy "${tool[@]}" --all-targets -- -D warnings
cargo test "${tool[@]}" --profile dev --config profile.dev.package.radixon.debug-assertions=false \
    --config profile.dev.package.twox-hash.opt-level=2 --test tool cluster::
