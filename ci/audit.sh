#!/usr/bin/env bash
# Disassembles the kernels of the release build, and fails on a call inside a loop.
source "$(dirname "$0")/common.sh"

need_packages binutils python3
name_kernels
cargo build --locked --release
python3 asm/audit.py "$CARGO_TARGET_DIR/release/radixon"

# An audit that finds nothing may also be blind, so it must catch a fault that is planted.
rustc --edition 2024 -O -C symbol-mangling-version=v0 asm/canary.rs -o "$CARGO_TARGET_DIR/canary"
if verdict=$(python3 asm/audit.py "$CARGO_TARGET_DIR/canary" 2>&1) || [[ $verdict != *stray* ]]; then
    echo "the audit missed the call in asm/canary.rs: $verdict" >&2
    exit 1
fi
