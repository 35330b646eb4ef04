"""Expressions with their truth tables, which are worked out apart from the checker's evaluation."""

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from random import Random
from typing import NamedTuple

from proofsat.logic import Expression, all_of, any_of, at_least, at_most, exactly

VARIABLES = 6
POINTS = range(1 << VARIABLES)  # assignments: bit i is the value of variable i
EVERYWHERE = (1 << len(POINTS)) - 1


class Term(NamedTuple):
    expression: Expression
    table: int  # bit p is its value at point p

    def negated(self) -> "Term":
        return Term(~self.expression, EVERYWHERE ^ self.table)


BINARY: list[Callable[[Term, Term], Term]] = [
    lambda a, b: Term(a.expression & b.expression, a.table & b.table),
    lambda a, b: Term(a.expression | b.expression, a.table | b.table),
    lambda a, b: Term(a.expression ^ b.expression, a.table ^ b.table),
    lambda a, b: Term(a.expression.implies(b.expression), EVERYWHERE ^ a.table | b.table),
    lambda a, b: Term(a.expression.iff(b.expression), EVERYWHERE ^ a.table ^ b.table),
]
COUNTS = {"at_least": at_least, "at_most": at_most, "exactly": exactly}
_COMPARISONS = {"at_least": operator.ge, "at_most": operator.le, "exactly": operator.eq}
WEIGHTS = (None, None, None, (1, 2, 3), (-3, -1, 0, 1, 2, 5), (1, -(2**70), 2**70, 2**70 + 1))


def variable(expression: Expression, place: int) -> Term:
    return Term(expression, sum(1 << point for point in POINTS if point >> place & 1))


def with_constant(rng: Random, term: Term) -> Term:
    """True or False, on either side of an operator."""
    op, value = rng.choice((operator.and_, operator.or_, operator.xor)), rng.random() < 0.5
    return Term(op(*rng.sample([term.expression, value], 2)), op(term.table, EVERYWHERE * value))


def common(tables: Iterable[int]) -> int:
    return reduce(operator.and_, tables, EVERYWHERE)


def conjunction(items: Sequence[Term]) -> Term:
    return Term(all_of(t.expression for t in items), common(t.table for t in items))


def disjunction(items: Sequence[Term]) -> Term:
    table = reduce(operator.or_, (t.table for t in items), 0)
    return Term(any_of(t.expression for t in items), table)


def totals(items: Sequence[Term], weights: Sequence[int] | None) -> list[int]:
    """By point."""
    weighed = list(zip(items, weights or [1] * len(items), strict=True))
    return [sum(weight for t, weight in weighed if t.table >> point & 1) for point in POINTS]


def count(name: str, bound: int, items: Sequence[Term], weights: Sequence[int] | None) -> Term:
    by_point = enumerate(totals(items, weights))
    table = sum(_COMPARISONS[name](total, bound) << point for point, total in by_point)
    return Term(COUNTS[name](bound, [t.expression for t in items], weights), table)


def draw_term(rng: Random, atoms: Sequence[Term], depth: int) -> Term:
    if depth == 0:
        return rng.choice(atoms)

    def some(how_many: int) -> list[Term]:
        depths = rng.choices((0, depth - 1), (2, 1), k=how_many)
        return [draw_term(rng, atoms, each) for each in depths]

    luck = rng.random()
    if luck < 0.02:
        return with_constant(rng, draw_term(rng, atoms, depth - 1))
    if luck < 0.1:
        return draw_term(rng, atoms, depth - 1).negated()
    if luck < 0.35:
        return rng.choice(BINARY)(*some(2))
    if luck < 0.45:
        return rng.choice((conjunction, disjunction))(some(rng.randint(0, 4)))
    items, pool = some(rng.randint(0, 7)), rng.choice(WEIGHTS)
    weights = None if pool is None else rng.choices(pool, k=len(items))
    reached = sum(weight for weight in weights or [1] * len(items) if rng.random() < 0.5)
    return count(rng.choice(list(COUNTS)), reached + rng.choice((-1, 0, 0, 1)), items, weights)
