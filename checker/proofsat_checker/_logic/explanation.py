"""A core of rules, checked on their expressions, with the totals that clash if a count is why."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping

from .._answers.cores.core import Core
from .._inference.require import require
from .._inference.sums import Row
from .evaluation import Evaluation
from .groups import RuleGroups
from .totals import totals_of


class Explanation(Core[Hashable]):
    def __init__(
        self,
        groups: RuleGroups,
        core: Core[Hashable],
        find_sum: Callable[[list[Row]], Mapping[int, int] | None],
        poll: Callable[[], None] = lambda: None,
    ) -> None:
        super().__init__(groups, core._groups, core.certified, core._witnesses, core._smallest)
        self._rules = groups
        self._require_needed(poll)
        owned = groups.rows_of(self._groups)
        multipliers = find_sum([row for _, row in owned]) if owned else None
        meanings = groups.translation.meanings
        self._totals = None if multipliers is None else totals_of(owned, multipliers, meanings)

    def _require_needed(self, poll: Callable[[], None]) -> None:
        expressions = self._rules.expressions
        members = {group: expressions[group] for group in self._groups if group in expressions}
        evaluation = Evaluation(
            [*self._rules.required, *members.values()], self._rules.rules.variables
        )
        uses = Counter([*self._rules.required, *members.values()])
        for group, changes in self._witnesses or ():
            poll()
            evaluation.assign(changes)
            require(
                all(
                    false is members.get(group) and uses[false] == 1
                    for false in evaluation.false_roots
                ),
                "claim that a rule is needed: the others do not hold",
            )
