"""Every refutation format gives an unsatisfiable core, and trimmed proofs that hold."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofsat_checker import check
from tests.checker import proof_cases as cases
from tests.checker.format_cases import frat_bytes, frat_segments
from tests.checker.proof_cases import SQUARE


def trimmed(clauses, proof, folder, **options):
    paths = {f"write_{kind}": folder / kind for kind in ("core", "drat", "lrat")}
    verdict = check(clauses, proof, kernel=True, **paths, **options)
    assert verdict.confirmed_by == ("kernel",)
    assert not cases.satisfiable([clauses[number - 1] for number in verdict.core])
    assert check(clauses, folder / "lrat", proof_format="lrat")
    assert check(clauses, folder / "drat", proof_format="drat", forward=True, honour_deletions=True)
    return verdict


@settings(max_examples=30)
@given(st.integers(0, 2**32), st.booleans())
def test_frat_and_lrat_are_trimmed(tmp_path_factory, seed, binary):
    rng, folder = random.Random(seed), tmp_path_factory.mktemp("trimmed")
    _, clauses = cases.borderline(rng)
    frat = frat_bytes(frat_segments(rng, clauses, cases.refutation(rng, clauses)), binary)
    first = trimmed(clauses, frat, folder, honour_deletions=True)
    lrat = cases.lrat_bytes(cases.lrat_steps((folder / "lrat").read_bytes()), binary)
    name = "lrat-binary" if binary else "lrat"
    assert set(trimmed(clauses, lrat, folder, proof_format=name).core) <= set(first.core)


def test_unused_lemmas_and_inputs_are_left_out(tmp_path):
    proof = b"6 5 6 7 0 5 0\n7 2 0 1 2 0\n8 0 7 3 4 0\n"
    assert trimmed([*SQUARE, [5, 6]], proof, tmp_path).core == (1, 2, 3, 4)
    assert (tmp_path / "lrat").read_text() == "7 2 0 1 2 0\n7 d 1 0\n7 d 2 0\n8 0 7 3 4 0\n"
    assert (tmp_path / "core").read_bytes() == b"c clauses 1 2 3 4\n" + cases.dimacs(SQUARE)


def test_an_unused_input_is_no_rat_candidate_of_the_trimmed_proof(tmp_path):
    proof = b"5 d 5 0\n6 7 0 0\n7 2 0 6 1 2 0\n8 0 7 3 4 0\n"
    assert trimmed([*SQUARE, [-7, 8]], proof, tmp_path).core == (1, 2, 3, 4)


@pytest.mark.parametrize("proof", [b"", b"3 1 2 0 1 0\n"])
def test_an_empty_input_clause_is_the_core(tmp_path, proof):
    assert trimmed([[1], []], proof, tmp_path, proof_format="lrat").core == (2,)
