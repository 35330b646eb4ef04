"""What was optimized, as `problem.json` holds it, and how it is rebuilt from there.

    {"hard": CLAUSES, "soft": [[WEIGHT, CLAUSES], ...]}

Clauses are literals, with a 0 after each. If the problem has expressions, the keys of `rules.json`
are there too, whose variables the literals then count, and

    "weights": [WEIGHT, ...], of the members
    "objective": null, or [SIGN, [PLACE, ...], [WEIGHT, ...]], with 1 to minimize and -1 to maximize

Everything keeps its order, so a `Relaxer` numbers the rebuilt problem as it did the first.
"""

import json
from array import array
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..._answers.cores.constraints import Constraints
from ..._answers.record import MAX_VAR
from ..._formula import Document, Formula, from_packed
from ..._formula.literals import packed, unpacked
from ..._logic.expression import flattened
from ..._logic.groups import RuleGroups
from ..._logic.optimum import Objective
from ..naming import label
from .stored_rules import (
    OnlyRead,
    ReadRules,
    RefusalError,
    at_places,
    distinct,
    integers,
    items,
    json_object,
    rebuilt_rules,
)


class StoredProblem(NamedTuple):
    constraints: Constraints
    objective: Objective | None = None


def problem_text(constraints: Constraints, objective: Objective | None) -> str:
    if isinstance(constraints, RuleGroups) and (
        objective or constraints.required or constraints.expressions
    ):
        stored = _of_rules(constraints, objective)
    else:
        stored = _of_clauses(constraints, lambda clauses: unpacked(clauses).tolist())
    return json.dumps(stored, separators=(",", ":")) + "\n"


def _of_clauses(groups: Constraints, listed: Callable[[bytes], list[int]]) -> dict[str, object]:
    hard, *soft = map(listed, groups.clauses)
    return {"hard": hard, "soft": list(zip(groups.weights[1:], soft, strict=True))}


def _of_rules(groups: RuleGroups, objective: Objective | None) -> dict[str, object]:
    rules, file = groups.rules, OnlyRead(groups.rules.document or {}, ())
    members, terms = ([], objective.items) if objective else (rules.named, ())
    roots = [*groups.required, *terms, *(rule.expression for rule in members)]
    names, others, place = flattened(roots)
    numbers = [rules.variables[name] for name in names]
    used = sorted({*numbers, *map(abs, unpacked(b"".join(file.clauses)))} - {0})
    new = {sign * old: sign * new for new, old in enumerate([0, *used]) for sign in (1, -1)}
    moved = [*(new[number] - 1 for number in numbers), *range(len(used), len(used) + len(others))]
    goal = None
    if objective:
        weights = objective.weights or [1] * len(terms)
        goal = objective.sign, [moved[place[e]] for e in terms], weights
    return {
        **_of_clauses(file, lambda clauses: [new[lit] for lit in unpacked(clauses)]),
        "variables": distinct(map(rules.variables.name_of, used)),
        "parts": [(op, [moved[at] for at in places], *rest) for op, places, *rest in others],
        "requirements": [moved[place[e]] for e in rules.requirements],
        "assumptions": [moved[place[e]] for e in groups.assumed],
        "members": [(label(rule.name), moved[place[rule.expression]]) for rule in members],
        "weights": [rule.weight for rule in members],
        "objective": goal,
    }


def read_problem(text: str | bytes, poll: Callable[[], None] = lambda: None) -> StoredProblem:
    """Raises `ValueError` if the text is not as above."""
    stored = json_object(text)
    last_var = len(items(stored["variables"])) if "variables" in stored else MAX_VAR
    pairs = list(map(items, items(stored.get("soft"))))
    groups = [_clauses(each, last_var) for each in [stored.get("hard"), *(c for _, c in pairs)]]
    weights = [1, *_weights([weight for weight, _ in pairs])]
    if "variables" not in stored:
        clauses = OnlyRead(dict(enumerate(groups[1:])), groups[0])
        clauses.weights = weights
        return StoredProblem(clauses)
    rules, graph = rebuilt_rules(stored, poll)
    rules.document = _document(groups, weights)
    weighed = zip(rules.named, _weights(stored.get("weights")), strict=True)
    rules.named = [rule._replace(weight=weight) for rule, weight in weighed]
    assumed = at_places(stored.get("assumptions"), graph)
    if stored.get("objective") is None:
        return StoredProblem(ReadRules(rules, assumed))
    sign, places, times = items(stored["objective"])
    terms, (direction,), factors = at_places(places, graph), integers([sign]), integers(times)
    if abs(direction) != 1 or len(terms) != len(factors):
        raise RefusalError("the objective needs a sign, and a weight for each item")
    objective = Objective(rules, terms, factors, direction)
    return StoredProblem(ReadRules(objective.wishes, assumed), objective)


def all_required(groups: RuleGroups) -> Constraints:
    """The rules of an explanation, as its transcript refutes them."""
    return ReadRules(Objective(groups.rules, (), None, 1).wishes, groups.assumed)


def _clauses(thing: object, last_var: int) -> Formula:
    literals = integers(thing)
    if any(literals[-1:]) or max(map(abs, literals), default=0) > last_var:
        raise RefusalError("a clause lacks its 0, or has an unknown variable")
    return from_packed(packed(literals))


def _weights(thing: object) -> list[int]:
    if min(weights := integers(thing), default=0) < 0:
        raise RefusalError("a weight is negative")
    return weights


def _document(groups: Sequence[Formula], weights: list[int]) -> Document:
    if not all(map(len, groups[1:])):
        raise RefusalError("a group of the file has no clause")
    document = Document(from_packed(b"".join(group._literals for group in groups)))
    document.groups = array("i", [g for g, group in enumerate(groups) for _ in range(len(group))])
    document.weights = weights
    return document
