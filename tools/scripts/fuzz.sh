#!/usr/bin/env bash
# Runs the libFuzzer targets under the sanitizers, as many at once as JOBS says. What they find lands in build-fuzz/.
#     fuzz.sh [SECONDS for each, 600] [matrix] [manifest] [polynomial] [record] [a name for --format]...
set -euo pipefail
cd "$(dirname "$0")/../.."
seconds=${1:-600}
parsers=("${@:2}")
((${#parsers[@]} > 0)) || parsers=(matrix manifest polynomial record table edges brackets latex json octave
    harwell-boeing gml graphml pajek graph6 meataxe npz mat xlsx)

tools/scripts/setup.sh lint
cmake --preset fuzz
cmake --build --preset fuzz --parallel "$(nproc)" --target fuzz-{format,matrix,manifest,polynomial,record}

# The members of each archive, in the form that tests/fuzz/format_fuzz.cpp zips again.
add_archives() {
    python3 - "$@" <<'PYTHON'
import pathlib, sys, zipfile
for path in map(pathlib.Path, sys.argv[2:]):
    archive = zipfile.ZipFile(path)
    names = [name for name in archive.namelist() if name.endswith(".npy") or name.startswith("xl/") and "theme" not in name]
    pathlib.Path(sys.argv[1], path.name).write_bytes(b"\n--\n".join(name.encode() + b"\n" + archive.read(name) for name in names))
PYTHON
}

fuzz() {
    local parser=$1 target=format corpus=build-fuzz/corpus/$1
    mkdir -p "$corpus"
    [[ -x build-fuzz/fuzz-$parser ]] && target=$parser
    case $parser in
    manifest)
        cat examples/jobs.jsonl tests/data/schema-1/jobs.jsonl >"$corpus/jobs"
        printf 'id;file;matrix;with\na;;"[1 2; 3 4]";basis\nb;b.mtx;;\n' >"$corpus/sheet"
        printf 'A = [1 2; 3 4]\nB = [5 6; 7 8]\n' >"$corpus/matrices"
        ;;
    polynomial) printf '(2x - 1/3)^2 (x**3 + 0.5*x)' >"$corpus/seed" ;;
    record) cp tests/data/schema-1/results.jsonl tests/fuzz/values.jsonl "$corpus" ;;
    meataxe) printf 'matrix field=9 rows=2 cols=2\n35\n80\n' >"$corpus/seed" ;;
    brackets)
        printf 'a = 2; N = [0 1; 0 0];\nA = [a*eye(2) kron(N, 3); zeros(2) inv(N + N'"'"')^2];\nA(1, 2) = 5\njordan(A)\n' >"$corpus/matlab"
        printf 'A = np.array([[1, 2], [3, 4]]) %% 3\nB = A.T @ np.diag([1, 2])\nfor k in range(2):\n  B[k] += 1\nA *= A\nprint(A)\n' >"$corpus/numpy"
        printf 'A = matconcat([matid(2), [1, 2; 3, 4]~; matid(2), matid(2)]);\nf(X) = X^2;\nA[1, 2] = Mod(1, 7)\n' >"$corpus/gp"
        ;;&
    graph6) printf 'Ch\n&BP_\n' >"$corpus/seed" ;;
    npz | xlsx) add_archives "$corpus" tests/data/*/*."$parser" ;;
    mat) cp tests/data/*/*.mat "$corpus" ;;
    *)
        find tests/data/{formats,complex} -type f -size -5k ! -name '*.mat' -exec cp {} "$corpus" \;
        split --lines=1 tests/fuzz/fields.txt "$corpus/field-"
        ;;
    esac
    JORDAN_FORMAT=$parser "build-fuzz/fuzz-$target" "$corpus" -max_total_time="$seconds" -timeout=30 -rss_limit_mb=2048 \
        -malloc_limit_mb=256 -max_len=8192 -artifact_prefix="build-fuzz/$parser-" 2>"build-fuzz/$parser.log" ||
        { echo "$parser: a fault; see build-fuzz/$parser.log" && return 1; }
    echo "$parser: $(tail -1 "build-fuzz/$parser.log")"
}

export seconds
export -f fuzz add_archives
# shellcheck disable=SC2016 # The inner shell expands it.
printf '%s\n' "${parsers[@]}" | xargs -P "${JOBS:-$(nproc)}" -n 1 bash -c 'fuzz "$0"'
