"""The independent judges that every mode calls on: plain evaluation, the checker and drat-trim."""

import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from operator import neg
from pathlib import Path
from typing import NamedTuple

import proofsat
from proofsat import CheckError, Formula, Verdict
from proofsat_checker._interface import run_drat_trim

from ._faults import FaultError
from ._subjects import Subject

_NOT_REFUTATIONS = ("model", "lidrup", "lidrup-binary")


class ModelFlaw(NamedTuple):
    symptom: str
    lits: list[int]
    is_clause: bool = True  # which is false; otherwise a literal that is given both ways


@dataclass
class Judges:
    subject: Subject
    drat_trim: str | None = None  # its path, if this case is to go through it
    thorough: bool = True  # ask every oracle; a campaign asks the slow ones only now and then
    counts: Counter[str] = field(default_factory=Counter)

    def saw(self, oracle: str) -> None:
        self.counts["oracle:" + oracle] += 1

    def model_fault(self, clauses: Iterable[Sequence[int]], model: list[int]) -> FaultError | None:
        if (flaw := self.model_flaw(clauses, model)) is None:
            return None
        return FaultError("bad-model", flaw.symptom, str(flaw.lits) if flaw.is_clause else "")

    def model_flaw(
        self, clauses: Iterable[Sequence[int]], model: list[int], assumed: Sequence[int] = ()
    ) -> ModelFlaw | None:
        self.saw("model")
        true = set(model)
        for lit in true.intersection(map(neg, model)):
            return ModelFlaw("the model has a variable both ways", [lit], is_clause=False)
        true.update(assumed)  # a partial model may leave them out
        for clause in filter(true.isdisjoint, clauses):
            if not is_tautology(clause):
                return ModelFlaw("the model leaves a clause false", list(clause))
        for lit in assumed:
            if -lit in true:
                return ModelFlaw("the model denies an assumption", [lit])
        return None

    def require_refutation(self, formula: Formula, proof: bytes) -> None:
        self.saw("checker")
        verdict = _check_forward(formula, proof)
        _require_verified(verdict)
        self.require_drat_trim_to_agree(formula, proof, verdict, "drat-trim")

    def require_sr_refutation(self, formula: Formula, proof: bytes, sr_format: str) -> None:
        """drat-trim cannot read it, so the kernel is the second checker of one with hints."""
        self.saw("sr-checker")
        kernel = sr_format.startswith("lsr")
        verdict = proofsat.check(
            formula, proof, proof_format=sr_format, forward=True, kernel=kernel
        )
        _require_verified(verdict)
        if kernel:
            self.saw("kernel")

    def require_valid_lemmas(
        self, formula: Formula, proof: bytes, sr_format: str | None = None
    ) -> None:
        """The proof of a satisfiable formula: every step holds, and it refutes nothing."""
        self.saw("lemmas-of-sat-runs")
        if sr_format:
            verdict = proofsat.check(formula, proof, proof_format=sr_format, forward=True)
        else:
            verdict = _check_forward(formula, proof)
        if verdict.verified and verdict.proof_format not in _NOT_REFUTATIONS:
            raise FaultError("checkers-disagree", "our checker refuted a satisfiable formula")
        if verdict.step is not None:
            raise FaultError("bad-proof", "a step fails", _explain(verdict))

    def require_drat_trim_to_agree(
        self, formula: Formula, proof: bytes, verdict: Verdict, oracle: str
    ) -> None:
        """What our forward check has verified, drat-trim must verify too."""
        if self.drat_trim is None or not verdict.proof_format.startswith("drat"):
            return
        self.saw(oracle)
        binary = verdict.proof_format.endswith("-binary")
        with tempfile.TemporaryDirectory(prefix="proofsat-fuzz-") as folder:
            path, trimmed = Path(folder, "proof"), Path(folder, "trimmed")
            path.write_bytes(proof if binary else _without_comments(proof))
            agrees = self._ask_drat_trim(formula, path, binary)
            if not agrees and verdict.rat_lemmas:
                # It may miss a pivot that is not first, which is where our trimmed proof has it.
                proofsat.check(formula, path, write_drat=trimmed)
                agrees = trimmed.exists() and self._ask_drat_trim(formula, trimmed, False)
        if not agrees:
            raise FaultError("checkers-disagree", "drat-trim refuses a proof that we verify")

    def _ask_drat_trim(self, formula: Formula, path: Path, binary: bool) -> bool:
        try:
            result = run_drat_trim(formula, path, binary=binary, program=self.drat_trim, timeout=60)
        except CheckError as error:
            raise FaultError(
                "checkers-disagree", "drat-trim gave no verdict", str(error)
            ) from error
        return result.verified


def is_tautology(clause: Sequence[int]) -> bool:
    """Then a partial model satisfies it without any of its literals."""
    return any(-lit in clause for lit in clause)


def _require_verified(verdict: Verdict) -> None:
    if not verdict.verified or verdict.proof_format in _NOT_REFUTATIONS:
        symptom = "the proof is incomplete" if verdict.step is None else "a step fails"
        raise FaultError("bad-proof", symptom, _explain(verdict))


def _check_forward(formula: Formula, proof: bytes) -> Verdict:
    """Where a proof can be read in two ways, either will do."""
    check = partial(proofsat.check, formula, proof, forward=True)
    verdict = check()
    if verdict.step is not None and verdict.proof_format == "lrat-binary":
        as_drat = check(proof_format="drat-binary")  # a few bytes may fit both grammars
        return as_drat if as_drat.step is None else verdict
    if verdict.step is not None and verdict.ignored_deletions:
        return check(honour_deletions=True)
    return verdict


def _explain(verdict: Verdict) -> str:
    return f"step {verdict.step}: {verdict.reason}" if verdict.step else str(verdict.reason)


def _without_comments(proof: bytes) -> bytes:
    lines = (line.split() for line in proof.splitlines())
    return b"".join(b" ".join(words) + b"\n" for words in lines if words and words[0][:1] != b"c")
