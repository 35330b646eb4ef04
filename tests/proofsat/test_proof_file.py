"""Proofs reach their target whole, in the format asked for, or the call fails."""

import bz2
import gzip
import io
import lzma
import os
import subprocess

import pytest
from hypothesis import given

import proofsat
from proofsat import OptionError, ProofWriteError, Solver, StateError, Status
from tests.formulas import EAGER, dimacs, pigeons, random_3sat, small_formulas
from tests.oracles import assert_strict_lrat

SLOPPY = [[1, 1, 2], [3, -3], [-1, 2, 2], [4], [4], [4, 5], [-4, -2, 6], [-6, -6]]


def proof_of(clauses, **keywords):
    proof = io.BytesIO()
    proofsat.solve(clauses, proof=proof, **keywords)
    return proof.getvalue()


def test_drat_deletes_no_unit_clause():
    lines = [line.split() for line in proof_of(pigeons(6), options=EAGER).splitlines()]
    assert min(len(words) - 2 for words in lines if words[0] == b"d") == 2


@pytest.mark.parametrize("proof_format", ["drat", "drat-binary", "lrat", "lrat-binary"])
@given(clauses=small_formulas)
def test_each_refutation_passes_our_checker(proof_format, clauses):
    proof = io.BytesIO()
    result = proofsat.solve(clauses, proof=proof, proof_format=proof_format, options=EAGER)
    verdict = proofsat.check(
        clauses, proof.getvalue(), proof_format=proof_format, forward=True, honour_deletions=True
    )
    assert verdict.verified == (result.status is Status.UNSAT)
    assert verdict.lemma is None
    assert verdict.unmatched_deletions == 0


@pytest.mark.parametrize("proof_format", ["drat", "drat-binary"])
@pytest.mark.parametrize(
    "clauses",
    [pigeons(6), SLOPPY, [[1], []], [[1], [-1]], *(random_3sat(60, seed, 6) for seed in range(3))],
)
def test_drat_trim_accepts_our_proofs(tmp_path, drat_trim, proof_format, clauses):
    formula, proof = tmp_path / "f.cnf", tmp_path / "proof"
    formula.write_text(dimacs(clauses))
    assert not proofsat.solve(formula, proof=proof, proof_format=proof_format, options=EAGER)
    flags = ["-i"] if proof_format == "drat-binary" else []
    run = subprocess.run([drat_trim, formula, proof, *flags], capture_output=True, text=True)
    assert "s VERIFIED" in run.stdout.splitlines()


def test_every_lemma_and_deletion_is_logged():
    proof = io.StringIO()
    stats = proofsat.solve(pigeons(7), proof=proof).stats
    lines = proof.getvalue().splitlines()
    assert sum(line.startswith("d ") for line in lines) == stats.deletions > 0
    assert len(lines) - stats.deletions == stats.lemmas >= stats.conflicts


@pytest.mark.parametrize(
    ("name", "opener"),
    [
        ("p.lrat", open),
        ("P.LRAT.gz", gzip.open),
        ("p.lrat.bz2", bz2.open),
        ("p.lrat.xz", lzma.open),
    ],
)
def test_the_suffix_picks_format_and_compression(tmp_path, name, opener):
    solver = Solver(SLOPPY, proof=tmp_path / name)
    assert solver.solve() is Status.UNSAT
    with opener(tmp_path / name, "rt") as file:  # before the solver is closed
        assert_strict_lrat(SLOPPY, file.read())


def test_a_proof_goes_through_a_pipe(tmp_path):
    with (
        open(tmp_path / "copy", "wb") as copy,
        subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=copy, bufsize=0) as cat,
    ):
        proofsat.solve(pigeons(7), proof=cat.stdin)
    assert (tmp_path / "copy").read_bytes() == proof_of(pigeons(7))


class Trickle(io.RawIOBase):
    """Takes seven bytes a call, and fails once it has `room` of them."""

    def __init__(self, room):
        self.room = room
        self.data = b""

    def write(self, data):
        if len(self.data) >= self.room:
            raise OSError(28, "No space left on device")
        self.data += data[:7]
        return len(data[:7])


def test_short_writes_lose_nothing():
    target = Trickle(10**9)
    proofsat.solve(pigeons(4), proof=target)
    assert target.data == proof_of(pigeons(4))


@pytest.mark.parametrize("holes", [4, 14], ids=["at the end", "during the search"])
def test_a_failed_write_is_an_error_now_and_later(holes):
    solver = Solver(pigeons(holes), proof=Trickle(50))
    with pytest.raises(ProofWriteError, match="No space left"):
        solver.solve()
    with pytest.raises(StateError, match="cannot go on"):
        solver.solve()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_an_error():
    with pytest.raises(ProofWriteError, match="/dev/full"):
        proofsat.solve(pigeons(3), proof="/dev/full")


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_the_input_is_never_overwritten(tmp_path, link):
    formula = proof = tmp_path / "formula"
    formula.write_text(dimacs([[1]]))
    if link:
        link(formula, proof := tmp_path / "other")
    with pytest.raises(ProofWriteError, match="is also an input"):
        proofsat.solve(formula, proof=proof)
    assert formula.read_text() == dimacs([[1]])


def test_another_formula_is_never_overwritten(tmp_path):
    (tmp_path / "b.cnf").write_text(dimacs([[1]]))
    with pytest.raises(ProofWriteError, match="is a formula"):
        proofsat.solve([[2]], proof=tmp_path / "b.cnf")
    assert (tmp_path / "b.cnf").read_text() == dimacs([[1]])


def test_bad_input_leaves_an_earlier_proof_alone(tmp_path):
    (tmp_path / "p.drat").write_text("0\n")
    with pytest.raises(proofsat.FormulaError):
        proofsat.solve(io.StringIO("nonsense"), proof=tmp_path / "p.drat")
    assert (tmp_path / "p.drat").read_text() == "0\n"


def test_a_binary_proof_needs_a_binary_file():
    with pytest.raises(OptionError, match="binary mode"):
        Solver(proof=io.StringIO(), proof_format="drat-binary")


def test_lrat_takes_clauses_only_before_the_first_solve():
    proof = io.StringIO()
    solver = Solver(SLOPPY[:3], proof=proof, proof_format="lrat")
    solver.add_clauses(SLOPPY[3:])
    assert not solver.solve()
    assert_strict_lrat(SLOPPY, proof.getvalue())
    with pytest.raises(StateError, match="LRAT"):
        solver.add_clause([1])


def test_drat_covers_clauses_added_between_solves():
    clauses, proof = pigeons(5), io.BytesIO()
    solver = Solver(clauses[1:], proof=proof, options=EAGER)
    assert not solver.solve([1])
    solver.add_clause(clauses[0])
    assert not solver.solve()
    assert proofsat.check(clauses, proof.getvalue(), forward=True, honour_deletions=True)
