"""A core as the user gets it, and the checks that certify it."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Generic, cast

from proofsat_checker._interface import CORE, MODELS, REFUTATION, VERSION, MinimalityChecker

from .._arguments.limits import Limits
from .._errors import CertificationError, ProofWriteError
from .._writing.output import Output, Target, write_formula
from .constraints import Constraints, Key
from .selectors import Effort
from .shrink import Witnesses
from .trim import is_satisfiable


class Core(Generic[Key]):
    """Constraints that cannot all hold together with the hard clauses."""

    def __init__(
        self,
        constraints: Constraints,
        groups: Sequence[int],
        witnesses: Witnesses | None = None,
        smallest: bool = False,
    ) -> None:
        self._constraints = constraints
        self._groups = sorted(groups)
        self._witnesses = witnesses if groups else []
        self._smallest = smallest

    @property
    def members(self) -> list[Key]:
        """In input order: a mapping's keys, positions from 0 in a list or CNF, or GCNF groups."""
        return [cast(Key, self._constraints.keys[group]) for group in self._groups]

    @property
    def minimal(self) -> bool:
        """Whether it was shown that no member can be dropped."""
        return self._witnesses is not None

    @property
    def smallest(self) -> bool:
        """Whether it was shown that no core has fewer members."""
        return self._smallest or not self._groups

    @property
    def certified(self) -> bool:
        """The checker verified a refutation and, if `minimal`, a model without each member.

        No core is handed out otherwise.
        """
        return True

    def write_dimacs(self, target: Target) -> None:
        """Write the hard clauses, then those of the members."""
        write_formula(self._constraints.formula(self._groups), target)

    def write_evidence(self, folder: str | os.PathLike[str]) -> None:
        """Write what `proofsat check FOLDER` verifies. drat-trim can check its `core.drat`."""
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ProofWriteError(f"cannot make the folder {folder}: {error.strerror}") from error
        order = [group for group, _ in self._witnesses or []] or self._groups
        formula = self._constraints.formula(order)
        write_formula(formula, Path(folder, CORE))
        if is_satisfiable(formula, Effort(Limits()), Path(folder, REFUTATION)):
            raise CertificationError("a core is satisfiable; please report this fault")
        lines = [f"p evidence {VERSION}"]
        for group, changes in self._witnesses or []:
            lines.append(f"c without {self._constraints.keys[group]!a}".replace("\n", " "))
            lines.append(" ".join(map(str, ["m", self._constraints.sizes[group], *changes, 0])))
        models = Output(Path(folder, MODELS), binary=False)
        models.write("\n".join([*lines, ""]).encode())
        models.close()

    def __repr__(self) -> str:
        return f"Core(members={self.members!r}, minimal={self.minimal})"


def certify_minimal(constraints: Constraints, witnesses: Witnesses, effort: Effort) -> None:
    """Check a minimal core on the user's own clauses, trusting nothing of how it was found."""
    groups = [group for group, _ in witnesses]
    formula = constraints.formula(groups)
    checker = MinimalityChecker(formula, constraints.sizes_of(groups))
    for member, (_, changes) in enumerate(witnesses):
        effort.poll()
        if fault := checker.fault(member, changes):
            raise CertificationError(f"a core was not shown to be minimal: {fault}")
    if is_satisfiable(formula, effort):
        raise CertificationError("a core is satisfiable; please report this fault")
