#!/usr/bin/env bash
# Sets up, builds, and runs the tests.
#     test.sh [release | sanitize | flint3]
set -euo pipefail
cd "$(dirname "$0")/../.."
preset=${1:-release}

if [[ $preset == release ]]; then
    tools/scripts/setup.sh test
    tools/scripts/python_env.sh
    cmake --preset release -DJORDAN_PYTHON=ON -DPython_EXECUTABLE="$PWD/build-python/bin/python"
elif [[ $preset == flint3 ]] && ! command -v micromamba >/dev/null; then
    echo "test.sh: the tests against FLINT 3 are skipped, as there is no micromamba to install it" && exit 0
else
    tools/scripts/setup.sh test lint
    [[ $preset != flint3 ]] || tools/scripts/flint3.sh
    cmake --preset "$preset"
fi
cmake --build --preset "$preset" --parallel "$(nproc)"
ctest --preset "$preset" --parallel "$(nproc)"
[[ $preset != release ]] || PYTHONPATH=$PWD/build/python build-python/bin/pytest --quiet
