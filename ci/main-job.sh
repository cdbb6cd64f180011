#!/usr/bin/env bash
# The README's main job, as it is written there.
source "$(dirname "$0")/common.sh"

command=$(readme_command 'cargo run --release -- convolve')
name_kernels
rm -f wet.wav
bash -xc "$command"
check_main_job "$CARGO_TARGET_DIR/release/radixon" wet.wav
