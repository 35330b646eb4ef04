"""A problem's rules as plain data, for pickles. Their table carries the version of the format."""

from array import array
from collections.abc import Hashable, Sequence
from itertools import repeat
from typing import Any, NotRequired, TypeAlias, TypedDict

from proofsat_checker._interface import (
    Document,
    Expression,
    Formula,
    Goal,
    Rules,
    Table,
    Variables,
    Witnesses,
    all_of,
)

_SavedFile: TypeAlias = tuple[Formula, list[int] | None, list[int] | None, list[int] | None]


class SavedRules(TypedDict):
    table: Table
    variables: Variables
    file: _SavedFile | None  # its clauses, and their groups, weights and lines
    expressions: Expression  # all in one, so that shared parts are stored once: the rules' first
    labels: list[tuple[Hashable, int]]  # the rules' names and weights
    lines: NotRequired[dict[Hashable, int]]
    required: NotRequired[list[bool]]  # by rule: whether it is a named requirement
    top: NotRequired[int | None]
    kept_names: NotRequired[Sequence[Hashable] | None]
    goal: NotRequired[tuple[str, Expression, tuple[int, ...]] | None]  # its items all in one


def save_rules(rules: Rules) -> SavedRules:
    file: _SavedFile | None = None
    if (document := rules.document) is not None:
        groups, lines = (None if x is None else list(x) for x in (document.groups, document.lines))
        file = document.formula, groups, document.weights, lines
    return SavedRules(
        table=rules.table,
        variables=rules.variables,
        file=file,
        expressions=all_of([*(rule.expression for rule in rules.named), *rules.requirements]),
        labels=[(rule.name, rule.weight) for rule in rules.named],
        lines=rules.lines,
        required=[rule.is_required for rule in rules.named],
        top=rules.top,
        kept_names=rules.kept_names,
        goal=rules.goal and (rules.goal.call, all_of(rules.goal.items), rules.goal.weights),
    )


def restore_rules(saved: SavedRules) -> Rules:
    rules, expressions = Rules(), saved["expressions"]._args
    rules.table, rules.variables = saved["table"], saved["variables"]
    if saved["file"] is not None:
        formula, groups, weights, lines = saved["file"]
        document = rules.document = Document(formula)
        document.groups = None if groups is None else array("i", groups)
        document.weights, document.lines = weights, None if lines is None else array("q", lines)
    required = saved.get("required") or repeat(False)
    for (name, weight), expression, is_required in zip(
        saved["labels"], expressions, required, strict=False
    ):
        rules.add_rule(name, expression, weight, is_required)
    rules.requirements += expressions[len(rules.named) :]
    rules.lines = saved.get("lines", {})
    rules.top, rules.kept_names = saved.get("top"), saved.get("kept_names")
    if goal := saved.get("goal"):
        rules.goal = Goal(goal[0], goal[1]._args, goal[2])
    return rules


def upgrade_rules(groups: dict[str, Any], witnesses: Witnesses) -> Rules:  # of untyped attributes
    """An explanation of version 2 held later rules too, and numbered gates among variables."""
    old = vars(groups["rules"])
    rules, variables = Rules(old["document"]), old["variables"]
    rules.variables = Variables(old["variables_of_file"], enumerate(variables, 1))
    for first in list(variables.values())[:1]:
        rules.table = first._table
    rules.requirements = groups["required"][: len(groups["required"]) - len(groups["assumed"])]
    for name, weight, expression, _ in old["named"][: len(groups["expressions"])]:
        rules.add_rule(name, expression, weight)
    numbered = enumerate(variables.values(), 1)
    renamed = {sign * e._number: sign * new for new, e in numbered for sign in (1, -1)}
    for _, changes in witnesses:
        changes[:] = [renamed[lit] for lit in changes if lit in renamed]
    return rules
