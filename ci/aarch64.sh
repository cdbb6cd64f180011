#!/usr/bin/env bash
# The tests on AArch64 with NEON, under emulation, which shows correctness and nothing of speed.
source "$(dirname "$0")/common.sh"

target=aarch64-unknown-linux-gnu
need_packages qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross

# Debian's compiler, in a sysroot of our own that has Debian's standard library for AArch64.
use_debian_compiler() {
    need_packages rustc-web
    local sysroot=$CARGO_TARGET_DIR/aarch64-sysroot version
    version=$(dpkg-query -W -f '${Version}' rustc-web)
    if [ ! -d "$sysroot/$version" ]; then
        local apt=(-o APT::Architecture=arm64 -o APT::Architectures=arm64
            -o Dir::State::Lists="$sysroot/lists" -o Dir::Cache="$sysroot/cache")
        mkdir -p "$sysroot/lists/partial" "$sysroot/cache"
        apt-get "${apt[@]}" update -qq
        (cd "$sysroot" && apt-get "${apt[@]}" download -qq "libstd-rust-web-dev=$version")
        dpkg -x "$sysroot"/libstd-rust-web-dev_"$version"_arm64.deb "$sysroot/$version"
    fi
    export RUSTC=/usr/bin/rustc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUSTFLAGS="--sysroot $sysroot/$version/usr"
}

if [ ! -d "$(rustc --print target-libdir --target "$target")" ]; then
    rustup target add "$target" || use_debian_compiler
fi

export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu"
RADIXON_TEST_SAMPLE=1 cargo test --locked --target "$target" --package radixon --test engine
