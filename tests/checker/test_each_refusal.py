"""Refusals that another would hide, or that only odd input reaches. `make mutants` finds them."""

from array import array
from types import SimpleNamespace

import pytest

import proofsat
from proofsat_checker import kernel
from proofsat_checker._errors import CheckError, ProofError
from proofsat_checker._foreign.lrat import check_lrat
from proofsat_checker._front.confirm.checkers import OtherChecker
from proofsat_checker._inference import HintChecker, hints

OPPOSITES = [[1], [-1]]
OPPOSITES_CNF = b"p cnf 1 2\n1 0\n-1 0\n"


@pytest.mark.parametrize(
    ("proof_format", "proof", "cause"),
    [
        ("model", b"s SATISFIABLE\nv 1_0 0\n", "'1_0' is not a literal"),
        ("model", b"s SATISFIABLE\nv 2147483648 0\n", "'2147483648' is not a literal"),
        ("lrat", b"-1 0 0\n3 0 1 2 0\n", "-1 is not a clause id"),
        ("lrat", b"0 0 1 2 0\n", "0 is not a clause id"),
        ("lrat", b"d 1 0\n", "starts with an id"),
        ("lrat", b"3 0 1 \x7f 2 0\n", "the byte 0x7f"),
    ],
)
def test_a_malformed_line_is_refused_for_its_own_fault(proof_format, proof, cause):
    verdict = proofsat.check(OPPOSITES, proof, proof_format=proof_format)
    assert not verdict
    assert cause in verdict.reason


def test_evidence_needs_a_refutation_whatever_else_it_lacks(tmp_path):
    proofsat.unsat_core(OPPOSITES).write_evidence(tmp_path / "core")
    (tmp_path / "core" / "core.cnf").write_text("p cnf 1 1\n1 0\n")
    verdict = proofsat.check(OPPOSITES, tmp_path / "core")
    assert not verdict
    assert verdict.reason.startswith("core.drat")


@pytest.mark.parametrize("first_id", [0, -1, 2**62, 2**64])
def test_inputs_are_numbered_within_range(first_id):
    with pytest.raises(ProofError, match="id of an input clause is out of range"):
        HintChecker().add_inputs(array("i", [1, 0]).tobytes(), first_id)


@pytest.mark.parametrize("clause_id", [0, 2, 2**64])
def test_a_clause_that_is_not_live_refutes_nothing(clause_id):
    checker = HintChecker()
    checker.add_inputs(array("i", [1, 0]).tobytes(), 1)
    with pytest.raises(ProofError, match="is not live"):
        checker.confirm(clause_id, b"")


def test_a_reader_is_not_believed_that_a_clause_is_empty():
    class Batches(list):
        reader = SimpleNamespace(empty_id=1)

    with pytest.raises(ProofError, match="final clause"):
        check_lrat(proofsat.Formula([[1]]), Batches(), "lrat", allow_rat=True, tap=len)


def test_assumptions_are_not_refuted_by_rat():
    checker = hints.HintChecker(allow_rat=True)  # the source, as the compiled method is C only
    with pytest.raises(ProofError, match="says nothing under assumptions"):
        checker.check_refutation([1], 0, 1, 0)


@pytest.mark.parametrize(
    ("formula", "proof", "cause"),
    [
        (b"p cnf 1 2\n1\r0\n-1 0\n", b"3 0 1 2 0\n", "lone carriage return"),
        (b"p dnf 1 2\n1 0\n-1 0\n", b"3 0 1 2 0\n", "expected the header"),
        (b"p cnf 1 2\n1 0\nx\n-1 0\n", b"3 0 1 2 0\n", "formula line 3"),
        (OPPOSITES_CNF, b"2 0 1 2 0\n", "ids must increase"),
    ],
)
def test_the_kernel_tolerates_nothing_irregular(formula, proof, cause):
    kernel.verify(OPPOSITES_CNF.split(b"\n"), [b"3 0 1 2 0"])
    with pytest.raises(kernel.RefusalError, match=cause):
        kernel.verify(formula.split(b"\n"), proof.split(b"\n"))


@pytest.mark.parametrize("is_lsr", [False, True])
def test_the_empty_clause_is_not_its_own_candidate_in_the_kernel(is_lsr):
    with pytest.raises(kernel.RefusalError, match="the empty clause"):
        kernel.verify(OPPOSITES_CNF.split(b"\n"), [b"3 0 -3 1 2 0"], is_lsr)


@pytest.mark.parametrize(
    ("name", "script", "error", "cause"),
    [
        ("cake_lpr", "echo 'c Checking failed at line 1'", ProofError, "refuses it"),
        ("cake_lpr", "echo 's VERIFIED UNSAT'; exit 3", CheckError, "no verdict"),
        ("cake_lpr", "echo 's VERIFIED'", CheckError, "no verdict"),
        ("cake_lpr", "true", CheckError, "no verdict"),
        ("kernel", "true", ProofError, "the kernel refuses it"),
    ],
)
def test_only_a_clean_yes_from_a_second_checker_counts(tmp_path, name, script, error, cause):
    program = tmp_path / "stand-in"
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)
    (tmp_path / "proof").write_text("")
    second = OtherChecker(name, str(program))
    with pytest.raises(error, match=cause):
        second.require_refutation(
            proofsat.Formula(OPPOSITES), tmp_path / "proof", False, lambda: None
        )
