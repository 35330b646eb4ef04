"""A clash told step by step. Each step is put to the judge as a question of its own."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from typing import NamedTuple

from .._answers.judge import Search
from .._answers.linear import LinearOffers
from .._answers.status import Status
from .._formula import from_packed
from .._inference.require import require
from .expression import Expression
from .functions import any_of
from .groups import ASSUMED, REQUIRED, RuleGroups
from .rules import Rules
from .whole import Whole


class Statement(NamedTuple):
    owner: int  # a group, or where it comes from
    expression: Expression


class Step(NamedTuple):
    """With what the steps before it force, its reasons force these literals; if none, they fail."""

    reasons: Sequence[Statement]
    forced: Sequence[int]


def statements(groups: RuleGroups, members: Sequence[int]) -> Iterator[Statement]:
    """What is assumed, the members, and the requirements one by one."""
    yield from (Statement(ASSUMED, each) for each in groups.assumed)
    yield from (Statement(group, groups.expression_of(group)) for group in members)
    for clause in from_packed(groups.hard_of_file):
        parts = list(map(groups.rules.literal, clause))
        yield Statement(REQUIRED, parts[0] if len(parts) == 1 else any_of(parts))
    waiting, seen = groups.rules.requirements[::-1], set()
    while waiting:
        if (each := waiting.pop()) not in seen and each._op in ("all_of", "&"):
            waiting += each._args[::-1]
        elif each not in seen:
            yield Statement(REQUIRED, each)
        seen.add(each)


def checked_steps(
    groups: RuleGroups,
    members: Sequence[int],
    steps: Sequence[Step],
    connect: Callable[[LinearOffers], Search],
) -> list[Step]:
    steps = [Step(tuple(reasons), tuple(forced)) for reasons, forced in steps]
    known, blank = set(statements(groups, members)), Rules()
    require(all(known.issuperset(step.reasons) for step in steps), "step: its reason is no rule")
    require(steps and not steps[-1].forced, "steps: they end in no contradiction")
    blank.table, blank.variables = groups.rules.table, copy(groups.rules.variables)
    whole = Whole(blank)
    search = connect(whole.offers())
    for reasons, forced in steps:
        assumed = [each.expression for each in reasons]
        for denied in [[blank.literal(-lit)] for lit in forced] or [[]]:
            answer = whole.solve([*assumed, *denied], search)
            require(answer.status is Status.UNSAT, "step: it does not follow")
        blank.requirements += map(blank.literal, forced)
    return list(steps)
