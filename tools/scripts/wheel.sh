#!/usr/bin/env bash
# Makes a wheel that carries its libraries, for the python3 on the path.
#     wheel.sh [FOLDER]      by default dist
# It takes the FLINT under CMAKE_PREFIX_PATH, or else conda-forge's. Debian's brings NTL, and with it gf2x under the GPL.
set -euo pipefail
folder=$(realpath -m "${1:-$(dirname "$0")/../../dist}")
cd "$(dirname "$0")/../.."

tools/scripts/setup.sh python
flint=${CMAKE_PREFIX_PATH:-$(tools/scripts/flint3.sh)}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python3 -m venv "$scratch/tools"
export PATH=$scratch/tools/bin:$PATH
pip install --quiet auditwheel patchelf
# auditwheel finds only the libraries that are linked.
CMAKE_PREFIX_PATH=$flint pip wheel . --no-deps --wheel-dir "$scratch" --config-settings cmake.define.JORDAN_LINK_ALL=ON
LD_LIBRARY_PATH=$flint/lib auditwheel repair "$scratch"/*.whl --wheel-dir "$scratch/whole"
if python3 -m zipfile --list "$scratch"/whole/*.whl | grep -E 'lib(ntl|gf2x)'; then
    echo "wheel.sh: this FLINT brings code under the GPL; take one that was built without NTL" >&2 && exit 1
fi
install -D -m 644 -t "$folder" "$scratch"/whole/*.whl
