"""Rules in your own terms: solve them, see why they clash, and find the cheapest ones to drop.

>>> from proofsat.logic import Problem, at_most
>>> p = Problem()
>>> tea, cake = p.var("tea"), p.var("cake")
>>> p.rule("both", tea & cake, weight=2)
>>> p.rule("only one", at_most(1, [tea, cake]))
>>> p.explain().members
['both', 'only one']
"""

from proofsat_checker._interface import (
    Expression,
    ExpressionError,
    Optimum,
    Solution,
    all_of,
    any_of,
    at_least,
    at_most,
    exactly,
)

from ._evidence import Explanation
from ._problem import Problem

__all__ = [
    "Explanation",
    "Expression",
    "ExpressionError",
    "Optimum",
    "Problem",
    "Solution",
    "all_of",
    "any_of",
    "at_least",
    "at_most",
    "exactly",
]
