"""Each technique does what it is for, alone, and the strictest checker accepts its hints."""

import io
from random import Random

import pytest

import proofsat
from bench.generate import multiply
from proofsat import Solver, Status
from proofsat._arguments.options import PUBLIC_OPTIONS
from proofsat_fuzz._generators import FAMILIES, generate
from proofsat_fuzz._generators.builder import Circuit
from tests.formulas import EAGER, pigeons, random_3sat
from tests.oracles import assert_strict_lrat, satisfiable, satisfies

ALL_OFF = {option.name: False for option in PUBLIC_OPTIONS if option.is_switch} | {"focused": True}
FORMULAS = [generate(family, Random(seed), 40) for family in FAMILIES for seed in range(4)]


@pytest.mark.parametrize(
    ("switches", "count"),
    [
        ("lucky", "lucky"),
        ("shrink", "shrunk"),
        ("otfs", "strengthened_on_the_fly"),
        ("chrono", "chronological"),
        ("bump_reasons", "reason_bumps"),
        ("reuse_trail", "reused_trails"),
        ("eliminate", "eliminated"),
        ("eliminate gates", "gates"),
        ("eliminate compact", "compactions"),
        ("subsume", "subsumed"),
        ("subsume", "strengthened"),
        ("vivify", "vivified"),
        ("substitute", "substituted"),
        ("probe", "failed_literals"),
        ("transitive", "transitive"),
        ("congruence", "congruent"),
        ("sweep", "swept"),
        ("factor", "factored"),
    ],
)
def test_a_technique_fires_only_when_on_and_its_proofs_hold(switches, count):
    *needed, own = switches.split()
    off = EAGER | ALL_OFF | dict.fromkeys(needed, True)
    fired = 0
    for clauses in FORMULAS:
        proof = io.StringIO()
        result = proofsat.solve(
            clauses, proof=proof, proof_format="lrat", options=off | {own: True}
        )
        fired += getattr(result.stats, count)
        plain = proofsat.solve(clauses, options=off | {"_self_check": False})
        assert (plain.status, getattr(plain.stats, count)) == (result.status, 0)
        if result:
            assert [abs(lit) for lit in result.model] == [abs(lit) for lit in plain.model]
        else:
            assert_strict_lrat(clauses, proof.getvalue())
    assert fired > 0


@pytest.mark.parametrize("walk", [False, True])
def test_a_solver_walks_only_when_that_is_on(walk):
    options = EAGER | ALL_OFF | {"stable": True, "rephase": True, "walk": walk}
    walks = 0
    for clauses in FORMULAS:
        with Solver(clauses, options=options) as solver:
            assert solver.solve() is proofsat.solve(clauses, options=ALL_OFF).status
            walks += solver.stats.walks
    assert bool(walks) == walk


def test_elimination_may_collect_its_garbage_on_the_way():
    options = EAGER | ALL_OFF | {"eliminate": True, "gates": True}
    extra = 0
    for clauses in FORMULAS:
        proof = io.StringIO()
        result = proofsat.solve(
            clauses, proof=proof, proof_format="lrat", options=options, _garbage_room=0
        )
        extra += (
            result.stats.collections - proofsat.solve(clauses, options=options).stats.collections
        )
        if result:
            assert satisfies(result.model, clauses)
        else:
            assert_strict_lrat(clauses, proof.getvalue())
    assert extra > 0


def test_a_shallow_search_gains_by_deciding_by_score_and_a_deep_one_does_not_try():
    def conflicts(clauses, **options):
        return proofsat.solve(clauses, conflicts=20_000, stable=False, **options).stats.conflicts

    shallow = [random_3sat(170, seed, ratio=4.6) for seed in range(3)]
    by_recency = sum(conflicts(clauses, _shallow_depth=0) for clauses in shallow)
    assert sum(map(conflicts, shallow)) < 0.9 * by_recency
    deep = [
        proofsat.solve(random_3sat(2000, 1), conflicts=5000, stable=False, **options).stats
        for options in ({}, {"_shallow_depth": 0}, {"_shallow_depth": 1000})
    ]
    assert deep[0].decisions == deep[1].decisions != deep[2].decisions


def test_rounds_wait_for_a_search_that_is_worth_their_cost():
    clauses = [*pigeons(6), *[range(100, 200)] * 1000]
    options = ALL_OFF | {"_probe_interval": 10, "_eliminate_interval": 10}
    small, large = (
        proofsat.solve(clauses, conflicts=50, options=options, _least_effort=effort).stats
        for effort in (10_000_000, 0)
    )
    assert min(small.probing_rounds, small.elimination_rounds) > 0
    assert large.probing_rounds == large.elimination_rounds == 0


def deep_miter(restructured):
    """Two copies of a multiplier. The second may build its XORs from ANDs."""
    circuit = Circuit(25)
    operands = list(range(1, 13)), list(range(13, 25)), 25
    first = multiply(circuit, *operands)
    if restructured:
        circuit.differ = lambda a, b: circuit.both(circuit.either(a, b), -circuit.both(a, b))
    differences = list(map(circuit.differ, first, multiply(circuit, *operands)))
    return [*circuit.clauses, [-25], differences]


@pytest.mark.parametrize("restructured", [False, True])
def test_structure_settles_a_miter_that_search_does_not(restructured):
    clauses = deep_miter(restructured)
    assert proofsat.solve(clauses, conflicts=10_000).status is Status.UNSAT
    blind = proofsat.solve(clauses, conflicts=10_000, congruence=False, sweep=False)
    assert blind.status is Status.UNKNOWN


def test_removed_variables_return_when_they_are_named_again():
    for seed in range(20):
        clauses, rng = random_3sat(12, seed, ratio=3), Random(seed)
        solver = Solver(clauses, options=EAGER)
        for _ in range(6):
            assumed, added = (
                [rng.choice((1, -1)) * rng.randint(1, 12) for _ in range(n)] for n in (2, 3)
            )
            status = solver.solve(assumed)
            assert bool(status) == satisfiable(clauses, assumed)
            assert not status or satisfies(solver.model(), clauses)
            solver.add_clause(added)
            clauses.append(added)
        assert solver.stats.restored > 0 or not satisfiable(clauses)


@pytest.mark.parametrize(
    "query",
    [
        lambda: proofsat.solve(pigeons(6), [1], options=EAGER).stats,
        lambda: (
            proofsat.solve(
                pigeons(6), proof=io.BytesIO(), proof_format="lidrup", options=EAGER
            ).stats
        ),
        lambda: (solver := Solver(pigeons(6), options=EAGER), solver.solve(), solver.stats)[2],
    ],
    ids=["under assumptions", "in LIDRUP", "incrementally"],
)
def test_variables_are_added_only_where_that_is_sound(query):
    assert proofsat.solve(pigeons(6), options=EAGER).stats.factored > 0
    assert query().factored == 0


def test_repeated_clauses_are_not_factored_twice():
    once = pigeons(7)
    twice = [*once, *(clause[::-1] for clause in once if len(clause) == 2)]
    options = EAGER | ALL_OFF | {"factor": True}
    counts = [proofsat.solve(f, conflicts=200, options=options).stats for f in (once, twice)]
    assert 0 < counts[1].factored <= counts[0].factored


def test_small_savings_are_taken_only_where_much_is_saved():
    options = EAGER | ALL_OFF | {"factor": True, "_factor_gain": 10}
    small = [[-a, -b] for a in (501, 502, 503) for b in (504, 505, 506)]  # saves three
    large = [[-a, -b] for a in range(510, 530) for b in range(530, 550)]

    def factored(clauses):
        formula = [*random_3sat(250, 1), *clauses]
        return proofsat.solve(formula, conflicts=200, options=options).stats.factored

    assert (factored(small), factored(large), factored(small + large)) == (0, 1, 2)
