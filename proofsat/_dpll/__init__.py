"""A reference solver in plain Python: DPLL (Davis, Logemann and Loveland, 1962).

It shares nothing with the engine, which makes it an oracle for the fuzzer. It is written to be
read, and is far too slow for real work.
"""

from .branching import HEURISTICS
from .search import Dpll

__all__ = ["HEURISTICS", "Dpll"]
