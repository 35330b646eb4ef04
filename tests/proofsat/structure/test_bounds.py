"""A look that finds nothing takes little, and the cheap signs that end it are right."""

import io
import random
from itertools import count

import pytest

import proofsat
from proofsat._arguments.options import resolve_options
from proofsat._engine import Extractor
from proofsat._structure import counting, looks, symmetry
from proofsat_checker._interface import packed
from tests.formulas import pigeons, random_3sat
from tests.oracles import assert_strict_lrat
from tests.proofsat.structure.families import (
    ENCODINGS,
    chessboard,
    seating,
    shuffled,
    solve_at_once,
)


def extractor_of(clauses):
    literals = packed(lit for clause in clauses for lit in [*clause, 0])
    return Extractor(resolve_options({}), literals, lambda: True)


def left_open(clauses):
    """Unit propagation on sets. None after a conflict."""
    rest = [set(clause) for clause in clauses if not any(-lit in clause for lit in clause)]
    while unit := next((min(clause) for clause in rest if len(clause) == 1), 0):
        rest = [clause - {-unit} for clause in rest if unit not in clause]
    return rest if all(rest) else None


@pytest.mark.parametrize("seed", range(3))
def test_the_look_sees_what_propagation_leaves(seed):
    rng, lits = random.Random(seed), [sign * 1000 * v for v in range(1, 9) for sign in (1, -1)]
    for _ in range(200):
        sizes = rng.choices(range(5), [1, 20, 60, 60, 30], k=rng.randrange(20))
        clauses = [rng.choices(lits, k=size) for size in sizes]
        extractor, rest = extractor_of(clauses), left_open(clauses)
        assert extractor.load() == bool(rest)
        assert not rest or extractor.clause_count() == len(rest)


def test_highs_is_left_alone_where_a_fractional_solution_is_slow_to_come(monkeypatch):
    asked = []
    monkeypatch.setattr(counting, "_ask_highs", lambda *_: asked.append(1) or iter(()))
    solve_at_once(chessboard(40, [(0, 0), (0, 39)]), conflicts=1)
    assert not asked
    solve_at_once(chessboard(40, [(0, 0), (39, 39)]), conflicts=1)
    assert asked


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_highs_gets_only_the_rows_that_are_under_strain(monkeypatch, encoding):
    given, ask = [], counting._ask_highs
    monkeypatch.setattr(counting, "_ask_highs", lambda *a: given.extend(a[0]) or ask(*a))
    roomy = [[lit + (900 if lit > 0 else -900) for lit in c] for c in seating(4, 9)]
    result, _ = solve_at_once(seating(7, 6, encoding) + roomy)
    assert result.stats.refuted_by_counting
    assert max(abs(lit) for lits, _ in given for lit in lits) < 900


def test_a_program_that_is_too_large_is_not_made():
    for most, is_made in ((1000, True), (60, False), (30, False)):
        extractor = extractor_of(seating(7, 6))
        assert extractor.load()
        assert (extractor.into_counts(10**6, most) is not None) == is_made


def test_steps_that_were_held_or_put_off_all_reach_the_proof(monkeypatch):
    rng = random.Random(0)
    easy = [[999, *rng.sample(range(400, 900), 9)] for _ in range(9000)]
    clauses, proof = [[999], *easy, *random_3sat(300, 0, 5)], io.StringIO()
    monkeypatch.setattr(looks, "_MOST_HELD", 300_000)
    options = {"_structure_wait": 1, "counting": False, "factor": True}
    result = proofsat.solve(
        clauses, proof=proof, proof_format="lsr", conflicts=9000, options=options
    )
    assert not result.stats.symmetry_steps
    lines = [line.split() for line in proof.getvalue().splitlines()]
    deleted = {int(word) for words in lines if words[1] == "d" for word in words[2:]}
    assert deleted >= set(range(2, 9002))
    assert_strict_lrat(clauses, proof.getvalue(), is_whole=False)


def test_breaking_ends_where_it_gains_next_to_nothing(monkeypatch):
    """Each variable is an OR of two, which can be swapped, and that is all."""
    rng, fresh = random.Random(0), count(1)
    pairs = [(next(fresh), next(fresh)) for _ in range(300)]
    clauses = [
        [*a, *b, -c[i]] for a, b, c in (rng.sample(pairs, 3) for _ in pairs * 4) for i in (0, 1)
    ]

    def steps():
        return proofsat.solve(shuffled(clauses), _structure_wait=0).stats.symmetry_steps

    bounded = steps()
    monkeypatch.setattr(symmetry, "_MOST_IDLE_TICKS", 10**9)
    assert 0 < 2 * bounded < steps()


def test_a_search_that_ends_before_breaking_would_is_left_to_end(monkeypatch):
    def steps():
        return proofsat.solve(pigeons(8), counting=False, _structure_wait=1).stats.symmetry_steps

    assert steps() > 0
    monkeypatch.setattr(looks, "_MOST_HELD", 10**9)
    monkeypatch.setattr(symmetry, "_TICKS_TO_BREAK", 10**9)
    assert steps() == 0
