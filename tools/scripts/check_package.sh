#!/usr/bin/env bash
# Builds the .deb, installs it, and uses it from outside the checkout: the command on the example manifest,
# and the example program by find_package and by FetchContent. It removes the package again. Run it as root.
set -euo pipefail
cd "$(dirname "$0")/../.."
checkout=$PWD
if dpkg -s jordan >/dev/null 2>&1; then
    echo "check_package.sh: the package jordan is installed already, and this check would remove it" >&2
    exit 2
fi

tools/scripts/setup.sh package
cmake -S . -B build
cmake --build build --parallel "$(nproc)"
scratch=$(mktemp -d)
trap 'dpkg --remove jordan; rm -rf "$scratch"' EXIT
cpack --config build/CPackConfig.cmake -B "$scratch"
cd "$scratch"
dpkg --install jordan_*.deb
dpkg-query -W -f 'Depends: ${Depends}\n' jordan

/usr/bin/jordan run /usr/share/jordan/examples/jobs.jsonl | grep '"polynomial":"x^2 + 1"'
for way in -DJORDAN_GIT= "-DJORDAN_GIT=file://$checkout"; do
    rm -rf example
    cmake -S /usr/share/jordan/examples/library -B example "$way"
    cmake --build example --parallel "$(nproc)"
    example/example | grep 'critical damping at c = 6'
done
