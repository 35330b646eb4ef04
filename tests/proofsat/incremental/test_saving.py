"""Certificates, DIMACS, pickles and enumeration: what leaves a solver."""

import io
import pickle
import subprocess
from array import array

import numpy as np
import pytest

import proofsat
from proofsat import ProofWriteError, Solver, StateError
from tests.formulas import pigeons


def test_a_certificate_needs_no_set_up_and_passes_drat_trim(tmp_path, drat_trim):
    clauses = pigeons(5)
    solver = Solver([[*clauses[0], 40], *clauses[1:]])
    assert solver.solve()
    assert not solver.solve([41, -40])
    formula, proof = tmp_path / "q.cnf", tmp_path / "q.drat"
    solver.write_certificate(formula, proof)
    assert list(proofsat.read(formula, strict=True)) == [[*clauses[0], 40], *clauses[1:], [-40]]
    output = subprocess.run([drat_trim, formula, proof], capture_output=True, text=True).stdout
    assert "s VERIFIED" in output.splitlines()
    with pytest.raises(ProofWriteError):
        solver.write_certificate(tmp_path / "same", tmp_path / "same")


def test_dimacs_holds_the_clauses_as_they_were_given():
    solver = Solver(array("i", [1, 1, -2, 0, 3, 0]))
    solver.add_clauses(np.array([-3, 2, 0]), when=solver.activation_lit())
    solver.write_dimacs(text := io.StringIO())
    assert text.getvalue() == "p cnf 4 3\n1 1 -2 0\n3 0\n-3 2 -4 0\n"


# What a pickle of version 1 holds. It must load in every release.
VERSION_1 = {
    "version": 1,
    "certify": True,
    "options": {"seed": 3, "_no_longer_an_option": 1},
    "max_var": 6,
    "clauses": bytes.fromhex("01000000 02000000 00000000 fbffffff 00000000"),
    "groups": {3: bytes.fromhex("ffffffff fdffffff 00000000")},
    "entangled": [],
    "deactivated": [5],
    "retired": bytes.fromhex("04000000"),
    "phases": [-6],
    "pending": [3],
    "scopes": [([-2], {1: [-2]})],
}


def pickled(state):
    start = b"\x80\x02cproofsat._solver\nSolver\n)\x81"
    return start + pickle.dumps(state, 2)[2:-1] + b"b."


def test_a_pickle_of_version_1_loads():
    solver = pickle.loads(pickled(VERSION_1))
    assert (solver.reasons(1), solver.max_var) == ([-2], 6)
    assert not solver.solve()
    assert solver.why() == [-2, 3]
    assert solver.solve()
    assert solver.model() == [1, -2, -3, -4, -5, -6]


def test_a_pickle_from_a_later_release_is_refused():
    with pytest.raises(StateError, match="upgrade"):
        pickle.loads(pickled(VERSION_1 | {"version": 99}))


def test_enumeration_is_lazy_and_leaves_the_solver_as_it_was():
    solver = Solver([list(range(1, 61))])
    assert solver.solve([-1])
    before = solver.model()
    models = solver.models()
    assert len({tuple(next(models)) for _ in range(5)}) == 5
    assert solver.model() == before
    assert solver.solve(before)
    assert sorted(solver.models([70], assumptions=[1])) == [[-70], [70]]
    assert solver.max_var == 60


def test_preferred_phases_hold_in_every_later_solve():
    solver = Solver([[1, 2, 3]])
    solver.set_phases([-1, 2, -3])
    assert solver.solve([1, -2, 3])
    assert solver.solve()
    assert solver.model() == [-1, 2, -3]


def test_enumeration_leaves_out_activation_literals_and_takes_a_timeout():
    solver = Solver([[1, 2]])
    solver.add_clause([1], when=solver.activation_lit())
    assert sorted(solver.models()) == [[-1, 2], [1, -2], [1, 2]]
    with pytest.raises(proofsat.TimeLimitError):
        list(Solver([range(1, 60)]).models(timeout=0.05))
