#!/usr/bin/env bash
# run.sh SECONDS: fuzzes the C entry points, and beside them the example's reader. Needs clang.
# The corpus and any failing input stay in target/fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."
out=target/fuzz
coverage="-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table"
# shellcheck disable=SC2086
cargo rustc --lib --crate-type staticlib --target-dir $out -- $coverage -Ccodegen-units=1
for target in entry_points curve_file; do
    clang -std=c11 -O1 -g -Wall -Wextra -Werror -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
        -Iinclude fuzz/$target.c $out/debug/libagcd.a -lm -o $out/$target
    mkdir -p $out/$target.corpus
done
cp c_examples/curves.txt $out/curve_file.corpus

fuzz() {
    local status=0
    "$out/$1" -max_total_time="$2" -max_len="$3" -timeout=60 -entropic_scale_per_exec_time=1 \
        -artifact_prefix=$out/ "$out/$1.corpus" >"$out/$1.log" 2>&1 || status=$?
    echo "$1: $(tail -n $((status ? 40 : 1)) "$out/$1.log")"
    return $status
}
fuzz curve_file "$1" 10000 &
reader=$!
trap 'kill $(jobs -p) 2>/dev/null || true' EXIT
fuzz entry_points "$1" 400
wait $reader
