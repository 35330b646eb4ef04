"""From a core to a minimal one, by the methods of MUSer2 (Belov and Marques-Silva, 2012).

Each group is left out in turn. If the rest is satisfiable the group is needed, and rotating the
model finds more such. If not, the group goes, with all others that the refutation does not use.

Models mostly come within a few conflicts, and refutations do not. So a first pass puts off every
hard question. By then most members are plain clauses, which keeps selectors out of the lemmas.

A solver with selectors cannot count. So where counting or parity was needed, a question that it
finds hard goes to a one-shot search of the rest.
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence

from proofsat_checker._interface import (
    Core,
    DialogueOffers,
    Search,
    SelectionOffers,
    Status,
    Witnesses,
)

from ._native import Rotator
from .effort import Effort, TooHardError, search_within

_CONFLICTS_IF_EASY = 10
_CONFLICTS_BEFORE_ONE_SHOT = 2000


class Shrinker:
    """`groups` hold `core`. They are tried from the last to the first.

    Those in `protected` lead the list, and each is dropped only when its turn has come. `report` is
    told the core each time a checked refutation shows a smaller one.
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
        self._effort = effort
        self._conflicts: int | None = None  # that a question may take
        self._selection = selection = SelectionOffers(core._constraints, groups, self._connect)
        self._rotator = Rotator(selection.clauses, selection.sizes)
        self._report = report
        self.candidates = dict.fromkeys(selection.selectors(range(1, len(groups) + 1)))
        self._protected = {s for s in self.candidates if selection.group_of(s) in protected}
        self.witnesses: Witnesses = []

    def run(self) -> tuple[Core[Hashable], Witnesses]:
        if is_patient := not self._effort.needs_structure:
            self._decide_the_easy()
        while self.candidates:
            selector, _ = self.candidates.popitem()
            self._conflicts = None if is_patient else _CONFLICTS_BEFORE_ONE_SHOT
            try:
                self._decide(selector)
            except TooHardError:
                self._decide_in_one_shot(selector)
        return self._core, self.witnesses

    def _decide_the_easy(self) -> None:
        """The allowance grows while no question is easy, so that few are asked in vain."""
        self._conflicts = _CONFLICTS_IF_EASY
        for selector in reversed(list(self.candidates)):
            if selector in self.candidates and selector not in self._protected:
                del self.candidates[selector]
                try:
                    self._decide(selector)
                    self._conflicts = _CONFLICTS_IF_EASY
                except TooHardError:
                    self.candidates[selector] = None
                    self._conflicts += self._conflicts // 10

    def _connect(self, dialogue: DialogueOffers) -> Search:
        searches = self._effort.searches(dialogue)
        return lambda assumptions: search_within(self._conflicts, searches, dialogue, assumptions)

    def _decide(self, selector: int) -> None:
        # A model of the rest must falsify the group. Saying so speeds the search up, but then the
        # refutation says nothing about which others can go.
        selection = self._selection
        negation = [-lit for lit in self._rotator.only_clause(selector - selection.base)]
        answer = selection.ask([*self.candidates, -selector, *negation])
        if answer.status is Status.SAT:
            self._keep_needed(answer.model)
            return
        if not set(negation).isdisjoint(answer.failed):
            answer = selection.ask([*self.candidates, -selector])
        self._shrink_to(selection.core(), selector, answer.failed)

    def _decide_in_one_shot(self, selector: int) -> None:
        groups = {other: self._selection.group_of(other) for other in self.candidates}
        rest = [*(group for group, _ in self.witnesses), *groups.values()]
        if core := self._effort.trim(self._core._constraints, rest):
            used = set(core._groups)
            self._shrink_to(core, selector, [other for other in groups if groups[other] in used])
        else:
            self._conflicts = None
            self._decide(selector)

    def _shrink_to(self, core: Core[Hashable], without: int, blamed: Iterable[int]) -> None:
        self._core = core
        self._report(core)
        used = self._protected.union(blamed)
        for unused in [without, *(other for other in self.candidates if other not in used)]:
            self._selection.settle(-unused)
            self._rotator.drop(unused - self._selection.base)
            self.candidates.pop(unused, None)

    def _keep_needed(self, model: bytes) -> None:
        selection, names = self._selection, self._selection.names
        patience = min(20 * len(self.candidates), 20_000) if self._effort.needs_structure else 0
        for place, changes in self._rotator.rotate(model, patience):
            self.candidates.pop(selector := selection.base + place, None)
            selection.settle(selector)
            named = [names[lit] if lit > 0 else -names[-lit] for lit in changes]
            self.witnesses.append((selection.group_of(selector), named))
