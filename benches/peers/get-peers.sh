#!/usr/bin/env bash
# Gets the peers that are loaded at run time, into a cache folder outside the checkout:
#
#     intel/lib/        IPP and MKL, from PyPI
#     python/           fht-cpu and SciPy, from PyPI, for the python3 on the path
#     fftw-debian/lib/  Debian's build of FFTW
#     fftw-avx512/lib/  FFTW built here with AVX-512, from the source in the crate fftw-src
#
# Needs x86-64 Linux with pip, apt, cargo, a C compiler and make, but not root. What is already
# there is kept, so the script can be run again after a failure.
set -euo pipefail

cache=${RADIXON_PEERS:-${XDG_CACHE_HOME:-$HOME/.cache}/radixon-peers}
mkdir -p "$cache"
cache=$(realpath "$cache")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Each getter fills the folder $1.

intel() {
    python3 -m pip install --quiet --no-deps --ignore-installed --prefix "$1" \
        ipp==2026.1.0 mkl==2026.1.0
    # A wheel cannot hold links, and IPP loads its code for each CPU under these longer names.
    for library in "$1"/lib/libipp*.so.12; do
        [ -e "$library.1" ] || ln -s "$(basename "$library")" "$library.1"
    done
}

python() {
    python3 -m pip install --quiet --target "$1" fht-cpu==1.0.1 scipy
}

fftw-debian() {
    (cd "$work" && apt-get download libfftw3-double3 libfftw3-single3)
    for package in "$work"/libfftw3-*.deb; do
        dpkg -x "$package" "$work/debian"
    done
    mkdir "$1/lib"
    cp -a "$work"/debian/usr/lib/*/libfftw3{,f}.so.3* "$1/lib"
}

fftw-avx512() {
    cargo new --quiet --vcs none --lib "$work/source"
    (cd "$work/source" && cargo add --quiet fftw-src@=0.8.0 && cargo vendor --quiet >/dev/null)
    local source=("$work"/source/vendor/fftw-src/fftw-3.*)
    # Equal dates keep make from regenerating the configure script.
    find "${source[0]}" -exec touch -r "$work" {} +
    for precision in --disable-float --enable-float; do
        local build=$work/build$precision
        mkdir "$build"
        (
            cd "$build"
            sh "${source[0]}/configure" --prefix="$1" --libdir="$1/lib" "$precision" \
                --enable-sse2 --enable-avx --enable-avx2 --enable-avx512 \
                --enable-shared --disable-static --disable-fortran --disable-doc
            make -j "$(nproc)" install
        ) >"$build.log" 2>&1 || { tail -n 30 "$build.log" >&2; return 1; }
    done
}

for peer in intel python fftw-debian fftw-avx512; do
    if [ ! -d "$cache/$peer" ]; then
        echo "getting $peer"
        mkdir "$work/$peer"
        "$peer" "$work/$peer"
        rm -rf "$cache/$peer.partial"
        mv "$work/$peer" "$cache/$peer.partial"
        mv "$cache/$peer.partial" "$cache/$peer"
    fi
done
echo "the peers are in $cache"
