"""A SAT solver that never gives an answer it has not checked.

>>> import proofsat
>>> result = proofsat.solve([[1, 2], [-1, 2], [-2]])
>>> result.status, result.certified
(<Status.UNSAT: 20>, True)

The names in `__all__` are the public interface. Modules that start with `_` are private.
"""

from typing import TYPE_CHECKING

import proofsat_checker
from proofsat_checker._errors import (
    CheckError,
    CheckTimeoutError,
    Error,
    FormulaError,
    FormulaWarning,
)
from proofsat_checker._formula import Formula, read

from ._errors import CertificationError, OptionError, ProofWriteError, StateError
from ._solve import Result, solve
from ._solver import Solver
from ._stats import Stats
from ._status import Status

__version__ = "0.1.0"

__all__ = [
    "CertificationError",
    "CheckError",
    "CheckTimeoutError",
    "Error",
    "Formula",
    "FormulaError",
    "FormulaWarning",
    "OptionError",
    "ProofWriteError",
    "Result",
    "Solver",
    "StateError",
    "Stats",
    "Status",
    "Verdict",
    "check",
    "read",
    "solve",
]

if TYPE_CHECKING:
    from proofsat_checker import Verdict, check
else:

    def __getattr__(name: str) -> object:
        """Load what solving does not need on first use."""
        if name in ("Verdict", "check"):
            return getattr(proofsat_checker, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
