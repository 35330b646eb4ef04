"""The translation of expressions, on every assignment, against truth tables made apart from it."""

from itertools import product
from random import Random

import pytest

from proofsat_checker._formula import from_packed
from proofsat_checker._logic import gates
from proofsat_checker._logic.rules import Rules
from proofsat_checker._logic.translation import Translation
from proofsat_fuzz._modes.logic import terms
from proofsat_fuzz._modes.logic.terms import BINARY, COUNTS, EVERYWHERE, Term

JOINS = [*BINARY, lambda *ab: terms.conjunction(ab), lambda *ab: terms.disjunction(ab)]


@pytest.fixture(params=["counter", "adders"])
def encoding(request, monkeypatch):
    monkeypatch.setattr(gates, "_WIDEST_COUNTER", 10**6 if request.param == "counter" else -1)
    monkeypatch.delattr(gates.Gates, "_by_adders" if request.param == "counter" else "_by_counter")


class Bench:
    """Holds the truth table of each literal of the translation, over the named variables."""

    def __init__(self):
        self.rules = Rules()
        self.x = [terms.variable(self.rules.var(i), i) for i in range(terms.VARIABLES)]
        self.tables = {}
        for var, term in enumerate(self.x, 1):
            self.tables[var], self.tables[-var] = term.table, EVERYWHERE ^ term.table
        self.translation = Translation(self.rules.variables)

    def judge(self, term):
        for each in (term, term.negated()):
            piece = self.translation.assertion(each.expression)
            lit = self.translation.literal(each.expression)
            self.take_definitions()
            assert self.tables[lit] == each.table, each.expression
            clauses = from_packed(piece.clauses)
            assert terms.common(map(self.where, clauses)) == each.table, each.expression
            assert len(clauses) == piece.size
            self.judge_rows(piece.rows, each.table)

    def take_definitions(self):
        """At each assignment, the clauses that end in a new variable allow it just one value."""
        piece = self.translation.take_definitions()
        by_last = {}
        for clause in from_packed(piece.clauses):
            by_last.setdefault(max(map(abs, clause)), []).append(clause)
        for var, clauses in sorted(by_last.items()):
            assert var not in self.tables
            allowed = []
            for value in (0, EVERYWHERE):
                self.tables[var], self.tables[-var] = value, EVERYWHERE ^ value
                allowed.append(terms.common(map(self.where, clauses)))
            assert allowed[0] ^ allowed[1] == EVERYWHERE
            self.tables[-var], self.tables[var] = allowed
        self.judge_rows(piece.rows, EVERYWHERE)

    def where(self, clause):
        return EVERYWHERE ^ terms.common(self.tables[-lit] for lit in clause)

    def judge_rows(self, rows, models):
        for row in rows:
            totals = {0: models}  # where the literals so far weigh so much
            for lit, weight in row.weights.items():
                assert weight >= 0
                before, totals = totals, {}
                for (total, table), side in product(before.items(), (lit, -lit)):
                    if part := table & self.tables[side]:
                        after = total + weight * (side == lit)
                        totals[after] = totals.get(after, 0) | part
            assert all(total >= row.bound for total, table in totals.items() if table), row


def test_every_connective_within_every_other():
    bench = Bench()
    a, b, c = bench.x[:3]
    leaves = [a, a.negated(), b, terms.conjunction([]), terms.disjunction([])]
    inner = [*leaves, *(join(x, y) for join in JOINS for x, y in product(leaves, repeat=2))]
    for term, join, other in product([*inner, *map(Term.negated, inner)], JOINS, (a, c)):
        bench.judge(join(term, other) if other is a else join(other, term))


@pytest.mark.parametrize("name", COUNTS)
def test_every_small_count(encoding, name):
    bench = Bench()
    a, b, c = bench.x[:3]
    lists = [[], [a], [a, b], [a, a], [a, a.negated()], [a, b, c], [a, b.negated(), b]]
    for items in lists:
        pool = (-2, -1, 0, 1, 3) if len(items) < 3 else (-2, 1, 3)
        for weights in [None, *product(pool, repeat=len(items))]:
            each = weights or [1] * len(items)
            low, high = sum(w for w in each if w < 0), sum(w for w in each if w > 0)
            for bound in range(low - 1, high + 2):
                bench.judge(terms.count(name, bound, items, weights))


def test_huge_weights_at_each_total_and_beside_it(encoding):
    bench, weights = Bench(), (2**64, -(2**64) - 1, 3)
    for chosen, off in product(product((0, 1), repeat=3), (-1, 0, 1)):
        total = sum(weight * bit for weight, bit in zip(weights, chosen, strict=True))
        bench.judge(terms.count("exactly", total + off, bench.x[:3], weights))


def test_nested_counts(encoding):
    bench, rng = Bench(), Random(0)
    atoms = [*bench.x, *map(Term.negated, bench.x)]
    for _ in range(100):
        bench.judge(terms.draw_term(rng, atoms, 3))
