"""The translation of expressions, on every assignment, against truth tables made apart from it."""

from itertools import product
from random import Random

import pytest

from proofsat_checker._answers import gates
from proofsat_checker._formula import from_packed
from proofsat_checker._inference.sums import Row
from proofsat_checker._logic.rules import Rules
from proofsat_checker._logic.translation import Translation
from proofsat_fuzz._modes.logic import terms
from proofsat_fuzz._modes.logic.terms import BINARY, COUNTS, EVERYWHERE, Term

JOINS = [*BINARY, lambda *ab: terms.conjunction(ab), lambda *ab: terms.disjunction(ab)]


def use_only(encoding, monkeypatch):
    monkeypatch.setattr(gates, "_WIDEST_COUNTER", 10**6 if encoding == "counter" else -1)
    monkeypatch.delattr(gates.Gates, "_by_adders" if encoding == "counter" else "_by_counter")


class Bench:
    """Holds the truth table of each literal of the translation, over the named variables."""

    def __init__(self):
        self.rules = Rules()
        self.x = [terms.variable(self.rules.var(i), i) for i in range(terms.VARIABLES)]
        self.tables = {}
        for var, term in enumerate(self.x, 1):
            self.tables[var], self.tables[-var] = term.table, EVERYWHERE ^ term.table
        self.translation = Translation(self.rules.variables, encodes=True)

    def judge(self, term):
        for each in (term, term.negated()):
            piece = self.translation.assertion(each.expression)
            lit = self.translation.literal(each.expression)
            self.take_definitions()
            assert self.tables[lit] == each.table, each.expression
            clauses = from_packed(piece.clauses)
            assert terms.common(map(self.where, clauses)) == each.table, each.expression
            assert len(clauses) == piece.size
            assert not piece.counts
            self.judge_rows(piece.rows, each.table)

    def take_definitions(self):
        piece = self.translation.take_definitions()
        self.define(from_packed(piece.clauses))
        self.judge_rows(piece.rows, EVERYWHERE)

    def define(self, clauses):
        """At each assignment, the clauses that end in a new variable allow it just one value."""
        by_last = {}
        for clause in clauses:
            by_last.setdefault(max(map(abs, clause)), []).append(clause)
        self.define_each(by_last, self.where)

    def define_each(self, by_last, where):
        for var, parts in sorted(by_last.items()):
            assert var not in self.tables
            allowed = []
            for value in (0, EVERYWHERE):
                self.tables[var], self.tables[-var] = value, EVERYWHERE ^ value
                allowed.append(terms.common(map(where, parts)))
            assert allowed[0] ^ allowed[1] == EVERYWHERE
            self.tables[-var], self.tables[var] = allowed

    def where(self, clause):
        return EVERYWHERE ^ terms.common(self.tables[-lit] for lit in clause)

    def where_row(self, row):
        totals = {0: EVERYWHERE}  # where the literals so far weigh so much
        for lit, weight in row.weights.items():
            assert weight >= 0
            before, totals = totals, {}
            for (total, table), side in product(before.items(), (lit, -lit)):
                if part := table & self.tables[side]:
                    after = total + weight * (side == lit)
                    totals[after] = totals.get(after, 0) | part
        return sum(table for total, table in totals.items() if total >= row.bound)

    def judge_rows(self, rows, models):
        assert terms.common(map(self.where_row, rows)) == models, rows


class LazyBench(Bench):
    """Counts stay rows, which define their literals as clauses do."""

    def __init__(self):
        super().__init__()
        self.translation = Translation(self.rules.variables)

    def judge(self, term):
        for each in (term, term.negated()):
            piece = self.translation.assertion(each.expression)
            lit = self.translation.literal(each.expression)
            definitions, by_last = self.translation.take_definitions(), {}
            for row in self.said_by(definitions):
                by_last.setdefault(max(map(abs, row.weights)), []).append(row)
            self.define_each(by_last, self.where_row)
            assert self.tables[lit] == each.table, each.expression
            self.judge_rows(definitions.rows, EVERYWHERE)
            self.judge_rows(self.said_by(piece), each.table)
            self.judge_rows(piece.rows, each.table)

    def said_by(self, piece):
        clauses = from_packed(piece.clauses)
        assert len(clauses) == piece.size
        return [*(Row(dict.fromkeys(clause, 1), 1) for clause in clauses), *piece.counts]


@pytest.fixture(params=["counter", "adders", "lazy"])
def bench(request, monkeypatch):
    if request.param == "lazy":
        return LazyBench()
    use_only(request.param, monkeypatch)
    return Bench()


@pytest.mark.parametrize("kind", [Bench, LazyBench])
def test_every_connective_within_every_other(kind):
    bench = kind()
    a, b, c = bench.x[:3]
    leaves = [a, a.negated(), b, terms.conjunction([]), terms.disjunction([])]
    inner = [*leaves, *(join(x, y) for join in JOINS for x, y in product(leaves, repeat=2))]
    for term, join, other in product([*inner, *map(Term.negated, inner)], JOINS, (a, c)):
        bench.judge(join(term, other) if other is a else join(other, term))


@pytest.mark.parametrize("name", COUNTS)
def test_every_small_count(bench, name):
    a, b, c = bench.x[:3]
    lists = [[], [a], [a, b], [a, a], [a, a.negated()], [a, b, c], [a, b.negated(), b]]
    for items in lists:
        pool = (-2, -1, 0, 1, 3) if len(items) < 3 else (-2, 1, 3)
        for weights in [None, *product(pool, repeat=len(items))]:
            each = weights or [1] * len(items)
            low, high = sum(w for w in each if w < 0), sum(w for w in each if w > 0)
            for bound in range(low - 1, high + 2):
                bench.judge(terms.count(name, bound, items, weights))


def test_huge_weights_at_each_total_and_beside_it(bench):
    weights = (2**64, -(2**64) - 1, 3)
    for chosen, off in product(product((0, 1), repeat=3), (-1, 0, 1)):
        total = sum(weight * bit for weight, bit in zip(weights, chosen, strict=True))
        bench.judge(terms.count("exactly", total + off, bench.x[:3], weights))


def test_nested_counts(bench):
    rng = Random(0)
    atoms = [*bench.x, *map(Term.negated, bench.x)]
    for _ in range(100):
        bench.judge(terms.draw_term(rng, atoms, 3))


class Noting(gates.Gates):
    defining = 0  # so many of the clauses

    def threshold(self, row):
        lit = super().threshold(row)
        self.defining = self.clauses.count(0)
        return lit


@pytest.mark.parametrize("encoding", ["counter", "adders"])
@pytest.mark.parametrize("lits", [(), (1,), (1, -1), (1, -2, 3), (1, -1, 2), (1, 2, -3, 4)])
def test_imposed_clauses_can_hold_just_where_the_row_does(monkeypatch, encoding, lits):
    use_only(encoding, monkeypatch)
    bench, named = Bench(), range(1, terms.VARIABLES + 1)
    for weights in product((1, 2, 2**64), repeat=len(lits)):
        totals = {sum(chosen) for chosen in product(*((0, weight) for weight in weights))}
        for bound in {total + off for total in totals for off in (-1, 0, 1)}:
            bench.tables = {lit: bench.tables[lit] for var in named for lit in (var, -var)}
            row, made = Row(dict(zip(lits, weights, strict=True)), bound), Noting(terms.VARIABLES)
            made.impose(row)
            clauses = list(from_packed(made.clauses.tobytes()))
            bench.define(clauses[: made.defining])
            assert terms.common(map(bench.where, clauses)) == bench.where_row(row), row
