"""The engine's answers against brute force, and its runs against each other."""

import io
import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import proofsat
from proofsat import Solver, Status
from proofsat._arguments.options import PUBLIC_OPTIONS
from tests.formulas import EAGER, dimacs, literals, pigeons, random_3sat, small_formulas
from tests.oracles import assert_strict_lrat, satisfiable, satisfies

switches = st.sampled_from([option.name for option in PUBLIC_OPTIONS if option.is_switch])
options = st.builds(
    lambda off, seed: EAGER | {off: False, "seed": seed}, switches, st.integers(0, 3)
)


@settings(max_examples=400)
@given(small_formulas, options)
def test_answers_agree_with_brute_force_and_proofs_hold(clauses, options):
    proof = io.StringIO()
    result = proofsat.solve(clauses, proof=proof, proof_format="lrat", options=options)
    assert bool(result) == satisfiable(clauses)
    assert result.certified
    if result:
        assert satisfies(result.model, clauses)
        assert [abs(lit) for lit in result.model] == sorted({abs(x) for c in clauses for x in c})
    else:
        assert_strict_lrat(clauses, proof.getvalue())


@settings(max_examples=200)
@given(small_formulas, st.lists(st.lists(literals, max_size=5), min_size=3, max_size=6), options)
def test_clauses_and_assumptions_between_solves_agree_with_brute_force(clauses, queries, options):
    solver = Solver(options=options)
    added = []
    for turn, assumptions in enumerate(queries):
        added += clauses[turn :: len(queries)]
        solver.add_clauses(clauses[turn :: len(queries)])
        status = solver.solve(assumptions)
        assert bool(status) == satisfiable(added, assumptions)
        if status:
            assert satisfies(solver.model(), added + [[lit] for lit in assumptions])
        else:
            assert set(solver.why()) <= set(assumptions)
            assert not satisfiable(added, solver.why())


def test_memory_follows_the_variables_used_not_their_numbers():
    top = 2**31 - 1
    assert proofsat.solve([[top, 7], [-top, -(10**9)], [-7]]).model == [-7, -(10**9), top]
    spread = [[lit * 50_000_000 for lit in clause] for clause in pigeons(5)]
    assert proofsat.solve(spread).status is Status.UNSAT


def proof_of(clauses, **options):
    proof = io.BytesIO()
    proofsat.solve(clauses, proof=proof, **options)
    return proof.getvalue()


def test_the_same_seed_gives_the_same_proof_and_another_seed_another():
    clauses = pigeons(6)
    assert proof_of(clauses, seed=1) == proof_of(clauses, seed=1)
    assert len({proof_of(clauses, seed=seed) for seed in range(3)}) == 3


def test_coming_up_for_air_does_not_change_the_search():
    assert proof_of(pigeons(7)) == proof_of(pigeons(7), _breath_interval=1)


@pytest.mark.parametrize(
    ("clauses", "options"),
    [
        (pigeons(5), {}),
        (random_3sat(70, 1, ratio=4.6), EAGER | {"_self_check": False, "seed": 5}),
        (random_3sat(90, 3, ratio=4.1), EAGER | {"_self_check": False}),
    ],
)
def test_compiled_and_interpreted_runs_write_the_same_proof(clauses, options):
    script = (
        "import sys, proofsat, proofsat._engine as engine;"
        "print(engine.Engine.__module__, file=sys.stderr);"
        f"proofsat.solve('-', proof=sys.stdout, proof_format='lrat', options={options})"
    )
    compiled, interpreted = (
        subprocess.run(
            [sys.executable, "-c", script],
            input=dimacs(clauses),
            env=os.environ | {"PROOFSAT_INTERPRETED": flag},
            capture_output=True,
            text=True,
            check=True,
        )
        for flag in "01"
    )
    assert compiled.stderr.strip() == "proofsat._engine._compiled"
    assert interpreted.stderr.strip() == "proofsat._engine.engine"
    assert compiled.stdout.count("\n") > 50
    assert compiled.stdout == interpreted.stdout
