#!/bin/sh
# Usage: run.sh FOLDER SECONDS PARSER...
# Each parser starts from tests/fuzz/seeds/PARSER and from what earlier runs left in the folder.
set -eu

folder=$1 seconds=$2
shift 2
failed=0
for parser; do
    work=$folder/$parser
    mkdir -p "$work/corpus"
    if PARSER=$parser OPENBLAS_NUM_THREADS=1 "$folder/fuzzer" -seed=1 -max_total_time="$seconds" \
        -max_len=4096 -timeout=20 -artifact_prefix="$work/" "$work/corpus" \
        "tests/fuzz/seeds/$parser" >"$work/log" 2>&1; then
        awk -v name="$parser" '$2 == "DONE" { print name ": " substr($1, 2) " inputs, " $4 " edges" }' \
            "$work/log"
    else
        tail -n 50 "$work/log"
        echo "FAIL $parser; to repeat it: PARSER=$parser $folder/fuzzer FILE"
        failed=1
    fi
done
exit $failed
