"""A core of rules, checked on their expressions, and the assumptions that it needs."""

from array import array
from collections import Counter
from collections.abc import Callable, Hashable

from .._answers.cores.core import Core
from .._formula import Document, from_packed
from .._inference.require import require
from .evaluation import Evaluation
from .expression import Expression
from .groups import RuleGroups
from .rules import Rules


class Explanation(Core[Hashable]):
    def __init__(
        self, groups: RuleGroups, core: Core[Hashable], poll: Callable[[], None] = lambda: None
    ) -> None:
        require(core._constraints is groups, "core: it is of other rules")
        super().__init__(groups, core._groups, core.certified, core._witnesses, core._smallest)
        self._rules = groups
        self._require_needed(poll)

    @property
    def assumed(self) -> list[Expression]:
        """The assumed expressions that the clash needs. If it is minimal, none is spare."""
        return list(self._rules.assumed)

    def _narrow(self, shrink: Callable[[RuleGroups], Core[Hashable] | None]) -> None:
        """With the members as requirements, what was assumed has a core of its own.

        A model of all that was assumed is one of less, so the members stay needed.
        """
        groups, rules = self._rules, Rules()
        rules.table, rules.variables = groups.rules.table, groups.rules.variables
        rules.requirements = groups.required[: len(groups.required) - len(groups.assumed)]
        rules.requirements += (
            groups.expressions[g] for g in self._groups if g in groups.expressions
        )
        of_file = b"".join(groups.clauses[g] for g in self._groups if g not in groups.expressions)
        rules.document = Document(from_packed(groups.hard_of_file + of_file))
        rules.document.groups = array("i", [0]) * len(rules.document.formula)
        for place, each in enumerate(groups.assumed):
            rules.add_rule(place, each, 1)
        core = shrink(choices := type(groups)(rules))
        needed = None if core is None else Explanation(choices, core)
        if needed is None or not needed.minimal:
            self._witnesses = None
        if needed is not None and len(needed._groups) < len(groups.assumed):
            assumed = [choices.expressions[group] for group in needed._groups]
            self._rules = self._constraints = type(groups)(groups.rules, assumed)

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
