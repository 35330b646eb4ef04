"""Carrying out a plan: each constraint is defined, proved, used once and deleted."""

from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING

from proofsat_checker._interface import packed

from .._engine import Prover
from .constraints import Constraint
from .plan import Plan

if TYPE_CHECKING:
    from .._engine.structure.diagram import Diagram


def define(
    prover: Prover, constraint: Constraint, levels: dict[int, int] | None = None
) -> "Diagram":
    terms = sorted(
        (levels[var] if levels else var, var if coefficient > 0 else -var, abs(coefficient))
        for var, coefficient in constraint.coefficients.items()
    )
    numbers = packed(number for term in terms for number in term)
    return prover.diagram(numbers, constraint.need, constraint.is_parity)


def prove(prover: Prover, plan: Plan) -> "Diagram | None":
    """The diagram of the total, or of an earlier sum that is false. None if that failed."""

    def take(number: int) -> "Diagram | None":
        if number in proved:
            return proved.pop(number)
        premise = define(prover, plan.premises[number], plan.levels)
        return premise if prover.prove_premise(premise) else None

    proved: dict[int, Diagram] = {}
    total = None if plan.sums else take(0)
    for number, (i, j, constraint) in enumerate(plan.sums, len(plan.premises)):
        if (first := take(i)) is None or (second := take(j)) is None:
            return None
        total = proved[number] = define(prover, constraint, plan.levels)
        if not prover.prove_sum(first, second, total):
            return None
        if prover.refutation(total):
            break
        prover.delete(first)
        prover.delete(second)
    return total


def clauses_of(xor: Constraint) -> Iterator[bytes]:
    """Each forbids one assignment of the wrong parity."""
    for clause in product(*((var, -var) for var in xor.coefficients)):
        if sum(lit < 0 for lit in clause) % 2 != xor.bound:
            yield packed(clause)
