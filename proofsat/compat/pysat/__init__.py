"""A stand-in for `pysat.solvers`, with every answer certified.

>>> from proofsat.compat.pysat import Solver    # in place of pysat.solvers
>>> with Solver(name="g4", bootstrap_with=[[-1, 2], [-2, 3]]) as solver:
...     solver.solve(assumptions=[1, -3]), sorted(solver.get_core())
(False, [-3, 1])

Pickles name this module and its classes, so they must stay.
"""

from ._names import NoSuchSolverError, SolverNames
from ._solver import Solver, _NamedSolver
from ._switch import switch_pysat

Cadical103 = Cadical153 = Cadical195 = Cadical300 = CryptoMinisat = Ergo = _NamedSolver
Gluecard3 = Gluecard4 = Glucose3 = Glucose4 = Glucose42 = Kissat404 = Lingeling = _NamedSolver
MapleChrono = MapleCM = Maplesat = Mergesat3 = _NamedSolver
Minicard = Minisat22 = MinisatEP = MinisatGH = _NamedSolver

__all__ = [
    "Cadical103",
    "Cadical153",
    "Cadical195",
    "Cadical300",
    "CryptoMinisat",
    "Ergo",
    "Glucose3",
    "Glucose4",
    "Glucose42",
    "Gluecard3",
    "Gluecard4",
    "Kissat404",
    "Lingeling",
    "MapleCM",
    "MapleChrono",
    "Maplesat",
    "Mergesat3",
    "Minicard",
    "Minisat22",
    "MinisatEP",
    "MinisatGH",
    "NoSuchSolverError",
    "Solver",
    "SolverNames",
    "switch_pysat",
]
