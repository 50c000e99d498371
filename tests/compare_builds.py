#!/usr/bin/env python3
"""Hold one build's records, reports and pictures against another's, apart from the times.

    compare_builds.py OLD/jordan NEW/jordan [FILE or FOLDER ...] [--patience SECONDS] [--cache FILE]

Each file, and planted matrices over each kind of field, are solved under each word of --with. A call that the old
build does not end within the patience is left out. The cache remembers what the old build said.
"""

import argparse
import difflib
import hashlib
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

FIELDS = [
    *("Q", "GF(2)", "GF(9)", "GF(256)", "GF(65521)", "GF(2^61-1)", "GF(2^127-1)", "GF(2^89-1)[z]/(z^2+1)"),
    *("Q(i)", "Q(sqrt(5))", "Q(sqrt(2), i)", "Q(zeta(8))", "Q(2^(1/3))", "Q(sqrt(1 + sqrt(2)))"),
    *("Q[z]/(z^3-2)", "Q[z]/(3z^2-z+1/2)"),
]
STRUCTURES = ["1:3,1 2:1", "2:2 1:1", "3:1 1:2", "3:2", "1:9,5,5 2:3,1"]
WORDS = ["invariants", "annihilators", "basis", "chains", "form", "eigenvalues", "exp", "power"]
QUESTIONS = [
    [],
    *(["--with", word] for word in WORDS),
    *(["--form", kind] for kind in ("complex", "real", "frobenius")),
    ["--method", "exact", "--with", "basis,annihilators"],
    ["--factor", "x", "--with", "invariants,chains,power"],
    ["--factor", "x^2 + 1", "--with", "basis"],
    ["--charpoly", "(x - 1)^2"],
]
TIMES = re.compile(r'"seconds":[0-9.]+')


def outcome(program: str, arguments: list[str], patience: float) -> str | None:
    try:
        done = subprocess.run([program, *arguments], capture_output=True, timeout=patience, stdin=subprocess.DEVNULL)
    except subprocess.TimeoutExpired:
        return None
    return TIMES.sub("", (done.stdout + done.stderr).decode(errors="replace")) + f"status {done.returncode}\n"


def calls_on(path: Path) -> Iterator[list[str]]:
    for question in QUESTIONS:
        for view in (["--json"], [], ["--latex"]):
            yield ["solve", str(path), "--threads", "1", *question, *view]
    yield ["solve", str(path), "--threads", "1", "--svg", "/dev/stdout"]


def planted_calls(program: str, folder: Path) -> Iterator[list[str]]:
    folder.mkdir(exist_ok=True)
    for number, structure in enumerate(STRUCTURES):
        paths = [folder / f"{number}-{index}.txt" for index in range(len(FIELDS))]
        for field, path in zip(FIELDS, paths, strict=True):
            recipe = ["generate", "--structure", structure, "--field", field, "--seed", str(number + 1)]
            path.write_bytes(subprocess.run([program, *recipe], capture_output=True, check=True).stdout)
            yield recipe
            yield from calls_on(path)
            for other in (path, paths[0], paths[FIELDS.index("Q(i)")]):
                yield ["similar", str(path), str(other), "--json"]
                yield ["similar", str(path), str(other)]


def digest(text: str | None) -> str | None:
    return None if text is None else hashlib.sha256(text.encode()).hexdigest()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("old")
    parser.add_argument("new")
    parser.add_argument("paths", nargs="*", type=Path)
    parser.add_argument("--patience", type=float, default=1)
    parser.add_argument("--cache", type=Path)
    flags = parser.parse_args()
    known: dict[str, str | None] = json.loads(flags.cache.read_text()) if flags.cache and flags.cache.exists() else {}

    def difference(call: list[str]) -> str | None:
        """None if the call is left out."""
        key = " ".join(call)
        if key not in known:
            known[key] = digest(outcome(flags.old, call, flags.patience))
        if known[key] is None:
            return None
        new = outcome(flags.new, call, 10 * flags.patience) or "it did not end\n"
        if digest(new) == known[key]:
            return ""
        old = outcome(flags.old, call, 10 * flags.patience) or ""
        lines = list(difflib.unified_diff(old.splitlines(), new.splitlines(), n=0, lineterm=""))
        return "\n".join([key, *(line[:300] for line in lines[3:7])])

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        calls = list(planted_calls(flags.old, flags.cache.with_suffix(".planted") if flags.cache else Path(scratch)))
        for path in flags.paths:
            for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
                calls += calls_on(file) if file.is_file() else []
        results = list(pool.map(difference, calls))
    if flags.cache:
        flags.cache.write_text(json.dumps(known))
    differences = [each for each in results if each]
    print(*differences, sep="\n\n")
    print(f"{results.count('')} calls agree, {len(differences)} differ, {results.count(None)} were left out")
    return 1 if differences else 0


if __name__ == "__main__":
    sys.exit(main())
