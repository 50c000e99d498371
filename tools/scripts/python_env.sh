#!/usr/bin/env bash
# Makes build-python/, the environment for the tests and the linters of the Python package, unless it is current.
set -euo pipefail
cd "$(dirname "$0")/../.."

tools/scripts/setup.sh python
cmp -s python/requirements-dev.txt build-python/requirements.txt && build-python/bin/python -c '' && exit 0
python3 -m venv --clear build-python
build-python/bin/pip install --quiet --disable-pip-version-check --requirement python/requirements-dev.txt
cp python/requirements-dev.txt build-python/requirements.txt
