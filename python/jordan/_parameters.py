"""The symbols of SymPy and Sage, and the names that the engine knows them by."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")
_TAKEN = re.compile(
    r"(?i:nan|na|nat|nil|null|none|nothing|missing|undef(ined)?|inf(inity)?|z?oo|true|false|eps)"
    r"|I|[pP]i|sqrt|exp|log|ln|(sin|cos|tan)h?|Lambda|mod|i[fns]|as|or|and|not|for|de[fl]"
)


def _letter(sign: str) -> str:
    found = _GREEK.fullmatch(unicodedata.name(sign, ""))
    if found:
        return found[2].lower() if found[1] == "SMALL" else found[2].capitalize()
    return sign if sign.isascii() and sign.isalnum() else "" if sign in "\\{}" else "_"


def name_of(symbol: Any) -> str:
    """It has only letters, digits and underscores."""
    name = "".join(map(_letter, str(getattr(symbol, "name", symbol)))).lstrip("_")[:38]
    name = re.sub(r"^lambda(?![a-zA-Z])", "lamda", name if name[:1].isalpha() else "p" + name)
    return name + "_" if _TAKEN.fullmatch(name) else name


def text_of(symbol: Any) -> str:
    """So that even an i is read as a parameter."""
    return f"Symbol('{name_of(symbol)}')"


def by_names(symbols: Iterable[Any]) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for symbol in symbols:
        if named.setdefault(name_of(symbol), symbol) != symbol:
            raise ValueError(f"two different symbols have the name {name_of(symbol)!r}; rename one of them")
    return named


class Letters:
    """What stands in a record for x, t, k, a and z, which the user may have taken."""

    def __init__(self, record: Mapping[str, Any]):
        self._others: Mapping[str, str] = record.get("symbols", {})

    def __getitem__(self, letter: str) -> str:
        return self._others.get(letter, letter)

    def renamed(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {self[name]: value for name, value in values.items()}
