"""Whether a stored problem is that of a file, read as `proofsat relax` reads it.

The order of constraints does not matter, nor that of the literals in a clause.
"""

from __future__ import annotations

from collections import Counter

from ..._formula import from_packed, read_document
from ..._formula.reader import OpbFile
from ..._logic.expression import parts
from ..._logic.groups import RuleGroups
from ..._logic.opb import read_opb
from ..._logic.optimum import Objective
from ..sources import is_source, load_formula
from .stored_problem import StoredProblem
from .stored_rules import OnlyRead, ReadRules

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Hashable

    from ..._logic.expression import Expression
    from ..sources import FormulaSource


def problem_of(formula: FormulaSource, strict: bool, poll: Callable[[], None]) -> StoredProblem:
    if not is_source(formula):
        return StoredProblem(OnlyRead(load_formula(formula, strict, poll), ()))
    try:
        dialects = ("gcnf", "wcnf", "weighted", "opb")
        return StoredProblem(OnlyRead(read_document(formula, strict, poll, dialects=dialects), ()))
    except OpbFile as file:
        rules = read_opb(file, strict, poll)
    if rules.goal is None:
        return StoredProblem(ReadRules(rules))
    call, terms, weights = rules.goal
    objective = Objective(rules, terms, weights, 1 if call == "minimize" else -1)
    return StoredProblem(ReadRules(objective.wishes), objective)


def difference(one: StoredProblem, other: StoredProblem) -> str | None:
    """The part in which they differ."""
    shapes: dict[Hashable, int] = {}
    (hard, costs), (other_hard, other_costs) = _meaning(one, shapes), _meaning(other, shapes)
    if hard != other_hard:
        return "hard constraints"
    return None if costs == other_costs else "costs"


def _meaning(problem: StoredProblem, shapes: dict[Hashable, int]) -> tuple[object, object]:
    groups, objective = problem
    rules = groups if isinstance(groups, RuleGroups) else None
    file = groups if rules is None else OnlyRead(rules.rules.document or {}, ())
    hard, *soft = (frozenset(map(frozenset, from_packed(each))) for each in file.clauses)
    required: set[Hashable] = set(hard)
    wishes: list[Hashable] = list(soft)
    if rules is not None:
        shape = _shapes([*rules.required, *rules.expressions.values()], shapes)
        required.update(shape[e] for e in rules.required)
        wishes += (shape[e] for e in rules.expressions.values())
        if hard or soft:  # their variables are numbered anew
            required.add(tuple(rules.rules.variables))
    scale = (objective.sign, objective.base) if objective else (1, 0)
    return required, (scale, Counter(zip(wishes, groups.weights[1:], strict=True)))


def _shapes(roots: list[Expression], shapes: dict[Hashable, int]) -> dict[Expression, int]:
    """Equal numbers for expressions that are written alike. A negation has the negative."""
    shape: dict[Expression, int] = {}
    for e in parts(roots):
        args = tuple(shape[arg] for arg in e._args)
        key = (e._name,) if e._op == "var" else (e._op, args, e._number, e._weights)
        shape[e] = -args[0] if e._op == "~" else shapes.setdefault(key, len(shapes) + 1)
    return shape
