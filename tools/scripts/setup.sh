#!/usr/bin/env bash
# Installs the missing packages on Debian or Ubuntu.
#     setup.sh [test] [python] [lint] [slurm] [package]      what a build needs, and those groups
set -euo pipefail

packages=(g++ make cmake libflint-dev libgmp-dev libtbb-dev libboost-program-options-dev libfmt-dev libhwy-dev
    libsimdjson-dev libxxhash-dev zlib1g-dev libexpat1-dev libutf8proc-dev libzip-dev libmatio-dev)
for group in "$@"; do
    case $group in
    test) packages+=(libgtest-dev libbenchmark-dev pari-gp libopenmpi-dev openmpi-bin) ;;
    python) packages+=(python3-dev python3-venv) ;;
    lint) packages+=(clang libclang-rt-dev clang-format clang-tidy shellcheck git jq python3) ;;
    slurm) packages+=(slurmctld slurmd slurm-client munge) ;;
    package) packages+=(dpkg-dev file git) ;;
    *) echo "setup.sh: there is no group '$group'" >&2 && exit 2 ;;
    esac
done

if ! command -v dpkg-query >/dev/null; then
    echo "setup.sh: this is not Debian or Ubuntu; make sure you have your system's ${packages[*]}" >&2
    exit 0
fi
# Before FLINT 3, which came with Debian 13 and Ubuntu 24.04, Arb was a package of its own.
case $(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release) in
bookworm | jammy) packages+=(libflint-arb-dev) ;;
esac
missing=()
for package in "${packages[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

as_root=()
((EUID == 0)) || as_root=(sudo)
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
