"""How each solver is run on one formula."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from proofsat_checker._interface import Formula, write_dimacs

from .answers import UNKNOWN, UNSAT, Outcome, cross_check, judge
from .measure import Run, run

# Each solver, and the programs that it needs.
SOLVERS = {
    "two-jobs": ("proofsat",),
    "two-jobs+proof": ("proofsat",),
    "proofsat+proof": ("proofsat",),
    "proofsat": ("proofsat",),
    "kissat": ("kissat",),
    "kissat+drat-trim": ("kissat", "drat-trim"),
    "minisat": ("minisat",),
    "satsuma+kissat": ("satsuma", "kissat"),
}
ON_REQUEST = ("two-jobs", "two-jobs+proof", "proofsat+proof", "satsuma+kissat")
UNTIMED_ALLOWANCE = 20  # times the limit, for each step of verifying proofsat's proof


class Trial:
    """One formula, as a clean uncompressed copy in `folder` that every solver reads."""

    def __init__(
        self, formula: Formula, folder: Path, programs: Mapping[str, Path], timeout: float
    ) -> None:
        self.formula = formula
        self.folder = folder
        self.programs = programs
        self.timeout = timeout
        self.cnf = folder / "formula.cnf"
        self.kissat_proof = folder / "kissat.drat"
        with self.cnf.open("wb") as file:
            write_dimacs(formula, file)

    def outcomes(self, solvers: Iterable[str]) -> dict[str, Outcome]:
        runners = {
            "proofsat": self.proofsat,
            "two-jobs": lambda: self.proofsat("--jobs", "2"),
            "two-jobs+proof": lambda: self.proofsat_with_proof("--jobs", "2"),
            "proofsat+proof": self.proofsat_with_proof,
            "kissat": lambda: self.kissat,
            "kissat+drat-trim": self.kissat_with_drat_trim,
            "minisat": self.minisat,
            "satsuma+kissat": self.satsuma_with_kissat,
        }
        return cross_check({name: runners[name]() for name in solvers})

    def proofsat(self, *flags: str) -> Outcome:
        done = run([self.programs["proofsat"], "solve", self.cnf, *flags], self.timeout)
        return judge(done, done.output, self.formula)

    def proofsat_with_proof(self, *flags: str) -> Outcome:
        """It writes DRAT, which `proofsat check` must then accept. That is not timed."""
        proof = self.folder / "timed.drat"
        outcome = self.proofsat(*flags, "--proof", str(proof))
        if outcome.solved and outcome.status == UNSAT:
            limit = UNTIMED_ALLOWANCE * self.timeout
            if run([self.programs["proofsat"], "check", self.cnf, proof], limit).exit_status != 0:
                outcome = replace(outcome, fault="proofsat check did not verify its proof")
        proof.unlink(missing_ok=True)
        return outcome

    @cached_property
    def kissat(self) -> Outcome:
        """Kissat writing binary DRAT. It runs once, with or without drat-trim after it."""
        done = run([self.programs["kissat"], "-q", self.cnf, self.kissat_proof], self.timeout)
        return judge(done, done.output, self.formula)

    def kissat_with_drat_trim(self) -> Outcome:
        """The two share the time limit. A SAT answer needs no drat-trim."""
        if not self.kissat.solved or self.kissat.status != UNSAT:
            return self.kissat
        check = self._drat_trim(self.kissat_proof, self.timeout - self.kissat.usage.wall)
        usage = self.kissat.usage.then(check.usage)
        if check.timed_out:
            return Outcome(UNKNOWN, usage)
        return Outcome(UNSAT, usage, _proof_fault(check))

    def satsuma_with_kissat(self) -> Outcome:
        """The two share the time limit. They write no proof, and a model must fit the original."""
        broken = self.folder / "broken.cnf"
        flags = ["--add-reduced-as-unit", "--out-file", str(broken)]
        first = run([self.programs["satsuma"], "fix", self.cnf, *flags], self.timeout)
        if first.timed_out or first.exit_status != 0:
            return judge(first, "", self.formula)
        done = run([self.programs["kissat"], "-q", broken], self.timeout - first.usage.wall)
        return judge(replace(done, usage=first.usage.then(done.usage)), done.output, self.formula)

    def minisat(self) -> Outcome:
        result = self.folder / "minisat.out"
        result.touch()
        done = run([self.programs["minisat"], "-verb=0", self.cnf, result], self.timeout)
        answer, _, model = result.read_text(encoding="ascii").partition("\n")
        return judge(done, f"s {answer}ISFIABLE\nv {model}", self.formula)

    def verify_proofsat(self, outcome: Outcome) -> Outcome:
        """`outcome`, with a fault unless drat-trim accepts the proof from a second, untimed run."""
        proof = self.folder / "proofsat.drat"
        options = ["--proof", str(proof), "--proof-format", "drat-binary"]
        limit = UNTIMED_ALLOWANCE * self.timeout
        done = run([self.programs["proofsat"], "solve", self.cnf, *options], limit)
        again = judge(done, done.output, self.formula)
        if not again.solved or again.status != UNSAT:
            return replace(outcome, fault=f"with --proof it gave {again.fault or again.status}")
        return replace(outcome, fault=_proof_fault(self._drat_trim(proof, limit)))

    def _drat_trim(self, proof: Path, timeout: float) -> Run:
        return run([self.programs["drat-trim"], self.cnf, proof, "-i"], timeout)


def _proof_fault(check: Run) -> str | None:
    """drat-trim's exit status means little; only its `s` line counts."""
    if "s VERIFIED" in check.output.splitlines():
        return None
    return f"drat-trim {'ran out of time on' if check.timed_out else 'did not verify'} its proof"
