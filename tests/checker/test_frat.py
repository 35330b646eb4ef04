"""FRAT is verified whatever its hints say, and never for a satisfiable formula."""

import random
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofsat_checker import CheckError, check
from tests.checker import proof_cases as cases
from tests.checker import sr_cases
from tests.checker.format_cases import frat_bytes, frat_segments
from tests.checker.proof_cases import SQUARE
from tests.checker.test_check import Trickle

SEEDS = st.integers(0, 2**32)


@settings(max_examples=40)
@given(SEEDS, st.booleans(), st.booleans())
def test_a_right_proof_is_verified_whatever_its_hints(seed, binary, forward):
    rng = random.Random(seed)
    _, clauses = cases.borderline(rng)
    proof = frat_bytes(frat_segments(rng, clauses, cases.refutation(rng, clauses)), binary)
    verdict = check(clauses, Trickle(proof), forward=forward, honour_deletions=True)
    assert (verdict.reason, verdict.proof_format) == (None, "frat-binary" if binary else "frat")


@settings(max_examples=60)
@given(SEEDS, st.booleans(), st.booleans())
def test_no_proof_refutes_a_satisfiable_formula(seed, binary, forward):
    rng = random.Random(seed)
    satisfiable, clauses = cases.borderline(rng)
    steps = cases.refutation(rng, clauses)
    name = "frat-binary" if binary else "frat"
    for named, first in ((clauses, []), (satisfiable, []), (satisfiable, [("a", clauses[-1])])):
        segments = frat_segments(rng, named, first + steps)
        for _ in range(4):
            proof = frat_bytes(segments, binary)
            assert not check(satisfiable, proof, proof_format=name, forward=forward)
            victim = rng.choice(segments)
            victim[2:] = cases.random_clause(rng, 6, [1, 2, 3])


@pytest.mark.parametrize(
    "proof",
    [
        b"c note 0\r\no 9 2 1 0\r\nr 9 5 0\nt 3 0\na 7 2 0 l 99 -5 0\nd 5 1 2 0\na 8\t0\njunk",
        b"a 7 2 0\na 8 0",
        b"o\1\2\4\0r\1\5\0t\1\0r\5\1\0a\7\4\0a\x08\0",
        b"o\x20\2\4\0ca note\0r\x20\5\0a\7\4\0l\2\0a\x08\0junk",
    ],
)
def test_steps_that_say_nothing_are_passed_over(proof):
    assert check(SQUARE, Trickle(proof))


@pytest.mark.parametrize(
    ("step", "why"),
    [
        (b"o 2 1 0", "not in the formula"),
        (b"a 5 0", "the empty clause does not follow"),
        (b"a 5 1 a 6 0", "the 'a' step lacks its final 0"),
        (b"z 5 0", "no FRAT step starts with the byte 0x7a"),
        (b"5 0", "before the letter"),
        (b"a 5 2147483648 0", "out of range"),
        (b"a 5 " + b"9" * 30, "too large"),
        (b"a 5 1-2 0", "does not belong"),
        (b"a 5 - 0", "lacks its number"),
        (b"a 5 1", "cut short"),
    ],
)
def test_a_refusal_names_its_line_and_cause(step, why):
    verdict = check(SQUARE, b"o 1 1 2 0\r\n" + step)
    assert (verdict.verified, verdict.step, verdict.line) == (False, 1, 2)
    assert why in verdict.reason


@pytest.mark.parametrize(
    ("step", "why"), [(b"a\5" + b"\xff" * 30, "too large"), (b"a\5\x82", "cut short")]
)
def test_a_binary_refusal_names_its_byte(step, why):
    verdict = check(SQUARE, b"o\1\2\4\0" + step)
    assert (verdict.verified, verdict.offset) == (False, 5)
    assert why in verdict.reason


@pytest.mark.parametrize("step", [b"i x 1 1 2 0 l 1 0", b"a x 1 1 2 0", b"i 5 1 0 l 1 0"])
def test_xor_steps_are_named_however_late(step):
    with pytest.raises(CheckError, match=r"XOR steps.*frat-xor"):
        check(SQUARE, b"o 1 1 2 0\n" * 2000 + step)


@pytest.mark.skipif(not shutil.which("cryptominisat5"), reason="needs CryptoMiniSat")
def test_cryptominisats_proof_is_verified(tmp_path):
    (tmp_path / "f").write_bytes(cases.dimacs(cases.pigeons(4)))
    subprocess.run(["cryptominisat5", "f", "p"], cwd=tmp_path, capture_output=True, check=False)
    assert check(tmp_path / "f", tmp_path / "p", kernel=True)


def pigeon_proof(count, holes):
    """PR steps (Heule, Kiesl and Biere): the last pigeon may as well have the last hole."""
    steps = []
    for pigeon, hole in zip(range(count - 1, 0, -1), range(holes, 0, -1), strict=False):
        last = pigeon * holes
        for other in range(0, last, holes):
            for j in range(1, hole):
                clause = [-(other + hole), -(last + j)]
                steps.append([*clause, *clause, other + j, last + hole])
            steps.append([-(other + hole)])
    return [["a", number, *lits] for number, lits in enumerate([*steps, []], 1000)]


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("forward", [False, True])
@pytest.mark.parametrize("is_told", [False, True])
def test_pr_steps_are_checked(binary, forward, is_told):
    clauses, name = sr_cases.pigeons(5, 4), "frat-binary" if binary else "frat"
    how = {"forward": forward, "proof_format": name if is_told else None}
    proof = frat_bytes([["o", 1, *clauses[0]], *pigeon_proof(5, 4)], binary)
    verdict = check(clauses, proof, kernel=True, **how)
    assert (verdict.reason, verdict.proof_format) == (None, name)
    assert not check(clauses, proof, rup_only=True, **how)
    assert not check(clauses[:-1], proof, **how)


def test_a_repeated_literal_need_not_be_a_witness():
    cube = [[a, b, c] for a in (1, -1) for b in (2, -2) for c in (3, -3)]
    proof = b"a 9 1 1 2 0\na 10 1 0\na 11 2 0\na 12 0\n"
    assert check(cube, proof, forward=True, kernel=True)


@pytest.mark.skipif(not shutil.which("drat-trim"), reason="needs drat-trim")
def test_drat_trim_is_not_asked_about_pr_steps():
    with pytest.raises(CheckError, match="witnesses"):
        check(sr_cases.pigeons(5, 4), frat_bytes(pigeon_proof(5, 4)), cross_check=True)
