"""A fuzzer for SAT solvers: proofsat's own, or any that reads DIMACS.

`main` is the `proofsat-fuzz` command. `proofsat_fuzz.strategies` has Hypothesis strategies for your
own tests. Everything else is private.
"""

from ._cli import main

__all__ = ["main"]
