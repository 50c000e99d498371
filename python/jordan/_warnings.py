"""Doubts about the input."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable


class InputWarning(UserWarning):
    """A doubt about a matrix, such as a rounded float. The answer is for the matrix as it was read."""


def warn(messages: Iterable[str]) -> None:
    """At the caller's line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=level)
