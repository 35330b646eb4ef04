"""A user's constraints on their way to the checker, and a core's files on their way out."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import cast

from proofsat_checker._interface import (
    CORE,
    EVIDENCE_OF_CORE,
    MODELS,
    REFUTATION,
    CertificationError,
    Document,
    Formula,
    Key,
    Status,
    TimeLimitError,
    Witnesses,
)
from proofsat_checker._interface import Constraints as Groups

from .._arguments.limits import Limits
from .._arguments.sources import Clauses, Source, load_document
from .._errors import ProofWriteError
from .._solve import solve
from .._writing.output import Output, Target, write_formula
from .weights import Wcnf, is_wcnf, wcnf_document


def load_constraints(
    source: Source | Wcnf | Mapping[Key, Clauses],
    hard: Clauses,
    strict: bool,
    limits: Limits,
    weighted: bool = False,
) -> "Constraints":
    """`weighted` expects WCNF in a file that has no header."""
    if isinstance(source, Mapping):
        return Constraints(source, hard)
    if is_wcnf(source):
        return Constraints(wcnf_document(source), hard)
    return Constraints(load_groups(cast(Source, source), strict, limits, weighted=weighted), hard)


def load_groups(
    source: Source, strict: bool, limits: Limits, places: bool = False, weighted: bool = False
) -> Document:
    dialects = ("gcnf", "wcnf", "weighted") if weighted else ("gcnf", "wcnf")
    document = load_document(source, strict, limits, dialects, places)
    if document is None:
        raise TimeLimitError("the time ran out while the constraints were being read")
    return document


class Constraints(Groups):
    """Pickled cores name this class."""

    def write_formula(self, formula: Formula, target: Target) -> None:
        write_formula(formula, target)

    def write_evidence(
        self, folder: str | os.PathLike[str], groups: Sequence[int], witnesses: Witnesses
    ) -> None:
        lines = [f"p evidence {EVIDENCE_OF_CORE}"]
        for group, changes in witnesses:
            lines.append(f"c without {self.keys[group]!a}".replace("\n", " "))
            lines.append(" ".join(map(str, ["m", self.sizes[group], *changes, 0])))
        core = self.formula([group for group, _ in witnesses] or groups)
        write_refuted(folder, core)
        write_text(Path(folder, MODELS), "\n".join([*lines, ""]))


def write_refuted(
    folder: str | os.PathLike[str], core: Formula, conflicts: int | None = None
) -> bool:
    """Write the clauses and their proof. Whether that was found within so many conflicts."""
    make_folder(folder)
    write_formula(core, Path(folder, CORE))
    status = solve(core, proof=Path(folder, REFUTATION), conflicts=conflicts).status
    if status is Status.SAT:
        raise CertificationError("a core is satisfiable; please report this fault")
    return status is Status.UNSAT


def make_folder(folder: str | os.PathLike[str]) -> None:
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ProofWriteError(f"cannot make the folder {folder}: {error.strerror}") from error


def write_text(path: Path, text: str) -> None:
    Output(path, binary=False).write_and_close([text.encode()])
