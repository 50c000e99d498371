#!/usr/bin/env python3
"""Check that includes and imports point one way: between all folders of C++, and all modules of the package."""

import ast
import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# A folder includes only those before it.
LAYERS = [
    *(f"core/{name}" for name in ("base", "numbers", "graph", "kernels", "packed", "factoring", "krylov", "problem")),
    *(
        f"core/routes/{name}"
        for name in ("modular", "proof", "small", "exact", "sparse", "rational", "finite", "fields", "parameters")
    ),
    *("core/expr", "core/derived", "core", "core/certificate", "jobs/text", "jobs/syntax"),
    *(f"jobs/formats/{name}" for name in ("parts", "containers", "arrays", "sparse", "tables", "graphs", "pasted")),
    *(f"jobs/{name}" for name in ("formats", "manifest", "values", "solve", "records", "report", "verify")),
    *("engine", "engine/ledger", "engine/graph", "engine/worker", "engine/batch", "engine/mpi", "engine/library"),
    *("tools/planted", "tools/flags", "tools/bench", "tools/cli"),
]
# The checker stands apart from the solver.
FOR_THE_CHECKER = ("core/base/", "core/numbers/", "core/problem/structure.hpp", "core/certificate/")
WAY_IN = ("solve", "chooser")


def faults_of_includes() -> Iterator[str]:
    for file in sorted(each for top in ("core", "jobs", "engine", "tools") for each in (ROOT / top).rglob("*.?pp")):
        path = file.relative_to(ROOT)
        folder = str(path.parent)
        if folder not in LAYERS or (folder == "core" and path.stem not in WAY_IN):
            yield f"{path}: it has no place in the layout"
            continue
        for header in re.findall(r'^#include "((?:core|jobs|engine|tools|tests)/.*)"', file.read_text(), re.MULTILINE):
            if str(Path(header).parent) not in LAYERS[: LAYERS.index(folder) + 1]:
                yield f"{path}: {header} lies above it"
            elif folder == "core/certificate" and not header.startswith(FOR_THE_CHECKER):
                yield f"{path}: the checker must not include {header}"


def faults_of_imports() -> Iterator[str]:
    imports: dict[str, set[str]] = {}
    for file in (ROOT / "python/jordan").glob("*.py"):
        imports[file.stem] = set()
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level > 0:
                imports[file.stem] |= {node.module} if node.module else {each.name for each in node.names}
    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as cycle:
        yield "python/jordan: these modules import each other: " + ", ".join(cycle.args[1][1:])


if __name__ == "__main__":
    sys.exit("\n".join([*faults_of_includes(), *faults_of_imports()]) or None)
