"""The flags of the command, from keywords."""

from __future__ import annotations

import numbers
import os
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _inputs, _parameters, _rings, _sage, _sympy_trees
from ._entries import entry
from ._numerals import is_a


@dataclass
class Options:
    flags: list[tuple[str, str]] = field(default_factory=list)
    threads: int = 0
    timeout: float | None = None
    memory_limit: int = 0

    def flag(self, name: str) -> str | None:
        return dict(self.flags).get(name)


def _bytes_in(size: object) -> int:
    found = re.fullmatch(r"(\d+\.?\d*) *([kmgt]?)(?:i?b)?", str(size).lower())
    if not found or float(found[1]) == 0:
        raise ValueError(f"memory_limit must be a size such as '512M' or '4G', not {size!r}")
    return min(int(float(found[1]) * 1024 ** " kmgt".index(found[2] or " ")) + 1, 2**60)


def _text_of(name: str, value: Any) -> str:
    if name == "checkpoint" and value != "":
        # The worker may have started in another folder.
        return os.path.abspath(os.fsdecode(value))
    if name in ("vector", "row-vector") and isinstance(value, (str, os.PathLike)) and os.path.isfile(value):
        return os.path.abspath(os.fsdecode(value))
    if isinstance(value, str):
        return value
    if name == "with" and isinstance(value, (list, tuple, set, frozenset)):
        return ",".join(map(str, value))
    if name in ("preprocess", "decimals", "steps") and isinstance(value, bool):
        return "on" if value else "off"
    if name in ("vector", "row-vector"):
        return _inputs.text_of_vector(value)
    if name == "at" and (isinstance(value, complex) or is_a(value, "numpy", "complexfloating")):
        return f"({value.real}) + ({value.imag})*I"
    if name == "function" and is_a(value, "sympy", "Expr") and len(value.free_symbols) == 1:
        return str(value.xreplace(dict.fromkeys(value.free_symbols, sys.modules["sympy"].Symbol("x"))))
    if name == "set" and isinstance(value, Mapping):
        texts = (each if isinstance(each, str) else entry(each) for each in value.values())
        return ",".join(map("{}={}".format, map(_parameters.name_of, value), texts))
    if name == "parameters" and isinstance(value, (list, tuple, set, frozenset)):
        return ",".join(map(_parameters.name_of, value))
    if name == "basis":
        return _inputs.text_of(value)
    if name == "field" and _sage.is_sage(value):
        return _sage.name_of_field(value)
    if name == "field" and is_a(value, "sympy.polys.domains", "Domain"):
        return _rings.of_domain(value) or ("Q" if value.is_QQ else str(value))
    if name == "field" and hasattr(value, "irreducible_poly"):
        return _rings.of_galois(value)
    if name in ("factor", "charpoly") and hasattr(value, "as_expr"):
        return _sympy_trees.polynomial(value.as_expr())
    return str(value)


def options_of(keywords: Mapping[str, Any]) -> Options:
    """The library refuses what it does not know."""
    options = Options()
    for keyword, value in keywords.items():
        name = keyword.rstrip("_").replace("_", "-")
        if value is None or (name == "timings" and not value):
            continue
        if name == "threads":
            if not isinstance(value, numbers.Integral) or int(value) < 1:
                raise ValueError(f"threads must be a whole number from 1, not {value!r}")
            options.threads = min(int(value), 4096)
        elif name == "memory-limit":
            options.memory_limit = _bytes_in(value)
        elif name == "svg":
            raise ValueError("there is no option 'svg'; an answer has the method picture()")
        else:
            options.flags.append((name, _text_of(name, value)))
        if name == "timeout":
            if not isinstance(value, numbers.Real) or not float(value) > 0:
                raise ValueError(f"timeout must be a positive number of seconds, not {value!r}")
            options.timeout = min(float(value), 1e9)
            options.flags[-1] = (name, repr(options.timeout))
    # The limits bear on the other flags.
    options.flags.sort(key=lambda flag: not flag[0].startswith("max-"))
    return options
