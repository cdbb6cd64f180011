#!/usr/bin/env bash
# race.sh TOOL [RANKS] [N]: a convolution of two files of N complex128 samples, from file to file on
# RANKS processes of this machine with one thread each: `TOOL convolve --cluster` beside FFTW's MPI
# transform. TOOL is built with the `mpi` feature. It needs Open MPI, libfftw3-dev and
# libfftw3-mpi-dev.
set -euo pipefail
tool=$(realpath "$1") ranks=${2:-2} length=${3:-$((1 << 23))}
source=$(realpath "$(dirname "$0")/fftw.c")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

run() {
    mpirun --allow-run-as-root --oversubscribe --mca btl self,vader --mca oob_tcp_if_include lo \
        -n "$ranks" "$@"
}

mpicc -O3 -fcx-limited-range "$source" -o fftw -lfftw3_mpi -lfftw3 -lm
run ./fftw make "$length"
for method in disk disk disk fft fft fft; do
    rm -f out.npy
    run "$tool" convolve a.npy b.npy -o out.npy --cluster --threads 1 --method "$method"
done
run ./fftw race "$length"
