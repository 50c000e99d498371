#!/usr/bin/env bash
# Checks the layout of all code, and runs clang-tidy, shellcheck, ruff and mypy. It needs a configured build/.
set -euo pipefail
cd "$(dirname "$0")/../.."

tools/scripts/setup.sh test lint
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

files '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
files '*.sh' '*.bash' '*.sbatch' .ci/run | xargs -0 shellcheck
tools/scripts/python_env.sh
build-python/bin/ruff format --check --quiet python tools tests
build-python/bin/ruff check --quiet
build-python/bin/mypy

tools/scripts/check_layers.py

# Two types of one name would link, and share their inline functions.
if grep -rhoE --include='*.hpp' --exclude-dir=certificate '^(struct|class) \w+ [{:]' core jobs engine tools |
    cut -d ' ' -f 2 | sort | uniq -d | grep .; then
    echo "lint.sh: two headers define those types" >&2
    exit 1
fi

# The build joins several files into each unit, which spares clang-tidy most of its parsing too.
tidy=(clang-tidy --quiet --config-file=.clang-tidy --extra-arg=-Wno-unknown-warning-option)
jq -r '.[].file | select(contains("/nanobind/") | not)' build/compile_commands.json | xargs -d '\n' -P "$(nproc)" -n 1 "${tidy[@]}" -p build
files 'tests/fuzz/*.cpp' 'examples/*.cpp' | xargs -0 -P "$(nproc)" -I {} "${tidy[@]}" {} -- -std=c++20 -I. -Iinclude
