"""Shows that every member of a core is needed: for each, a model of all the others."""

from __future__ import annotations

from itertools import islice

from ..._formula import Formula, Groups, Tally
from ..._formula.literals import packed, shown_clause

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence


class MinimalityChecker:
    """The core's first clauses are hard. The members follow, with `sizes` clauses each."""

    def __init__(self, core: Formula, sizes: Sequence[int]) -> None:
        hard_count = len(core) - sum(sizes)
        if hard_count < 0:
            raise ValueError("the members have more clauses than the core")
        self._core = core
        self._tally = Tally(Groups(core._literals, packed([hard_count, *sizes])))

    def fault(self, member: int, changes: Iterable[int]) -> str | None:
        """Why the model fails without this member, if it does.

        The model is the one before, at first all false, with `changes` made true.
        """
        self._tally.assign(packed(lit for lit in changes if abs(lit) < 2**31))
        if self._tally.holds_but_for(member + 1):
            return None
        place = next(i for i, group in self._tally.false_clauses() if group != member + 1)
        (clause,) = islice(self._core, place, place + 1)
        return f"the model does not satisfy clause {place + 1} {shown_clause(clause)}"
