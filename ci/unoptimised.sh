#!/usr/bin/env bash
# Forced inlining makes huge stack frames at opt-level 0, which is how a user's debug build compiles
# the library. Every back end and strategy must still run on 512 KiB, in the pool's threads too.
source "$(dirname "$0")/common.sh"

# Set for cargo itself, the variable would shrink the compiler's stack too.
cargo test --locked --profile dev --package radixon --test engine \
    --config "target.'cfg(all())'.runner = 'env RUST_MIN_STACK=$((512 * 1024))'" -- stack::
