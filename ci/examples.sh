#!/usr/bin/env bash
# Runs the examples, each of which checks its own result.
source "$(dirname "$0")/common.sh"

# `cargo test` has built them already, with this profile and these features.
cargo build --locked --profile test --examples
for example in reverb matched_filter delay large_job; do
    echo "--- $example"
    "$CARGO_TARGET_DIR/debug/examples/$example"
done
