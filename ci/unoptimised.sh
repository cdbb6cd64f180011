#!/usr/bin/env bash
# Forced inlining makes huge stack frames at opt-level 0, which is how a user's debug build compiles
# the library. Every back end and strategy must still run on 512 KiB, in the pool's threads too.
source "$(dirname "$0")/common.sh"

CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false RUST_MIN_STACK=$((512 * 1024)) \
    cargo test --locked --profile dev --package radixon --test engine -- stack::
