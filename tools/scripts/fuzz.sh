#!/usr/bin/env bash
# Runs the libFuzzer targets under the sanitizers. What they find lands in build-fuzz/.
#     fuzz.sh [SECONDS for each, 600] [matrix] [manifest] [polynomial] [record]
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-600}
parsers=("${@:2}")
((${#parsers[@]} > 0)) || parsers=(matrix manifest polynomial record)

tools/scripts/setup.sh lint
cmake --preset fuzz
for parser in "${parsers[@]}"; do
    cmake --build --preset fuzz --parallel "$(nproc)" --target "fuzz-$parser"
    corpus=build-fuzz/corpus/$parser
    mkdir -p "$corpus"
    case $parser in
    matrix) cp tests/data/formats/* "$corpus" ;;
    manifest)
        cat examples/jobs.jsonl tests/data/schema-1/jobs.jsonl >"$corpus/jobs"
        printf 'id;file;matrix;with\na;;"[1 2; 3 4]";basis\nb;b.mtx;;\n' >"$corpus/sheet"
        ;;
    polynomial) printf '(2x - 1/3)^2 (x**3 + 0.5*x)' >"$corpus/seed" ;;
    record) cp tests/data/schema-1/results.jsonl "$corpus" ;;
    esac
    "build-fuzz/fuzz-$parser" "$corpus" -max_total_time="$seconds" -timeout=10 -rss_limit_mb=2048 -malloc_limit_mb=256 \
        -max_len=4096 -artifact_prefix="build-fuzz/$parser-"
done
