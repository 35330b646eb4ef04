"""Activation literals."""

import io
import os
import subprocess
import sys

import pytest

import proofsat
from proofsat import Solver, StateError
from tests.formulas import pigeons

ROUNDS = """
import random, proofsat
def resident():
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * 4096
rng, solver = random.Random(0), proofsat.Solver([[var, var + 1] for var in range(1, 20)])
for turn in range(110_000):
    if turn == 10_000:
        before = resident()
    a = solver.activation_lit()
    clauses = [[rng.choice((1, -1)) * rng.randint(1, 20) for _ in range(2)] for _ in range(8)]
    solver.add_clauses(clauses, when=a)
    solver.solve([a])
    solver.deactivate(a)
print((resident() - before) // 100_000)
"""


@pytest.mark.skipif(
    sys.platform != "linux" or "ASAN_OPTIONS" in os.environ, reason="needs a true resident size"
)
def test_memory_grows_by_a_few_bytes_a_round():
    assert int(subprocess.check_output([sys.executable, "-c", ROUNDS])) < 45


def test_a_retired_literal_stays_false_and_is_never_handed_out_again():
    proof = io.BytesIO()
    solver = Solver([[1, 2]], proof=proof, proof_format="lidrup")
    literals = []
    for _ in range(300):
        literals.append(solver.activation_lit())
        solver.add_clauses([[-1], [-2]], when=literals[-1])
        assert not solver.solve(literals[-1:])
        solver.deactivate(literals[-1])
    assert literals == list(range(3, 303))
    assert not solver.solve([3])
    solver.add_clause([4, 1])
    assert solver.solve()
    assert solver.model()[2:] == [-lit for lit in literals]
    assert (solver.value(1), solver.value(5)) == (True, False)
    solver.write_dimacs(formula := io.BytesIO())
    assert len(proofsat.read(io.BytesIO(formula.getvalue()))) == 302
    assert proofsat.check(io.BytesIO(formula.getvalue()), proof.getvalue())


def test_deactivating_deletes_the_clauses_and_their_lemmas():
    class Counter:
        live = 0

        def add(self, clause):
            self.live += len(clause) > 1

        def delete(self, clause):
            self.live -= 1

    solver = Solver([[30]], tracer=(counter := Counter()))
    a = solver.activation_lit()
    solver.add_clauses(pigeons(5) * 3, when=a)
    assert not solver.solve([a])
    solver.deactivate(a)
    assert solver.solve()
    assert counter.live == -3 * len(pigeons(5))


@pytest.mark.parametrize("call", [lambda s: s.add_clause([1], when=1), lambda s: s.deactivate(-2)])
def test_only_activation_literals_activate(call):
    solver = Solver([[1]])
    assert solver.activation_lit() == 2
    with pytest.raises(StateError, match="not an activation literal"):
        call(solver)


def test_a_phase_for_a_retired_variable_leaves_the_last_model_whole():
    solver = Solver([[1]], options={"_self_check": True})  # which purges at once
    activation = solver.activation_lit()
    solver.deactivate(activation)
    assert solver.solve()
    solver.set_phases([activation])
    assert solver.model() == [1, -activation]
