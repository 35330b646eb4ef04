"""From a core to a minimal one, by the methods of MUSer2 (Belov and Marques-Silva, 2012).

Each group is left out in turn. If the rest is satisfiable the group is needed, and rotating the
model finds more such. If not, the group goes, with all others that the refutation does not use.
"""

from collections.abc import Callable, Collection, Sequence
from itertools import accumulate
from typing import TypeAlias

from .._errors import CertificationError
from .._solving.checked_engine import Answer
from .._solving.status import Status
from .constraints import Constraints
from .selectors import Effort, Selection, add_clause

# A needed group, and how its model of all the others differs from that of the entry before.
Witnesses: TypeAlias = list[tuple[int, list[int]]]


class Shrinker:
    """`groups` is a core. They are tried from the last to the first.

    A group in `protected` is dropped only when its turn has come. `report` is told the core each
    time a checked refutation shows a smaller one.
    """

    def __init__(
        self,
        constraints: Constraints,
        groups: Sequence[int],
        protected: Collection[int],
        effort: Effort,
        report: Callable[[list[int]], None],
    ) -> None:
        self._names = [0, *groups]
        self._ends = list(accumulate(constraints.sizes_of(self._names)))
        self._selection = selection = Selection(constraints, groups, effort)
        self._protected = {selection.base + i for i, g in enumerate(self._names) if g in protected}
        self._effort = effort
        self._report = report
        self.candidates = selection.selectors(range(1, len(groups) + 1))
        self.needed: list[int] = []

    def run(self) -> Witnesses:
        while self.candidates:
            self._decide(self.candidates.pop())
        return [(self._names[place], lits) for place, lits in self._selection.rotator.witnesses()]

    def _decide(self, selector: int) -> None:
        # A model of the rest must falsify the group. Saying so speeds the search up, but then the
        # refutation says nothing about which others can go.
        negation = self._negation(selector - self._selection.base)
        answer = self._ask([*self.candidates, -selector, *negation])
        if answer.status is Status.SAT:
            self._keep_needed(answer, selector)
            return
        self._drop(selector)
        if not set(negation).isdisjoint(answer.failed):
            answer = self._ask(self.candidates)
            if answer.status is Status.SAT:
                raise CertificationError("a core became satisfiable; please report this fault")
        used = self._protected.union(answer.failed)
        for unused in [other for other in self.candidates if other not in used]:
            self._drop(unused)
        self.candidates = [other for other in self.candidates if other in used]
        base = self._selection.base
        self._report([self._names[other - base] for other in self.needed + self.candidates])

    def _ask(self, assumptions: list[int]) -> Answer:
        return self._effort.ask(self._selection.session, assumptions)

    def _negation(self, place: int) -> list[int]:
        """For a group of one clause, the literals that falsify it."""
        if self._ends[place] - self._ends[place - 1] != 1:
            return []
        return [-lit for lit in self._selection.groups.clause(self._ends[place - 1])]

    def _keep_needed(self, answer: Answer, selector: int) -> None:
        found = self._selection.selectors(self._selection.rotator.rotate(answer.model))
        if selector not in found:
            raise CertificationError("a core became satisfiable; please report this fault")
        for needed in found:
            add_clause(self._selection.session, [needed])
        self.needed += found
        if len(found) > 1:
            known = set(found)
            self.candidates = [other for other in self.candidates if other not in known]

    def _drop(self, selector: int) -> None:
        add_clause(self._selection.session, [-selector])
        self._selection.rotator.drop(selector - self._selection.base)
