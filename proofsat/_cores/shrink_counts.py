"""A minimal core of groups that have counts, which a proof on clauses could not trim.

Each group is left out in turn, with a budget. A question that overruns it is put off, as it often
becomes easy, or needless, once other groups have gone.
"""

from collections import deque
from collections.abc import Callable, Hashable, Sequence
from math import inf
from typing import cast

from proofsat_checker._interface import (
    Constraints,
    Core,
    DialogueOffers,
    LinearOffers,
    Search,
    SelectionOffers,
    Status,
    Witnesses,
    unpacked,
)

from .._portfolio.hybrid import Hybrid
from .effort import Effort, TooHardError

_FIRST_BUDGET = 1_000_000  # ticks


class CountShrinker:
    """The `preferred` are tried last, and each is dropped only when its turn has come.

    `report` is told the core each time a checked refutation shows a smaller one.
    """

    def __init__(
        self,
        constraints: Constraints,
        groups: Sequence[int],
        preferred: Sequence[int],
        effort: Effort,
        report: Callable[[Core[Hashable]], None],
    ) -> None:
        self._effort, self._report = effort, report
        self._budget = inf
        groups = list(dict.fromkeys([*preferred, *groups]))
        self._selection = SelectionOffers(constraints, groups, self._connect)
        self.candidates = deque(self._selection.selectors(range(1, len(groups) + 1)))
        self._protected = set(self._selection.selectors(range(1, len(preferred) + 1)))
        self.witnesses: Witnesses = []
        self._needed: list[int] = []
        self._last_model: set[int] = set()

    def run(self) -> tuple[Core[Hashable], Witnesses] | None:
        """None if the groups can all hold."""
        selection, candidates = self._selection, self.candidates
        if (answer := selection.ask(candidates)).status is Status.SAT:
            return None
        core = self._shrink_to(answer.failed)
        budgets = dict.fromkeys(candidates, _FIRST_BUDGET)
        while candidates:
            selector = candidates.pop()
            self._budget = budgets[selector] if candidates and not self._protected else inf
            try:
                answer = selection.ask([*self._needed, *candidates, -selector])
            except TooHardError:
                budgets[selector] *= 4
                candidates.appendleft(selector)
                continue
            if answer.status is Status.SAT:
                self._keep(selector, answer.model)
            else:
                selection.settle(-selector)
                core = self._shrink_to(answer.failed)
        return core, self.witnesses

    def _connect(self, dialogue: DialogueOffers) -> Search:
        hybrid = Hybrid(cast(LinearOffers, dialogue), self._effort.options)

        def search(assumptions: bytes) -> None:
            self._effort.poll()
            hybrid.solve(assumptions, self._effort.limits, self._effort.watch, self._budget)
            if not (dialogue.is_answered() or hybrid.has_stopped):
                raise TooHardError

        return search

    def _shrink_to(self, failed: Sequence[int]) -> Core[Hashable]:
        self._report(core := self._selection.core())
        used = self._protected.union(failed)
        for unused in [selector for selector in self.candidates if selector not in used]:
            self._selection.settle(-unused)
        kept = [selector for selector in self.candidates if selector in used]
        self.candidates.clear()
        self.candidates += kept
        return core

    def _keep(self, selector: int, model: bytes) -> None:
        selection, names = self._selection, self._selection.names
        true = set(unpacked(model[: 4 * selection.base]))
        changes = [names[lit] if lit > 0 else -names[-lit] for lit in true - self._last_model]
        self.witnesses.append((selection.group_of(selector), changes))
        self._needed.append(selector)
        self._last_model = true
