#!/usr/bin/env bash
# Makes a wheel that carries its libraries, for the python3 on the path.
#     wheel.sh [FOLDER]      by default dist
set -euo pipefail
folder=$(realpath -m "${1:-$(dirname "$0")/../../dist}")
cd "$(dirname "$0")/../.."

tools/scripts/setup.sh python
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python3 -m venv "$scratch/tools"
export PATH=$scratch/tools/bin:$PATH
pip install --quiet auditwheel patchelf
# auditwheel finds only the libraries that are linked.
pip wheel . --no-deps --wheel-dir "$scratch" --config-settings cmake.define.JORDAN_LINK_ALL=ON
auditwheel repair "$scratch"/*.whl --wheel-dir "$folder"
