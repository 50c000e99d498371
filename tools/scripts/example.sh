#!/usr/bin/env bash
# Sets up, builds, and runs the example manifest. Its records go to standard output.
set -euo pipefail
cd "$(dirname "$0")/../.."

tools/scripts/setup.sh
cmake -S . -B build >&2
cmake --build build --target jordan --parallel "$(nproc)" >&2
build/jordan run examples/jobs.jsonl
