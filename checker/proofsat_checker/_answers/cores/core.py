"""A core as the user gets it: refuted by a checked proof, and minimal by checked models."""

import os
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import accumulate
from typing import Generic, cast

from ..._formula import Formula
from ..._formula.literals import packed
from ..._inference import HintChecker
from ..._inference.require import require
from ..._inference.sums import RowList
from ..brief import brief
from ..judge import Judge, Offers, Search
from ..lemmas import Lemmas
from ..status import Status
from .constraints import Constraints, Key, Target, Witnesses, each_clause
from .minimality import MinimalityChecker


class Core(Generic[Key]):
    """Constraints that cannot all hold together with the hard clauses."""

    _confirmed_by: tuple[str, ...] = ()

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

    @property
    def confirmed_by(self) -> tuple[str, ...]:
        """The name of the second checker, if one accepted a refutation too. Otherwise empty."""
        return self._confirmed_by

    def write_dimacs(self, target: Target) -> None:
        """Write the hard clauses, then those of the members."""
        self._constraints.write_formula(self._constraints.formula(self._groups), target)

    def write_evidence(self, folder: str | os.PathLike[str]) -> None:
        """Write what `proofsat check FOLDER` verifies. drat-trim can check its `core.drat`."""
        self._constraints.write_evidence(folder, self._groups, self._witnesses or [])

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update({"_certified": True, **state})  # the first release did not store it

    def __repr__(self) -> str:
        return f"Core(members={brief(self.members)}, minimal={self.minimal})"


def used_core(
    constraints: Constraints,
    groups: Sequence[int],
    connect: Callable[[Offers], Search],
    trim: Callable[[Formula], tuple[Iterable[int], Iterable[bytes]]],
    poll: Callable[[], None],
) -> Core[Hashable] | None:
    """Those of the groups that a refutation uses (Zhang and Malik, 2003), or None if all can hold.

    `trim` gives the numbers of some clauses, and hinted steps that refute just those.
    """
    require(not constraints.rows, "core: a search on clauses alone does not see the counts")
    formula, owners = constraints.formula(groups), [0, *groups]
    judge = Judge(formula._literals, certify=False)  # as only the trimmed proof counts
    if judge.decide(b"", connect(judge.offers())).status is Status.SAT:
        return None
    numbers, batches = trim(formula)
    ends, clauses = list(accumulate(constraints.sizes_of(owners))), each_clause(formula)
    lemmas, members = Lemmas(HintChecker(allow_rat=True)), set()
    for number in numbers:  # the checker refuses one below 1
        lemmas.add_inputs(clauses[number - 1], number)
        members.add(owners[bisect_left(ends, number)])
    for steps in batches:
        poll()
        lemmas.add_steps(steps)
        lemmas.bound_backlog()
    fault = lemmas.fault(lemmas.settled_checker().next_id - 1, b"")
    require(fault is None, f"proof: {fault}")
    return Core(constraints, members - {0}, True)


def shown_minimal(
    core: Core[Hashable], witnesses: Witnesses, poll: Callable[[], None]
) -> Core[Hashable]:
    """The same core, once a model without each member has been checked on the user's clauses."""
    constraints, groups = core._constraints, [group for group, _ in witnesses]
    require(sorted(groups) == core._groups, "core: its models are not those of its members")
    checker = MinimalityChecker(constraints.formula(groups), constraints.sizes_of(groups))
    owned = [(group, row) for group in [0, *groups] for row in constraints.rows.get(group, ())]
    counts = RowList([row for _, row in owned])
    values = {abs(lit): -abs(lit) for _, row in owned for lit in row.weights}
    for member, (group, changes) in enumerate(witnesses):
        poll()
        values.update((abs(lit), lit) for lit in (changes if owned else ()))
        broken = {owned[place][0] for place in counts.broken(packed(values.values()))}
        require(broken <= {group}, "claim that a core is minimal: a model breaks a count")
        fault = checker.fault(member, changes)
        require(fault is None, f"claim that a core is minimal: {fault}")
    return Core(constraints, groups, core.certified, witnesses)
