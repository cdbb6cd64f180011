#!/usr/bin/env bash
# The tests on emulated CPUs without AVX-512, and without AVX at all, where an instruction that was
# not detected first is fatal. They are the very binaries that ran natively.
source "$(dirname "$0")/common.sh"

need_packages qemu-user
# The features that QEMU cannot emulate are taken away, or it would warn of them in every thread.
for cpu in Haswell-noTSX,-pcid,-x2apic,-tsc-deadline,-invpcid Nehalem; do
    CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUNNER="qemu-x86_64 -cpu $cpu" RADIXON_TEST_SAMPLE=1 \
        cargo test --locked --test engine
done
