"""One formula, one answer, and every oracle that can judge it."""

from collections import Counter
from dataclasses import replace
from random import Random

import proofsat
from proofsat import Formula, Status
from proofsat._dpll import HEURISTICS

from .._case import Case
from .._external import ExternalSolver
from .._faults import FaultError
from .._generators import scrambled
from .._judges import Judges
from .._subjects import Builtin, Claim
from .assumed import examine_assumed
from .mutated_proofs import examine_mutant

_MOST_REFERENCE_VARIABLES = 14


def examine(case: Case, judges: Judges) -> None:
    formula = Formula(case.clauses)
    claim = judges.subject.answer(case, judges.counts)
    judges.counts["answer:" + claim.status.name] += 1
    if claim.status is Status.UNKNOWN:
        return
    _judge_evidence(case, formula, claim, judges)
    turn = case.seed // 4 % 6
    if judges.thorough or turn == 0:
        _judge_scrambled_copy(case, claim, judges)
    if judges.thorough or turn == 1:
        _ask_reference(case, formula, claim, judges)
    ours = isinstance(judges.subject, Builtin)
    if ours and claim.status is Status.UNSAT and (judges.thorough or turn == 2):
        examine_mutant(case, judges)
    if ours and (judges.thorough or turn == 4):
        examine_assumed(case, judges, proofsat.solve)


def _judge_evidence(case: Case, formula: Formula, claim: Claim, judges: Judges) -> None:
    """A wrong answer is told apart from a right one with bad evidence."""
    fault = None if claim.model is None else judges.model_fault(case.clauses, claim.model)
    if not isinstance(judges.subject, Builtin):
        judges.saw("proofsat")
        _require_same(claim.status, _plain_answer(formula, judges))
    elif claim.proof is None and claim.status is Status.UNSAT:
        judges.saw("without-symmetry")
        _require_same(claim.status, _plain_answer(formula, judges))
    if fault is not None:
        raise fault
    if isinstance(judges.subject, ExternalSolver):
        evidence = claim.model if claim.status is Status.SAT else claim.proof
        judges.counts["bare:" + claim.status.name] += evidence is None
    if claim.proof is not None and claim.status is Status.UNSAT:
        if claim.sr_format:
            judges.require_sr_refutation(formula, claim.proof, claim.sr_format)
        else:
            judges.require_refutation(formula, claim.proof)
    elif claim.proof:
        judges.require_valid_lemmas(formula, claim.proof, claim.sr_format)


def _plain_answer(formula: Formula, judges: Judges) -> Status:
    options = {"symmetry": False}
    return proofsat.solve(formula, timeout=judges.subject.timeout, options=options).status


def _require_same(claimed: Status, truth: Status) -> None:
    if truth is not Status.UNKNOWN and claimed is not truth:
        raise FaultError("wrong-answer", f"said {claimed.name} of a formula that is {truth.name}")


def _judge_scrambled_copy(case: Case, claim: Claim, judges: Judges) -> None:
    judges.saw("scrambled-copy")
    copy = replace(case, clauses=scrambled(case.clauses, Random(case.seed)))
    try:
        again = judges.subject.answer(copy, Counter())
        if again.status is not Status.UNKNOWN:
            _require_same(again.status, claim.status)
    except FaultError as fault:
        fault.clauses = copy.clauses  # the copy is what fails, and what must be saved
        raise


def _ask_reference(case: Case, formula: Formula, claim: Claim, judges: Judges) -> None:
    variables = len({abs(lit) for clause in case.clauses for lit in clause})
    if variables <= _MOST_REFERENCE_VARIABLES:
        judges.saw("reference")
        rng = Random(case.seed)
        heuristic, bcp = rng.choice(list(HEURISTICS)), variables > 6 or rng.random() < 0.5
        truth = proofsat.solve(formula, algorithm="dpll", heuristic=heuristic, bcp=bcp).status
        _require_same(claim.status, truth)
