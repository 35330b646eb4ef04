"""From a core to a minimal one, by the methods of MUSer2 (Belov and Marques-Silva, 2012).

Each group is left out in turn. If the rest is satisfiable the group is needed, and rotating the
model finds more such. If not, the group goes, with all others that the refutation does not use.
"""

from collections.abc import Callable, Collection, Hashable, Sequence

from proofsat_checker._interface import Core, Selection, Status, Witnesses

from ._native import Rotator
from .effort import Effort


class Shrinker:
    """`groups` hold `core`. They are tried from the last to the first.

    A group in `protected` is dropped only when its turn has come. `report` is told the core each
    time a checked refutation shows a smaller one.
    """

    def __init__(
        self,
        core: Core[Hashable],
        groups: Sequence[int],
        protected: Collection[int],
        effort: Effort,
        report: Callable[[Core[Hashable]], None],
    ) -> None:
        self._core = core
        self._selection = selection = Selection(core._constraints, groups, effort.connect)
        self._rotator = Rotator(selection.clauses, selection.sizes)
        self._report = report
        self.candidates = selection.selectors(range(1, len(groups) + 1))
        self._protected = {s for s in self.candidates if selection.group_of(s) in protected}
        self.witnesses: Witnesses = []

    def run(self) -> tuple[Core[Hashable], Witnesses]:
        while self.candidates:
            self._decide(self.candidates.pop())
        return self._core, self.witnesses

    def _decide(self, selector: int) -> None:
        # A model of the rest must falsify the group. Saying so speeds the search up, but then the
        # refutation says nothing about which others can go.
        selection = self._selection
        negation = [-lit for lit in self._rotator.only_clause(selector - selection.base)]
        answer = selection.ask([*self.candidates, -selector, *negation])
        if answer.status is Status.SAT:
            self._keep_needed(answer.model)
            return
        self._drop(selector)
        if not set(negation).isdisjoint(answer.failed):
            answer = selection.ask(self.candidates)
        self._core = selection.core()
        self._report(self._core)
        used = self._protected.union(answer.failed)
        for unused in [other for other in self.candidates if other not in used]:
            self._drop(unused)
        self.candidates = [other for other in self.candidates if other in used]

    def _keep_needed(self, model: bytes) -> None:
        selection, names = self._selection, self._selection.names
        found = set()
        for place, changes in self._rotator.rotate(model):
            found.add(selector := selection.base + place)
            selection.settle(selector)
            named = [names[lit] if lit > 0 else -names[-lit] for lit in changes]
            self.witnesses.append((selection.group_of(selector), named))
        if len(found) > 1:
            self.candidates = [other for other in self.candidates if other not in found]

    def _drop(self, selector: int) -> None:
        self._selection.settle(-selector)
        self._rotator.drop(selector - self._selection.base)
