#!/usr/bin/env bash
# Real files with their right values, from a folder beside the checkout that not everyone has.
source "$(dirname "$0")/common.sh"

files=${1:-../shared/files}
if [ ! -d "$files" ]; then
    echo "skipped: there is no $files"
    exit 0
fi
# With the flags of main-job.sh, so that its build is reused.
name_kernels
cargo build --release --locked
radixon=$CARGO_TARGET_DIR/release/radixon
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

count=0
for file in "$files"/*/*; do
    [[ $file != *.expected.npy && $file != *.sigmf-data ]] || continue
    if [ -e "$file.expected.npy" ]; then
        "$radixon" convert "$file" -o "$work/out.npy" --precision f64 --quiet
        # Our header is NumPy's, so the whole file must be the same.
        cmp "$work/out.npy" "$file.expected.npy"
    else
        status=0
        "$radixon" convert "$file" -o "$work/out.npy" 2>"$work/error" || status=$?
        if [ "$status" -ne 1 ] || ! grep -E 'structured dtype|pickled' "$work/error"; then
            echo "$file must be refused with the cause; the status was $status" >&2
            exit 1
        fi
    fi
    count=$((count + 1))
done
echo "$count files came out as they should"
[ "$count" -gt 0 ]
