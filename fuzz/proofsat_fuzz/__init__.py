"""A fuzzer for SAT solvers: proofsat's own, any that reads DIMACS, or a library.

`main` is the `proofsat-fuzz` command, and `assert_no_faults` the same for a test suite.
`proofsat_fuzz.strategies` has Hypothesis strategies. Everything else is private.
"""

from ._asserting import assert_no_faults
from ._cli import main

__all__ = ["assert_no_faults", "main"]
