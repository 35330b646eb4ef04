"""The wrapper gets true answers out of drat-trim, and the two checkers agree."""

import random
import sys

import pytest

from proofsat_checker import CheckError, CheckTimeoutError, check
from proofsat_checker._formula import Formula
from proofsat_checker._front.confirm import drat_trim as _drat_trim
from proofsat_checker._front.confirm.drat_trim import run_drat_trim
from tests.checker import proof_cases as cases


@pytest.fixture
def proof(tmp_path):
    path = tmp_path / "proof"
    path.touch()
    return path


@pytest.fixture
def impostor(tmp_path, monkeypatch):
    """Makes a shell command stand in for drat-trim."""
    if sys.platform == "win32":
        pytest.skip("needs a POSIX shell")

    def install(command):
        path = tmp_path / "impostor"
        path.write_text(f"#!/bin/sh\n{command}\n")
        path.chmod(0o755)
        monkeypatch.setattr(_drat_trim, "find_drat_trim", lambda: str(path))

    return install


@pytest.mark.parametrize(
    ("clauses", "data", "verified"),
    [
        (cases.SQUARE, b"2 0\n0\n", True),
        (cases.SQUARE, b"a\4\0", True),
        (cases.SQUARE[1:], b"2 0\n0\n", False),
        (cases.SQUARE, b"", False),
        ([[1], []], b"", True),
        ([[]], b"", True),
        ([], b"0\n", False),
    ],
)
def test_the_verdict_is_right_whatever_the_exit_status(clauses, data, verified, proof, drat_trim):
    proof.write_bytes(data)
    result = run_drat_trim(Formula(clauses), proof, binary=b"\0" in data, program=drat_trim)
    assert result.verified == verified


@pytest.mark.parametrize("output", ["s TIMEOUT", "c not s VERIFIED", ""])
def test_no_verdict_is_an_error_even_with_exit_status_0(output, proof, impostor):
    impostor(f"echo '{output}'")
    with pytest.raises(CheckError, match="no verdict"):
        run_drat_trim(Formula(cases.SQUARE), proof)


def test_it_is_stopped_by_our_own_timeout(proof, impostor):
    impostor("exec sleep 600")
    with pytest.raises(CheckTimeoutError):
        run_drat_trim(Formula(cases.SQUARE), proof, timeout=0)


def test_a_cross_check_that_disagrees_is_a_refusal(impostor):
    impostor("echo 's NOT VERIFIED'")
    verdict = check(cases.SQUARE, b"2 0\n", cross_check=True)
    assert not verdict
    assert "drat-trim refuses it" in verdict.reason


@pytest.mark.parametrize("seed", range(6))
def test_drat_trim_accepts_a_proof_and_its_trimmed_form(seed, proof, drat_trim):
    rng, clauses = random.Random(seed), cases.pigeons(4)
    steps, live = cases.wander(rng, clauses, variables=24, length=90, deletions=0, pivots=1)
    data = b"c a comment\tthat drat-trim must not see\n"
    data += cases.drat_bytes(steps + cases.search_proof(live))
    verdict = check(clauses, data, cross_check=True, kernel=True, write_drat=proof)
    assert verdict.confirmed_by == ("kernel", "drat-trim")
    assert run_drat_trim(Formula(clauses), proof, program=drat_trim).verified
