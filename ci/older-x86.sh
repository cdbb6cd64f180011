#!/usr/bin/env bash
# The tests on emulated CPUs without AVX-512, and without AVX at all, where an instruction that was
# not detected first is fatal. They are the very binaries that ran natively.
source "$(dirname "$0")/common.sh"

need_packages qemu-user
export RADIXON_TEST_SAMPLE=1

# Emulation is slow, so on the CPU $1 the precision $2 gets only one plan of every kind and radix.
emulate() {
    export CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUNNER="qemu-x86_64 -cpu $1"
    cargo test --locked --test engine -- --skip "::$2"
    cargo test --locked --test engine -- "stack::every_kind_of_plan::$2" "stack::every_radix::$2"
}

# A CPU that has AVX2 and no more has shown natively all that the first would.
if grep -qw avx512f /proc/cpuinfo || ! grep -qw avx2 /proc/cpuinfo; then
    # The features that QEMU cannot emulate are taken away, or it would warn of them in every thread.
    emulate Haswell-noTSX,-pcid,-x2apic,-tsc-deadline,-invpcid double
fi
emulate Nehalem single
