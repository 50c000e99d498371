#!/usr/bin/env bash
# Sets up, builds, and runs the tests.
#     test.sh [release | sanitize]
set -euo pipefail
cd "$(dirname "$0")/../.."
preset=${1:-release}

groups=(test)
[[ $preset == release ]] || groups+=(lint)
tools/scripts/setup.sh "${groups[@]}"
cmake --preset "$preset"
cmake --build --preset "$preset" --parallel "$(nproc)"
ctest --preset "$preset" --parallel "$(nproc)"
