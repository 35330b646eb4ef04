"""Sequences of calls on one `Solver`, each judged against a plain record of what it was told.

A case's `calls` are a method's name and its arguments. A call that does not fit the state is
skipped, so any part of a sequence is a sequence, and can be reduced like a formula.
"""

import io
import pickle
from itertools import islice
from random import Random

import proofsat
from proofsat import Formula, Solver, Status

from .._case import Call, Case
from .._faults import FaultError, require
from .._generators.builder import Clauses, random_clause
from .._judges import Judges
from .._subjects import count_techniques

_WEIGHTS = {
    "add_clauses": 10, "solve": 22, "limited": 3, "why": 4, "assume": 3, "test": 7, "untest": 6,
    "activation_lit": 6, "add_when": 10, "deactivate": 6, "set_phases": 1, "copy": 1, "models": 1,
    "certificate": 1, "add_clause": 4,
}  # fmt: skip


def draw_calls(case: Case) -> list[Call]:
    """The case's clauses, dealt out among other calls."""
    rng = Random(case.seed)
    variables = sorted({abs(lit) for clause in case.clauses for lit in clause} | {1, 2})
    names = rng.choices(list(_WEIGHTS), list(_WEIGHTS.values()), k=rng.randint(4, 24))
    waiting = rng.sample(case.clauses, len(case.clauses))[: len(case.clauses) * 15 // 16]
    calls: list[Call] = []
    for name in ["add_clauses", "solve", *names]:
        lits = random_clause(rng, variables, rng.choice((0, 1, 1, 2, 3, 5)))
        if lits and rng.random() < 0.05:
            lits.append(rng.choice((lits[0], -lits[0])))
        picks = [rng.randrange(8) for _ in range(rng.choice((0, 1, 1, 2, 4)))]
        if name == "add_clauses":
            count = rng.randint(len(waiting) // 2, len(waiting))
            calls.append(Call(name, waiting[:count], []))
            del waiting[:count]
        else:
            calls.append(Call(name, [lits], picks))
    return calls


def examine(case: Case, judges: Judges) -> None:
    driver = _Driver(case, judges)
    for call in case.calls:
        driver.carry_out(call)
    driver.finish()


class _Driver:
    def __init__(self, case: Case, judges: Judges) -> None:
        self.judges = judges
        self.proof: io.BytesIO | None = io.BytesIO()
        self.proof_format = "lidrup" if case.seed % 2 else "drat"
        self.solver = Solver(proof=self.proof, proof_format=self.proof_format, options=case.options)
        used = [abs(lit) for call in case.calls for clause in call.clauses for lit in clause]
        self.solver.set_phases([max(used, default=1)])  # so that activation literals lie above
        self.clauses: Clauses = []
        self.activations: list[int] = []  # deactivated ones too
        self.live: set[int] = set()
        self.scopes: list[list[int]] = []
        self.pending: list[int] = []
        self.refuted: list[int] | None = None  # the assumptions, while the answer is UNSAT

    def carry_out(self, call: Call) -> None:
        lits = list(call.clauses[0]) if call.clauses else []
        picked = [
            self.activations[i % len(self.activations)] for i in call.picks if self.activations
        ]
        live = next((lit for lit in picked if lit in self.live), None)
        match call.name:
            case "add_clauses":
                self.add(call.clauses, None)
            case "add_clause" if lits:  # now and then it names an activation literal
                self.add([lits + picked[:1]], None)
            case "add_when" if live:
                self.add([lits], live)
            case "activation_lit":
                self.activations.append(self.solver.activation_lit())
                self.live.add(self.activations[-1])
            case "deactivate" if live:
                self.solver.deactivate(live)
                self.live.remove(live)
                self.clauses.append([-live])
                self.refuted = None
            case "assume":
                self.solver.assume(*lits)
                self.pending += lits
            case "solve" | "limited":
                self.solve(lits + picked, 1 if call.name == "limited" else None)
            case "why" if self.refuted is not None:
                self.minimal_why()
            case "certificate" if self.refuted is not None:
                self.certificate()
            case "test":
                self.test(lits + picked[:1])
            case "untest" if self.scopes:
                self.scopes.pop()
                self.refuted = None
                conflicts = self.solver.untest()
                require(
                    not conflicts or not self.truth(self.held()), "untest() saw a false conflict"
                )
            case "set_phases":
                self.solver.set_phases(lits)
            case "copy":
                self.finish()
                self.solver = (
                    pickle.loads(pickle.dumps(self.solver)) if picked else self.solver.copy()
                )
                self.proof = self.refuted = None
            case "models":
                self.models(sorted({abs(lit) for lit in lits[:3]}))

    def held(self) -> list[int]:
        return [lit for scope in self.scopes for lit in scope]

    def truth(self, assumptions: list[int]) -> bool:
        """From a solver that has no past, and none of the options under test."""
        self.judges.saw("fresh-solver")
        return bool(proofsat.solve(self.clauses + [[lit] for lit in assumptions]))

    def add(self, clauses: Clauses, when: int | None) -> None:
        self.solver.add_clauses(clauses, when=when)
        self.clauses += [[*clause, -when] for clause in clauses] if when else clauses
        self.refuted = None

    def solve(self, lits: list[int], conflicts: int | None) -> None:
        assumed, self.pending = self.held() + self.pending + lits, []
        status = self.solver.solve(lits, conflicts=conflicts, timeout=self.judges.subject.timeout)
        if status is Status.UNKNOWN and conflicts is None:
            raise FaultError("hang", "no answer in time")
        self.judge(status, assumed)

    def judge(self, status: Status, assumed: list[int]) -> None:
        self.judges.counts["answer:" + status.name] += 1
        self.refuted = assumed if status is Status.UNSAT else None
        if status is Status.SAT:
            model = self.solver.model()
            demands = self.clauses + [[lit] for lit in assumed]
            if fault := self.judges.model_fault(demands, model):
                raise fault
            require(model == sorted(model, key=abs), "a model is not in ascending order")
            require(all(map(self.solver.value, model[-3:])), "value() contradicts model()")
        elif status is Status.UNSAT:
            failed = self.solver.why()
            require(len(set(failed) & set(assumed)) == len(failed), "why() is not a plain subset")
            require(not self.truth(failed), "why() is satisfiable")

    def minimal_why(self) -> None:
        failed = self.solver.why(minimal=True)
        require(not self.truth(failed), "a minimal why() is satisfiable")
        for lit in failed:
            require(self.truth([x for x in failed if x != lit]), "a minimal why() can be smaller")

    def certificate(self) -> None:
        formula, proof = io.BytesIO(), io.BytesIO()
        self.solver.write_certificate(formula, proof)
        written = proofsat.read(io.BytesIO(formula.getvalue()), strict=True)
        allowed = self.clauses + [[lit] for lit in self.refuted or []]
        require(all(clause in allowed for clause in written), "a certificate has a foreign clause")
        self.judges.require_refutation(written, proof.getvalue())

    def test(self, lits: list[int]) -> None:
        self.solver.assume(*lits)
        self.scopes.append(self.pending + lits)
        self.pending = []
        status, literals = self.solver.test()
        consequences = [[-lit for lit in literals]] if status is Status.UNSAT else []
        if status is not Status.UNSAT:
            consequences = [[-lit, *self.solver.reasons(lit)] for lit in literals[-2:]]
        for negation in consequences:
            require(not self.truth(negation), "test() gave a clause that does not follow")
        self.judge(status, self.held())

    def models(self, over: list[int]) -> None:
        found = list(islice(self.solver.models(over), 9))
        rows = range(2 ** len(over))
        every = [[v if row >> i & 1 else -v for i, v in enumerate(over)] for row in rows]
        expected = [lits for lits in every if self.truth(self.held() + self.pending + lits)]
        require(sorted(found) == sorted(expected), "models() is wrong")

    def finish(self) -> None:
        """The proof of the whole run holds."""
        self.solve([], None)
        count_techniques(self.solver.stats, self.judges.counts)
        if self.proof is None:
            return
        formula, proof = Formula(self.clauses), self.proof.getvalue()
        if self.proof_format == "lidrup":
            self.judges.saw("lidrup-checker")
            verdict = proofsat.check(formula, proof)
            if not verdict:
                raise FaultError("bad-proof", "the LIDRUP proof fails", str(verdict.reason))
        elif self.refuted is not None and not self.solver.why(minimal=True):
            self.judges.require_refutation(formula, self.proof.getvalue())
        elif self.refuted is None:
            self.judges.require_valid_lemmas(formula, proof)
