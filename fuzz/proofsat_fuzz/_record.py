"""What a solver was told, in plain lists, and the judging of its answers by that."""

import io

import proofsat
from proofsat import Formula, Result, Solver, Status

from ._faults import FaultError, require
from ._generators.builder import Clauses
from ._judges import Judges
from ._subjects import decided


class Record:
    def __init__(self, judges: Judges) -> None:
        self.judges = judges
        self.clauses: Clauses = []
        self.scopes: list[list[int]] = []
        self.pending: list[int] = []
        self.refuted: list[int] | None = None  # the assumptions, while the answer is UNSAT

    def add(self, clauses: Clauses) -> None:
        self.clauses += clauses
        self.refuted = None

    def held(self) -> list[int]:
        return [lit for scope in self.scopes for lit in scope]

    def begin_query(self, lits: list[int]) -> list[int]:
        """All that the query assumes."""
        assumed, self.pending, self.refuted = self.held() + self.pending + lits, [], None
        return assumed

    def truth(self, assumptions: list[int]) -> bool:
        """From a solver that has no past, and none of the options under test."""
        self.judges.saw("fresh-solver")
        return bool(proofsat.solve(self._demands(assumptions), options={"symmetry": False}))

    def judge(self, solver: Solver, status: Status, assumed: list[int]) -> None:
        self.judges.counts["answer:" + status.name] += 1
        self.refuted = assumed if status is Status.UNSAT else None
        if status is Status.SAT:
            model = solver.model()
            self.judge_model(model, assumed)
            require(all(map(solver.value, model[-3:])), "value() contradicts model()")
        elif status is Status.UNSAT:
            self.judge_failed(solver.why(), assumed)

    def judge_result(self, result: Result, assumed: list[int]) -> None:
        if decided(result.status) is Status.SAT:
            self.judge_model(result.model or [], assumed)
        else:
            self.judge_failed(result.failed or [], assumed)

    def judge_model(self, model: list[int], assumed: list[int]) -> None:
        if fault := self.judges.model_fault(self._demands(assumed), model):
            raise fault
        require(model == sorted(model, key=abs), "a model is not in ascending order")

    def judge_failed(self, failed: list[int], assumed: list[int]) -> None:
        require(len(set(failed) & set(assumed)) == len(failed), "why() is not a plain subset")
        require(not self.truth(failed), "why() is satisfiable")

    def judge_minimal(self, failed: list[int]) -> None:
        require(not self.truth(failed), "a minimal why() is satisfiable")
        for lit in failed:
            require(self.truth([x for x in failed if x != lit]), "a minimal why() can be smaller")

    def judge_models(self, found: list[list[int]], over: list[int]) -> None:
        rows = range(2 ** len(over))
        every = [[v if row >> i & 1 else -v for i, v in enumerate(over)] for row in rows]
        expected = [lits for lits in every if self.truth(self.held() + self.pending + lits)]
        require(sorted(found) == sorted(expected), "models() is wrong")

    def judge_certificate(self, formula: bytes, proof: bytes) -> None:
        written = proofsat.read(io.BytesIO(formula), strict=True)
        allowed = self._demands(self.refuted or [])
        require(all(clause in allowed for clause in written), "a certificate has a foreign clause")
        self.judges.require_refutation(written, proof)

    def judge_dimacs(self, formula: bytes) -> None:
        """Only a clause that a unit clause satisfies may be left out."""
        written, told = (
            set(map(tuple, clauses))
            for clauses in (proofsat.read(io.BytesIO(formula), strict=True), self.clauses)
        )
        require(written <= told, "write_dimacs() wrote a foreign clause")
        for clause in told - written:
            require(any((lit,) in written for lit in clause), "write_dimacs() lost a clause")

    def judge_drat(self, proof: bytes, is_refuted: bool) -> None:
        judge = self.judges.require_refutation if is_refuted else self.judges.require_valid_lemmas
        judge(Formula(self.clauses), proof)

    def judge_lidrup(self, proof: bytes) -> None:
        self.judges.saw("lidrup-checker")
        verdict = proofsat.check(Formula(self.clauses), proof)
        if not verdict:
            raise FaultError("bad-proof", "the LIDRUP proof fails", str(verdict.reason))

    def _demands(self, assumptions: list[int]) -> Clauses:
        return self.clauses + [[lit] for lit in assumptions]
