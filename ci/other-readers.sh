#!/usr/bin/env bash
# Sox, ffmpeg and libsndfile find the right samples in every kind of WAV that we write.
# With the argument `large` it checks RF64 too, which needs 5 GB of disk.
source "$(dirname "$0")/common.sh"

need_packages sox ffmpeg libsndfile1 python3
if [ -z "${RADIXON:-}" ]; then
    name_kernels
    cargo build --release --locked
fi
radixon=$(realpath "${RADIXON:-$CARGO_TARGET_DIR/release/radixon}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Each reader prints the samples of $1 as doubles.
by_sox() { sox -V1 -t wav "$1" -t f64 -; }
by_ffmpeg() { ffmpeg -nostdin -v error -i "$1" -f f64le -; }
by_libsndfile() {
    python3 - "$1" <<'END'
import ctypes as c, sys
library = c.CDLL("libsndfile.so.1")
library.sf_open.restype = c.c_void_p
file = c.c_void_p(library.sf_open(sys.argv[1].encode(), 0x10, c.create_string_buffer(32)))
block = (c.c_double * 60000)()
while count := library.sf_read_double(file, block, c.c_int64(len(block))):
    sys.stdout.buffer.write(bytes(block)[: 8 * count])
END
}

# An odd number of frames needs a pad byte at 24 bits, and six channels come with a mask.
for channels in 1 2 6; do
    sox -R -r 44100 -c "$channels" -n -b 16 in.wav synth 1001s whitenoise gain -1
    by_sox in.wav >expected
    for options in '--precision f32' '--precision f64' '--bits 16' '--bits 24' '--bits 32'; do
        read -ra words <<<"$options"
        "$radixon" convert in.wav -o out.wav "${words[@]}" --quiet
        # From a pipe the length is not known: a file gets it at the end, and a pipe never.
        "$radixon" convert - -o late.wav "${words[@]}" --quiet < <(cat in.wav)
        "$radixon" convert - -o - "${words[@]}" --quiet < <(cat in.wav) | cat >piped.wav
        for file in out.wav late.wav piped.wav; do
            for reader in by_sox by_libsndfile by_ffmpeg; do
                "$reader" "$file" | cmp - expected ||
                    { echo "$reader misreads $file: $channels channels, $options" >&2; exit 1; }
            done
        done
    done
done
[ "$(ffprobe -v error -show_entries stream=channel_layout -of csv=p=0 out.wav)" = 5.1 ]

if [ "${1:-}" = large ]; then
    # Silence, which takes no room, and then the samples: 2^29 + 6006 of them, 8 bytes each.
    truncate -s 1G long.s16
    sox in.wav -t s16 - >>long.s16
    "$radixon" convert long.s16 -o long.wav --rate 48000 --precision f64 --quiet
    [ "$(head -c 4 long.wav)" = RF64 ]
    for reader in by_sox by_libsndfile by_ffmpeg; do
        "$reader" long.wav | cmp - <(sox -t s16 -r 48000 -c 1 long.s16 -t f64 -)
    done
fi
echo "sox, libsndfile and ffmpeg agree"
