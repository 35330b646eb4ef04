"""DSR and LSR proofs that hold are verified and trimmed, and none refutes a satisfiable formula."""

import io
import random
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofsat_checker import CheckError, check, kernel
from proofsat_checker._foreign import readings
from proofsat_checker._foreign.drat.lookup import scatter
from proofsat_checker._foreign.syntax import ProofWriter
from proofsat_checker._front.cli import check_command
from tests.checker import sr_cases as sr
from tests.checker.proof_cases import dimacs
from tests.checker.test_hint_checker import add, delete
from tests.oracles import satisfiable

FORMATS = ("dsr", "dsr-binary", "lsr", "lsr-binary")
VARIABLES = 8
PIGEONS = sr.pigeons(4, 3)
SQUARE = [[1, 2], [-1, 2], [1, -2], [-1, -2]]


def kernel_accepts(clauses, proof):
    try:
        kernel.verify_either(dimacs(clauses).splitlines(), io.BytesIO(proof))
    except kernel.RefusalError:
        return False
    return True


def random_refutation(rng):
    while True:
        clauses, swap = sr.symmetric_formula(rng, VARIABLES, 18)
        if sr.propagate(dict(enumerate(clauses)), []) is None and not satisfiable(clauses):
            return clauses, sr.refutation(rng, clauses, swap, VARIABLES)


def pigeon_refutation():
    live, steps = dict(enumerate(PIGEONS, 1)), []
    for lemma_id, step in enumerate(sr.pigeon_steps(4, 3), len(PIGEONS) + 1):
        steps.append((lemma_id, sr.spelled(*step), sr.hints_for(live, lemma_id, *step)[0]))
        live[lemma_id] = step[0]
    return [*steps, (len(live) + 1, [], sr.propagate(live, []))]


def pigeon_proof(proof_format):
    return sr.written(pigeon_refutation(), proof_format, len(PIGEONS))


@pytest.mark.parametrize("proof_format", FORMATS)
def test_the_format_is_told_by_content(proof_format):
    proof = pigeon_proof(proof_format)
    verdict = check(PIGEONS, proof, kernel=True)
    assert (verdict.verified, verdict.proof_format) == (True, proof_format)
    assert check(PIGEONS, proof, proof_format=proof_format, forward=True)
    assert not check(PIGEONS, proof, proof_format=proof_format, rup_only=True)


def test_a_witness_may_come_late():
    assert check(PIGEONS, b"1 2 3 0\n" * 5000 + pigeon_proof("dsr")).proof_format == "dsr"


@pytest.mark.parametrize("seed", range(3))
def test_valid_proofs_are_verified_and_trimmed(seed, tmp_path):
    rng, with_witnesses = random.Random(seed), 0
    paths = {"write_drat": tmp_path / "dsr", "write_lrat": tmp_path / "lsr"}
    for index in range(40):
        clauses, steps = random_refutation(rng)
        proof_format = FORMATS[index % 2 if index % 5 else 2]
        proof = sr.written(steps, proof_format, len(clauses))
        verdict = check(clauses, proof, proof_format=proof_format, forward=index % 3 == 0, **paths)
        assert verdict.verified, verdict
        assert not satisfiable([clauses[number - 1] for number in verdict.core])
        assert kernel_accepts(clauses, paths["write_lrat"].read_bytes())
        assert check(clauses, paths["write_lrat"])
        assert check(clauses, paths["write_drat"], forward=True, honour_deletions=True)
        with_witnesses += verdict.rat_lemmas > 0
    assert with_witnesses > 5


def mutated(rng, steps):
    """Each change is to a witness, but for now and then a hint."""
    steps = [(i, list(lits), list(hints)) for i, lits, hints in steps]
    targets = [step for step in steps if step[1] and step[1][0] in step[1][1:]]
    for _, lits, hints in rng.sample(targets, min(len(targets), rng.randint(0, 2))):
        place = rng.randrange(lits.index(lits[0], 1), len(lits))
        other = rng.choice((1, -1)) * rng.randint(1, VARIABLES + 1)
        lits[place : place + rng.randint(0, 2)] = rng.choice(
            [[], [other], [-lits[place]], lits[:1]]
        )
        if hints and rng.random() < 0.3:
            del hints[rng.randrange(len(hints))]
    return steps


@settings(max_examples=80, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 2**32))
def test_no_proof_refutes_a_satisfiable_formula(seed):
    rng = random.Random(seed)
    clauses, steps = random_refutation(rng) if seed % 4 else (PIGEONS, pigeon_refutation())
    clauses = list(clauses)
    while not satisfiable(clauses):
        index = rng.randrange(len(clauses))
        clauses[index] = [*clauses[index], rng.choice((1, -1)) * rng.randint(1, VARIABLES + 1)]
    steps = mutated(rng, steps)
    for proof_format in FORMATS:
        proof = sr.written(steps, proof_format, len(clauses))
        assert not check(clauses, proof, proof_format=proof_format)
    assert not check(clauses, sr.written(steps, "dsr", 0), forward=True)
    assert not kernel_accepts(clauses, sr.written(steps, "lsr", 0))


def test_one_step_gets_the_verdict_of_the_reference():
    rng, verdicts = random.Random(2), []
    for _ in range(400):
        live = dict(enumerate(sr.random_formula(rng, 5), 1))
        clauses, step = list(live.values()), sr.random_step(rng, 5)
        if sr.propagate(live, step[0]) is None and (step[1] or step[2]):
            hints, holds = sr.hints_for(live, 9, *step)
            proof = sr.written([(9, sr.spelled(*step), hints)], "dsr", 0)
            assert check(clauses, proof, proof_format="dsr", forward=True).lemmas == holds
            proof = sr.written([(9, sr.spelled(*step), hints)], "lsr", 0)
            with pytest.raises(kernel.RefusalError, match="every step" if holds else "line 1"):
                kernel.verify(dimacs(clauses).splitlines(), [proof], is_lsr=True)
            verdicts.append(holds)
    assert min(verdicts.count(True), verdicts.count(False)) > 20


def test_a_clause_that_a_witness_brings_into_the_core_is_checked_too():
    """The refutation uses (21 22). Its image is (21 23), whose own, (21 24), does not follow."""
    clauses = [[*PIGEONS[3], -21], [*PIGEONS[3], -22], [21, 22], [21, 23]]
    clauses += [*PIGEONS[:3], *PIGEONS[4:], [*PIGEONS[0], -21], [*PIGEONS[0], -23]]
    lemmas = [lits for _, lits, _ in pigeon_refutation()]
    lemmas[0] += [22, 23, 23, 24]
    lemmas.insert(1, PIGEONS[3])
    assert check(clauses, lemmas).reason.endswith("witness fails for the clause (21 23)")


def test_a_spoiled_root_literal_is_derived_again_after_the_step():
    """The root literal 22 becomes 24, which is implied but not by unit propagation."""
    gate = [[21], [-21, 22], [23, 25], [23, -25], [-23, 24, 26], [-23, 24, -26]]
    clauses = [[*PIGEONS[3], -22], *PIGEONS[:3], *PIGEONS[4:], *gate]
    steps = pigeon_refutation()
    lemmas = [[*steps[0][1], 21, 23, 22, 24], *(lits for _, lits, _ in steps[1:])]
    clauses += [[*PIGEONS[0], -24], [*PIGEONS[0], -22], [*PIGEONS[3], -24]]
    assert check(clauses, lemmas, forward=True)
    assert check(clauses, lemmas, kernel=True).confirmed_by == ("kernel",)


@pytest.mark.parametrize(
    ("proof", "why"),
    [
        (b"-10 -10 1 -10 2 0\n", "lacks an image"),
        (b"-10 -10 1 0\n", "its witness fails for the clause (10 11 12)"),
        (b"23 -10 -10 1 0 0\n24 0 23 0\n", "omits clause"),
    ],
)
def test_a_refusal_names_the_witness(proof, why):
    verdict = check(PIGEONS, proof, forward=True)
    assert (verdict.step, verdict.proof_format[1:], why in verdict.reason) == (1, "sr", True)


def test_the_kernel_refuses_half_a_pair():
    assert kernel_accepts(SQUARE, b"5 2 2 2 0 1 2 0\n6 0 5 3 4 0\n")
    with pytest.raises(kernel.RefusalError, match="lacks an image"):
        kernel.verify(dimacs(SQUARE).splitlines(), [b"5 2 2 2 1 0 1 2 0"], is_lsr=True)


class Pipe(io.RawIOBase):
    def __init__(self, data):
        self.data = io.BytesIO(data)

    def read(self, size=-1):
        return self.data.read(min(size, 5) if size > 0 else size)


CUBE = [[a, 2 * b, 3 * c] for a in (1, -1) for b in (1, -1) for c in (1, -1)]
REPEATS = {
    "drat": b"1 1 1 2 0\n1 0\n2 2 0\n0\n",
    "lrat": b"9 1 1 2 0 1 2 0\n10 1 0 9 3 4 0\n11 2 2 0 10 5 6 0\n12 0 10 11 7 8 0\n",
}


@pytest.mark.parametrize("proof_format", REPEATS)
@pytest.mark.parametrize("source", [bytes, Pipe])
def test_a_repeated_first_literal_need_not_be_a_witness(proof_format, source):
    verdict = check(CUBE, source(REPEATS[proof_format]), kernel=True)
    assert (verdict.verified, verdict.proof_format) == (True, proof_format)
    assert not check(CUBE, REPEATS[proof_format], proof_format=proof_format[0] + "sr")


def test_a_proof_that_holds_either_way_is_drat():
    assert check(CUBE, b"1 1 2 0\n1 0\n2 0\n", proof_format="dsr").rat_lemmas == 1
    assert check(CUBE, b"1 1 2 0\n1 0\n2 0\n").proof_format == "drat"


def test_a_clause_with_the_hash_of_an_image_is_not_taken_for_it():
    """The variables get their dense numbers in order, and (-44 -17) hashes as (-40 -21) does."""
    clauses = [list(range(1, 47)), [-44, -17], [45, 46]]
    assert scatter(89) + scatter(35) == scatter(81) + scatter(43)
    verdict = check(clauses, ["1 1 1 45 -40 46 -21 0"], forward=True, proof_format="dsr")
    assert verdict.reason.endswith("fails for the clause (45 46)")


def test_a_deleted_clause_is_no_image():
    lemmas = ["6 6 6 1 3 3 1 2 4 4 2 0", "d 3 4 0", "5 5 5 1 3 2 4 0"]
    verdict = check([[1, 2], [3, 4]], lemmas, forward=True, proof_format="dsr")
    assert verdict.step == 3


def test_only_a_long_pipe_is_not_read_twice(monkeypatch):
    monkeypatch.setattr(readings, "MOST_KEPT", 8)
    assert check(CUBE, REPEATS["drat"])
    assert not check(CUBE, Pipe(REPEATS["drat"]))
    assert check(CUBE, Pipe(REPEATS["drat"]), proof_format="drat")


def test_the_kernel_reads_a_pipe_twice():
    assert kernel.verify_either(dimacs(PIGEONS).splitlines(), Pipe(pigeon_proof("lsr"))) is None


@pytest.mark.parametrize(("told", "likely"), [("drat", "dsr"), ("lrat", "lsr")])
def test_a_wrong_format_is_named(told, likely):
    reason = check(PIGEONS, pigeon_proof(likely), proof_format=told).reason
    assert reason.endswith(f"looks like the format {likely}, not {told}")


@pytest.mark.skipif(not shutil.which("drat-trim"), reason="needs drat-trim")
def test_drat_trim_is_not_asked_about_witnesses():
    with pytest.raises(CheckError, match="dsr-trim"):
        check(PIGEONS, pigeon_proof("dsr"), cross_check=True)


def test_the_command_says_that_it_wrote_lsr(tmp_path, capsys):
    formula, proof, lsr = (tmp_path / name for name in ("f.cnf", "f.dsr", "f.lsr"))
    formula.write_bytes(dimacs(PIGEONS))
    proof.write_bytes(pigeon_proof("dsr"))
    assert check_command([str(formula), str(proof), "--write-lrat", str(lsr)], "check") == 0
    assert "LSR" in capsys.readouterr().out
    assert kernel.main([str(formula), str(lsr)]) == 0


@pytest.mark.parametrize("proof_format", FORMATS)
def test_what_the_writer_writes_is_verified(proof_format, tmp_path):
    steps = [add(*step) for step in pigeon_refutation()]
    if proof_format.startswith("lsr"):
        steps.insert(-1, delete(5))
    formula, proof = tmp_path / "f.cnf", tmp_path / "proof"
    formula.write_bytes(dimacs(PIGEONS))
    proof.write_bytes(ProofWriter(proof_format, len(PIGEONS)).encode(b"".join(steps)))
    assert check(formula, proof).proof_format == proof_format
    assert check(formula, proof)
    if peer := shutil.which("lsr-check" if proof_format.startswith("lsr") else "dsr-trim"):
        run = subprocess.run([peer, formula, proof], capture_output=True, check=False, timeout=60)
        assert b"s VERIFIED UNSAT" in run.stdout
