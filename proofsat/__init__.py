"""A SAT solver that never gives an answer it has not checked.

>>> import proofsat
>>> result = proofsat.solve([[1, 2], [-1, 2], [-2]])
>>> result.status, result.certified
(<Status.UNSAT: 20>, True)

The names in `__all__` are the public interface. Modules that start with `_` are private.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from proofsat_checker._interface import (
    CheckError,
    CheckTimeoutError,
    Error,
    Formula,
    FormulaError,
    FormulaWarning,
    Result,
    Stats,
    Status,
    read,
)

from ._errors import (
    CertificationError,
    CheckpointError,
    OptionError,
    ProofWriteError,
    StateError,
    TimeLimitError,
    WorkerError,
)
from ._solve import solve

__version__ = "0.1.0"

__all__ = [
    "CertificationError",
    "CheckError",
    "CheckTimeoutError",
    "CheckpointError",
    "Core",
    "Error",
    "Formula",
    "FormulaError",
    "FormulaWarning",
    "OptionError",
    "ProofWriteError",
    "Propagation",
    "Relaxation",
    "Result",
    "Run",
    "Solver",
    "StateError",
    "Stats",
    "Status",
    "TimeLimitError",
    "Tracer",
    "Verdict",
    "WorkerError",
    "check",
    "correction_sets",
    "read",
    "relax",
    "solve",
    "solve_many",
    "unsat_core",
    "unsat_cores",
]

# Pickles of the first release look for the checker's classes in these modules.
_FORMER = ("_checked_engine", "_cores.core", "_incremental.scopes", "_result", "_stats", "_status")
for _former in _FORMER:
    sys.modules[f"{__name__}.{_former}"] = sys.modules["proofsat_checker._interface"]

# What a plain solve does not need is loaded on first use.
_LAZY = {
    "Core": "proofsat_checker._interface",
    "Propagation": "proofsat_checker._interface",
    "Relaxation": "proofsat_checker._interface",
    "Run": "._incremental.run",
    "Solver": "._solver",
    "Tracer": "._incremental.tracer",
    "Verdict": "proofsat_checker",
    "check": "proofsat_checker",
    "correction_sets": "._cores.api",
    "relax": "._cores.relax",
    "solve_many": "._parallel.solve",
    "unsat_core": "._cores.api",
    "unsat_cores": "._cores.api",
}

if TYPE_CHECKING:
    from proofsat_checker import Verdict, check
    from proofsat_checker._interface import Core, Propagation, Relaxation

    from ._cores.api import correction_sets, unsat_core, unsat_cores
    from ._cores.relax import relax
    from ._incremental.run import Run
    from ._incremental.tracer import Tracer
    from ._parallel.solve import solve_many
    from ._solver import Solver
else:

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals().setdefault(name, getattr(import_module(_LAZY[name], __name__), name))

    def __dir__() -> list[str]:
        return __all__
