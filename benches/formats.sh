#!/usr/bin/env bash
# The time and peak memory of `radixon convert` on each kind of file, at a usual size and at ten
# times that. Each figure is the median of three runs. It needs sox, GNU time and python3.
#
#     benches/formats.sh make DIR          writes the inputs, about 1 GB
#     benches/formats.sh run DIR [TOOL]    measures
set -euo pipefail
radixon=$(realpath "${3:-target/release/radixon}")
cd "$2"

make_inputs() {
    local n=$1
    sox -R -n -r 48000 -c 2 -b 24 "$n.wav" synth $((30 * n)) pinknoise gain -12
    sox "$n.wav" -C 0 "$n.flac"
    sox "$n.wav" "$n.aiff"
    "$radixon" convert "$n.wav" -o "$n.sigmf-meta" --bits 16 --quiet
    "$radixon" convert "$n.wav" -o "$n.npy" --quiet
    python3 -m zipfile -c "$n.npz" "$n.npy"
    # The same bytes as a matrix in Fortran order.
    {
        printf '\x93NUMPY\1\0v\0%-117s\n' \
            "{'descr': '<f4', 'fortran_order': True, 'shape': ($((1440 * n)), 2000), }"
        tail -c $((11520000 * n)) "$n.npy"
    } >"$n.fortran"
    awk -v rows=$((200000 * n)) 'BEGIN {
        print "Time (s),CH1,CH2"
        for (i = 0; i < rows; i++) printf "%.9e,%.5f,%.5f\n", i * 1e-6, sin(i), cos(i)
    }' >"$n.csv"
    tr ',.' ';,' <"$n.csv" | iconv -t UTF-16 >"$n.utf16"
    awk -v taps=$((50000 * n)) 'BEGIN { for (i = 0; i < taps; i++) printf "%.17g,", sin(i) }' >"$n.taps"
}

# Prints the size of the file $1 in MB, and the seconds and MiB of the command that follows.
measure() {
    local file=$1
    shift
    for _ in 1 2 3; do
        local start=$EPOCHREALTIME
        /usr/bin/time -o peak -f %M "$radixon" "$@" --memory 64M --threads 1 --quiet
        echo "$start $EPOCHREALTIME $(cat peak) $(stat -c %s "$file")"
    done | awk '{ printf "%.3f s, %.0f MiB (%.0f MB)\n", $2 - $1, $3 / 1024, $4 / 1e6 }' | sort -n | sed -n 2p
}

if [ "$1" = make ]; then
    make_inputs 1
    make_inputs 10
    exit
fi
for kind in wav aiff flac sigmf-data npy fortran npz csv utf16 taps; do
    echo "| $kind | $(measure "1.$kind" convert "1.$kind" -o out.npy)" \
        "| $(measure "10.$kind" convert "10.$kind" -o out.npy) |"
done
echo "| csv, written | $(measure out.csv convert 1.csv -o out.csv)" \
    "| $(measure out.csv convert 10.csv -o out.csv) |"
