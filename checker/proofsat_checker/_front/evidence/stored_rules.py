"""The rules of an explanation as `rules.json` holds them, and how they are rebuilt from there.

    {"variables": [NAME, ...], "parts": [[OPERATOR, [PLACE, ...], BOUND, WEIGHTS], ...],
     "requirements": [PLACE, ...], "assumptions": [PLACE, ...], "members": [[NAME, PLACE], ...]}

Places count from 0 through the variables and then the parts, and a part refers only to earlier
places. Literals count the variables from 1. The writer refutes the rules as rebuilt from this text,
so it and the checker get the same clauses and rows, whatever else the problem held.
"""

import json
import os
import re
from ast import literal_eval
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from typing import cast
from warnings import catch_warnings

from ..._answers.cores.constraints import Constraints, Target, Witnesses
from ..._formula import Formula
from ..._logic.explanation import Explanation
from ..._logic.expression import Expression, Table, flattened
from ..._logic.groups import RuleGroups
from ..._logic.printing import spelt
from ..._logic.rules import Rules
from ..naming import label
from .folder import EVIDENCE_OF_RULES, MODELS, RULES

_ARITIES = {"~": 1, "&": 2, "|": 2, "^": 2, "implies": 2, "iff": 2}
_LISTS, _COUNTS = ("all_of", "any_of"), ("at_least", "at_most", "exactly")


class RefusalError(ValueError):
    """What is wrong with the content of the folder."""


def stored_files(explanation: Explanation, version: int = EVIDENCE_OF_RULES) -> dict[str, str]:
    """The text of the rules and of the models, by file name."""
    groups = explanation._rules
    members = {group: groups.expression_of(group) for group in explanation._groups}
    requirements = groups.required[: len(groups.required) - len(groups.assumed)]
    if groups.hard_of_file:
        requirements.insert(0, groups.expression_for(groups.hard_of_file))
    names, others, place = flattened([*requirements, *groups.assumed, *members.values()])
    rules = {
        "variables": distinct(names),
        "parts": others,
        "requirements": [place[e] for e in requirements],
        "assumptions": [place[e] for e in groups.assumed],
        "members": [[label(groups.keys[group]), place[e]] for group, e in members.items()],
    }
    numbered = enumerate(map(groups.rules.variables.__getitem__, names), 1)
    renamed = {sign * old: sign * new for new, old in numbered for sign in (1, -1)}
    numbers = {group: number for number, group in enumerate(members, 1)}
    models = [f"p evidence {version}"]
    for group, changes in explanation._witnesses or ():
        literals = (renamed[lit] for lit in changes if lit in renamed)
        models.append(" ".join(map(str, ["m", numbers[group], *literals, 0])))
    return {RULES: json.dumps(rules) + "\n", MODELS: "\n".join([*models, ""])}


class OnlyRead(Constraints):
    def write_formula(self, formula: Formula, target: Target) -> None:
        raise NotImplementedError("stored constraints are only read")

    def write_evidence(
        self, folder: str | os.PathLike[str], groups: Sequence[int], witnesses: Witnesses
    ) -> None:
        raise NotImplementedError("stored constraints are only read")


class ReadRules(RuleGroups, OnlyRead):
    pass


class StoredRules(ReadRules):
    """The members are the groups from 1. Raises `ValueError` if the text is not as above."""

    def __init__(
        self, text: str | bytes, poll: Callable[[], None] = lambda: None, encodes: bool = True
    ) -> None:
        rules, graph = rebuilt_rules(stored := json_object(text), poll)
        super().__init__(rules, at_places(stored.get("assumptions"), graph), encodes)


def json_object(text: str | bytes) -> dict[str, object]:
    if not isinstance(stored := json.loads(text), dict):
        raise RefusalError("it is not an object")
    return stored


def rebuilt_rules(
    stored: dict[str, object], poll: Callable[[], None]
) -> tuple[Rules, list[Expression]]:
    """Also the expression at each place."""
    rules = Rules()
    graph = [rules.var(_name(_text(name))) for name in items(stored.get("variables"))]
    if len(graph) != len(rules.variables):
        raise RefusalError("two variables have one name")
    for part in items(stored.get("parts")):
        graph.append(_rebuilt(part, graph, rules.table))
    for requirement in at_places(stored.get("requirements"), graph):
        poll()
        rules.add_requirement(requirement)
    for name, place in map(items, items(stored.get("members"))):
        poll()
        (member,) = at_places([place], graph)
        rules.add_rule(_text(name), member, 1)
    return rules, graph


def items(thing: object) -> list[object]:
    if not isinstance(thing, list):
        raise RefusalError("a list is missing")
    return thing


def integers(thing: object) -> list[int]:
    numbers = [number for number in items(thing) if type(number) is int]
    if len(numbers) != len(items(thing)):
        raise RefusalError("an integer is missing")
    return numbers


def _rebuilt(part: object, graph: Sequence[Expression], table: Table) -> Expression:
    """Always a new one, as the translation follows the order in which parts were made."""
    op, places, bound, weighing = items(part)
    args, (number,) = at_places(places, graph), integers([bound])
    weights = None if weighing is None else tuple(integers(weighing))
    if op in _COUNTS:
        fits = weights is None or len(weights) == len(args)
    else:
        fits = weights is None and (op in _LISTS or _ARITIES.get(str(op)) == len(args))
    if not fits:
        raise RefusalError(f"place {len(graph)} is no expression")
    return Expression(table, str(op), args, number, weights)


def at_places(places: object, graph: Sequence[Expression]) -> tuple[Expression, ...]:
    numbers = integers(places)
    if not all(0 <= number < len(graph) for number in numbers):
        raise RefusalError("a place is used that is not defined before")
    return tuple(graph[number] for number in numbers)


def _text(name: object) -> str:
    if not isinstance(name, str):
        raise RefusalError("a name is not text")
    return name


def _name(text: str) -> Hashable:
    """A number or a tuple is printed as it was before it was stored."""
    if re.fullmatch(r"-?\d{1,99}|\([^()]{0,999}\)", text):
        with (
            suppress(SyntaxError, ValueError, TypeError, MemoryError),
            catch_warnings(action="ignore"),
        ):
            if spelt(name := literal_eval(text)) == text:
                return cast(Hashable, name)
    return text


def distinct(names: Iterable[Hashable]) -> list[str]:
    """Different names, such as 1 and "1", may have one text."""
    taken: dict[str, None] = {}
    for text in map(str, names):
        while text in taken:
            text += f" #{len(taken) + 1}"
        taken[text] = None
    return list(taken)
