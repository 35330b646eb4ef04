"""The searches for a problem's cores and relaxations. With counts, they reason linearly too."""

from collections.abc import Callable, Hashable, Sequence

from proofsat_checker._interface import (
    Constraints,
    Core,
    DialogueOffers,
    LinearOffers,
    Row,
    RuleGroups,
    Search,
    SelectionOffers,
    Status,
)

from .._cores import constraints
from .._cores.effort import Effort
from ._branching import find_sum
from ._hybrid import Hybrid


class Groups(RuleGroups, constraints.Constraints):
    pass


class RuleEffort(Effort):
    def searches(self, dialogue: DialogueOffers) -> Callable[[int | None], Search]:
        if not (isinstance(dialogue, LinearOffers) and dialogue.rows_from(0)):
            return super().searches(dialogue)
        hybrid = Hybrid(dialogue, self.options, is_linear=self.needs_structure)

        def search_within(conflicts: int | None) -> Search:
            def search(assumptions: bytes) -> None:
                self.poll()
                hybrid.solve(assumptions, self.limits.with_conflicts(conflicts), self.watch)
                self.needs_structure |= hybrid.has_summed

            return search

        return search_within

    def trim(self, constraints: Constraints, groups: Sequence[int]) -> Core[Hashable] | None:
        if not constraints.rows:
            return super().trim(constraints, groups)
        selection = SelectionOffers(constraints, groups, self.connect)
        answer = selection.ask(selection.selectors(range(1, len(groups) + 1)))
        return None if answer.status is Status.SAT else selection.core()

    def find_sum(self, rows: list[Row]) -> dict[int, int] | None:
        return find_sum(rows, self.limits)
