"""Linear constraints on two small integers as clauses, such as `start + 3 <= end` in a schedule.

CPMpy would write a count over every Boolean of both. With a Boolean for each `x >= v`, one short
clause for each value says the same, and propagates the bounds (Tamura et al., "Compiling finite
linear CSP into SAT", 2009).
"""

from typing import Any, TypeAlias

from cpmpy.expressions.core import BoolVal, Comparison, Operator
from cpmpy.expressions.variables import _BoolVarImpl, _IntVarImpl
from cpmpy.transformations import int2bool

Theirs: TypeAlias = Any  # an object of CPMpy, which publishes no types

_WIDEST = 300
_SIGNS = {"<=": (1,), ">=": (-1,), "==": (1, -1)}


def as_clauses(e: Theirs, encodings: dict[str, Theirs], shared: Theirs) -> list[Theirs]:
    """Any other constraint is left as it is. This one may be implied by a literal."""
    unless, inner = (
        ([~e.args[0]], e.args[1]) if isinstance(e, Operator) and e.name == "->" else ([], e)
    )
    if not isinstance(inner, Comparison) or inner.name not in _SIGNS:
        return [e]
    total, bound = inner.args
    if not isinstance(total, Operator) or total.name not in ("sum", "wsum"):
        return [e]
    weights, items = total.args if total.name == "wsum" else ([1] * len(total.args), total.args)
    if len(items) != 2 or 0 in weights or not all(_fits(item, encodings) for item in items):
        return [e]
    (x, of_x), (y, of_y) = (int2bool._encode_int_var(encodings, v, "order", shared) for v in items)
    clauses = [*of_x, *of_y]
    for sign in _SIGNS[inner.name]:
        a, b, most = (sign * int(number) for number in (*weights, bound))
        for value in range(items[0].lb, items[0].ub + 1):
            clause = [*unless, _at_most(x, a, a * value - 1), _at_most(y, b, most - a * value)]
            if not any(isinstance(lit, BoolVal) and lit.value() for lit in clause):
                literals = [lit for lit in clause if not isinstance(lit, BoolVal)]
                clauses.append(Operator("or", literals) if literals else BoolVal(False))
    return clauses


def _fits(item: Theirs, encodings: dict[str, Theirs]) -> bool:
    if not isinstance(item, _IntVarImpl) or isinstance(item, _BoolVarImpl):
        return False
    if item.name in encodings:
        return isinstance(encodings[item.name], int2bool.IntVarEncOrder)
    return bool(item.ub - item.lb <= _WIDEST)


def _at_most(encoding: Theirs, weight: int, most: int) -> Theirs:
    """The literal or constant for `weight * x <= most`."""
    return ~encoding.geq(most // weight + 1) if weight > 0 else encoding.geq(-(most // -weight))
