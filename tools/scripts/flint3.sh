#!/usr/bin/env bash
# Prints the prefix of conda-forge's FLINT 3, which has no NTL, and installs it there first. It needs micromamba.
set -euo pipefail
prefix=$(realpath "$(dirname "$0")/../..")/build-flint3-prefix
[[ -e $prefix/lib/libflint.so ]] || micromamba create -qy -p "$prefix" --override-channels -c conda-forge 'libflint>=3.5' >&2
echo "$prefix"
