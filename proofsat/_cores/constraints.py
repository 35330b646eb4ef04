"""A user's constraints on their way to the checker, and a core's files on their way out."""

import os
from collections.abc import Mapping
from pathlib import Path

from proofsat_checker._interface import (
    CORE,
    MODELS,
    REFUTATION,
    CertificationError,
    Formula,
    Key,
    TimeLimitError,
)
from proofsat_checker._interface import Constraints as Groups

from .._arguments.limits import Limits
from .._arguments.sources import Clauses, Source, load_document
from .._errors import ProofWriteError
from .._solving.solve import solve
from .._writing.output import Output, Target, write_formula


def load_constraints(
    source: Source | Mapping[Key, Clauses],
    hard: Clauses,
    strict: bool,
    limits: Limits,
    places: bool = False,
) -> "Constraints":
    if isinstance(source, Mapping):
        return Constraints(source, hard)
    document = load_document(source, strict, limits, ("gcnf",), places)
    if document is None:
        raise TimeLimitError("the time ran out while the constraints were being read")
    return Constraints(document, hard)


class Constraints(Groups):
    """Pickled cores name this class."""

    def write_formula(self, formula: Formula, target: Target) -> None:
        write_formula(formula, target)

    def write_evidence(self, folder: str | os.PathLike[str], core: Formula, models: str) -> None:
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ProofWriteError(f"cannot make the folder {folder}: {error.strerror}") from error
        write_formula(core, Path(folder, CORE))
        if solve(core, proof=Path(folder, REFUTATION)):
            raise CertificationError("a core is satisfiable; please report this fault")
        output = Output(Path(folder, MODELS), binary=False)
        output.write(models.encode())
        output.close()
