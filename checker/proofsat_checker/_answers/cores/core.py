"""A core as the user gets it: refuted by a checked proof, and minimal by checked models."""

import io
import os
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import accumulate
from typing import IO, Generic, TypeAlias, cast

from ..._check.evidence import VERSION
from ..._check.minimality import MinimalityChecker
from ..._check.run import check
from ..brief import brief
from ..judge import Judge, Search
from ..require import require
from ..status import Status
from .constraints import Constraints, Key, Target

# A member, and how its model of all the others differs from that of the entry before.
Witnesses: TypeAlias = list[tuple[int, list[int]]]


class Core(Generic[Key]):
    """Constraints that cannot all hold together with the hard clauses."""

    def __init__(
        self,
        constraints: Constraints,
        groups: Iterable[int],
        certified: bool,
        witnesses: Witnesses | None = None,
        smallest: bool = False,
    ) -> None:
        self._constraints = constraints
        self._groups = sorted(groups)
        self._certified = certified
        self._witnesses = witnesses if self._groups else []
        self._smallest = smallest

    @property
    def members(self) -> list[Key]:
        """In input order: a mapping's keys, positions from 0 in a list or CNF, or GCNF groups."""
        return cast(list[Key], self._constraints.names_of(self._groups))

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
        """Whether the checker verified a refutation. No core is handed out otherwise."""
        return self._certified

    def write_dimacs(self, target: Target) -> None:
        """Write the hard clauses, then those of the members."""
        self._constraints.write_formula(self._constraints.formula(self._groups), target)

    def write_evidence(self, folder: str | os.PathLike[str]) -> None:
        """Write what `proofsat check FOLDER` verifies. drat-trim can check its `core.drat`."""
        constraints = self._constraints
        order = [group for group, _ in self._witnesses or []] or self._groups
        lines = [f"p evidence {VERSION}"]
        for group, changes in self._witnesses or []:
            lines.append(f"c without {constraints.keys[group]!a}".replace("\n", " "))
            lines.append(" ".join(map(str, ["m", constraints.sizes[group], *changes, 0])))
        models = "\n".join([*lines, ""])
        constraints.write_evidence(folder, constraints.formula(order), models)

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update({"_certified": True, **state})  # the first release did not store it

    def __repr__(self) -> str:
        return f"Core(members={brief(self.members)}, minimal={self.minimal})"


def used_core(
    constraints: Constraints,
    groups: Sequence[int],
    connect: Callable[[Judge, IO[bytes]], Search],
    seconds_left: Callable[[], float | None],
) -> Core[Hashable] | None:
    """Those of the groups that a refutation uses (Zhang and Malik, 2003), or None if all can hold.

    The search writes binary DRAT. The backward pass prefers clauses that it has used already, which
    keeps the core small.
    """
    formula, proof = constraints.formula(groups), io.BytesIO()
    judge = Judge(formula._literals, certify=False)  # as the whole proof is checked below
    if judge.decide(b"", connect(judge, proof)).status is Status.SAT:
        return None
    verdict = check(formula, proof.getvalue(), proof_format="drat-binary", timeout=seconds_left())
    require(verdict.verified, f"proof: {verdict.reason}")
    ends = list(accumulate(constraints.sizes_of([0, *groups])))
    places = {bisect_left(ends, number) for number in verdict.core or ()} - {0}
    return Core(constraints, {groups[place - 1] for place in places}, verdict.verified)


def shown_minimal(
    core: Core[Hashable], witnesses: Witnesses, poll: Callable[[], None]
) -> Core[Hashable]:
    """The same core, once a model without each member has been checked on the user's clauses."""
    constraints, groups = core._constraints, [group for group, _ in witnesses]
    require(sorted(groups) == core._groups, "core: its models are not those of its members")
    checker = MinimalityChecker(constraints.formula(groups), constraints.sizes_of(groups))
    for member, (_, changes) in enumerate(witnesses):
        poll()
        fault = checker.fault(member, changes)
        require(fault is None, f"claim that a core is minimal: {fault}")
    return Core(constraints, groups, core.certified, witnesses)
