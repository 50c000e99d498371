"""Exact, proven Jordan blocks, forms and functions of matrices.

>>> import jordan
>>> jordan.solve([[5, 4], [-1, 1]]).factors[0].blocks
[2]
"""

from ._answers import Answer, Case, Factor, Picture, Root, Similarity
from ._calls import exp, jordan_form, power, similar, solve, solve_many
from ._warnings import InputWarning

__all__ = [
    "Answer",
    "Case",
    "Factor",
    "InputWarning",
    "Picture",
    "Root",
    "Similarity",
    "exp",
    "jordan_form",
    "power",
    "similar",
    "solve",
    "solve_many",
]

# Pickles name a class by its module, and only this one is here to stay.
for _type in (Answer, Case, Factor, InputWarning, Picture, Root, Similarity):
    _type.__module__ = __name__
