"""Making the calls of a case."""

import copy
import io
import pickle
from array import array
from contextlib import AbstractContextManager
from functools import partial
from itertools import islice

from proofsat import FormulaError, Propagation, Solver, StateError, Status

from ..._case import Call, Case
from ..._faults import require, require_refusal
from ..._generators.builder import Clauses
from ..._judges import Judges
from ..._record import Record
from ..._subjects import count_techniques, decided
from .control import QUERIES, Query
from .pysat_calls import try_pysat
from .tripwire import Tripwire


def examine(case: Case, judges: Judges) -> None:
    driver = _Driver(case, judges)
    for call in case.calls:
        driver.carry_out(call)
    driver.judge_the_proofs()
    driver.solver.close()
    require_refusal(driver.solver.solve, StateError, "a closed solver took a query")


class _Driver:
    def __init__(self, case: Case, judges: Judges) -> None:
        self.record = Record(judges)
        self.proof: io.BytesIO | None = io.BytesIO()
        self.proof_format = "lidrup" if case.seed % 2 else "drat"
        self.tracer = Tripwire() if any(call.name in QUERIES for call in case.calls) else None
        self.solver = Solver(
            proof=self.proof,
            proof_format=self.proof_format,
            tracer=self.tracer,
            options=case.options,
        )
        used = [abs(lit) for call in case.calls for clause in call.clauses for lit in clause]
        self.max_var = max(used, default=1)
        self.solver.set_phases([self.max_var])  # so that new variables lie above
        self.picks: list[int] = []  # new variables and activation literals, deactivated ones too
        self.live: set[int] = set()
        self.blocks: list[tuple[AbstractContextManager[Propagation], int]] = []  # and their depth

    def carry_out(self, call: Call) -> None:
        solver, record = self.solver, self.record
        lits = list(call.clauses[0]) if call.clauses else []
        picked = [self.picks[i % len(self.picks)] for i in call.picks if self.picks]
        live = next((lit for lit in picked if lit in self.live), None)
        match call.name:
            case "add_clauses":
                solver.add_clauses(call.clauses)
                record.add(call.clauses)
            case "add_buffer":
                solver.add_clauses(_flat(call.clauses))
                record.add(call.clauses)
            case "add_clause" if lits:  # now and then it names an activation literal
                solver.add_clause(lits + picked[:1])
                record.add([lits + picked[:1]])
            case "add_when" if live:
                solver.add_clause(lits, when=live)
                record.add([[*lits, -live]])
            case "new_var":
                self.take_new(solver.new_var())
            case "activation_lit":
                self.live.add(self.take_new(solver.activation_lit()))
            case "deactivate" if live:
                solver.deactivate(live)
                self.live.remove(live)
                record.add([[-live]])
            case "set_phases":
                solver.set_phases(lits)
            case "assume":
                solver.assume(*lits)
                record.pending += lits
            case "solve" | "limited":
                self.solve(lits + picked, 1 if call.name == "limited" else None)
            case name if name in QUERIES and self.tracer:
                query = Query(solver, self.tracer, record, lits + picked, 1 + sum(call.picks[:1]))
                assumed = record.begin_query(query.lits)
                status = QUERIES[name](query)
                self.tracer.disarm()
                record.judge(solver, status, assumed)
            case "test" | "scope":
                self.open_scope(lits + picked[:1], as_block=call.name == "scope")
            case "untest" if record.scopes:
                record.scopes.pop()
                record.refuted = None
                if solver.untest():
                    require(not record.truth(record.held()), "untest() saw a false conflict")
            case "leave" if self.blocks:
                self.leave_block()
            case "copy":
                self.go_on_with(pickle.loads(pickle.dumps(solver)) if picked else solver.copy())
            case "deepcopy":
                self.go_on_with(copy.deepcopy(solver))
            case _:
                self.look(call.name, lits)

    def look(self, name: str, lits: list[int]) -> None:
        """The calls that must change nothing."""
        solver, record = self.solver, self.record
        match name:
            case "why" if record.refuted is not None:
                record.judge_minimal(solver.why(minimal=True))
            case "certificate" if record.refuted is not None:
                formula, proof = io.BytesIO(), io.BytesIO()
                solver.write_certificate(formula, proof)
                record.judge_certificate(formula.getvalue(), proof.getvalue())
            case "write_dimacs":
                solver.write_dimacs(formula := io.BytesIO())
                record.judge_dimacs(formula.getvalue())
            case "models":
                over = sorted({abs(lit) for lit in lits[:3]})
                record.judge_models(list(islice(solver.models(over), 9)), over)
            case "misuse":
                bad_batch = partial(solver.add_clauses, [[], [*lits, 0, 1]])
                require_refusal(bad_batch, FormulaError, "a clause that holds 0 was taken")
                if record.refuted is not None:
                    require_refusal(solver.model, StateError, "there is a model after UNSAT")
                if not record.scopes:
                    require_refusal(solver.untest, StateError, "untest() needed no scope")
            case "pysat":
                try_pysat(record, lits)

    def take_new(self, var: int) -> int:
        require(var > self.max_var, "a new variable was in use")
        self.max_var = var
        self.picks.append(var)
        return var

    def solve(self, lits: list[int], conflicts: int | None) -> None:
        assumed, before = self.record.begin_query(lits), self.solver.stats
        timeout = self.record.judges.subject.timeout
        status = self.solver.solve(lits, conflicts=conflicts, timeout=timeout)
        require((self.solver.stats - before).solves == 1, "a solve was not counted once")
        self.record.judge(self.solver, status if conflicts else decided(status), assumed)

    def open_scope(self, lits: list[int], as_block: bool) -> None:
        solver, record = self.solver, self.record
        if as_block:
            block = solver.scope(*lits)
            self.blocks.append((block, len(record.scopes)))
            status, literals = block.__enter__()
        else:
            solver.assume(*lits)
            status, literals = solver.test()
        record.scopes.append(record.pending + lits)
        record.pending = []
        if status is Status.UNSAT:
            negations = [[-lit for lit in literals]]
        else:
            negations = [[-lit, *solver.reasons(lit)] for lit in literals[-2:]]
        for negation in negations:
            require(not record.truth(negation), "test() gave a clause that does not follow")
        record.judge(solver, status, record.held())

    def leave_block(self) -> None:
        block, depth = self.blocks.pop()
        block.__exit__(None, None, None)
        del self.record.scopes[depth:]

    def go_on_with(self, twin: Solver) -> None:
        """The copy keeps the scopes and pending assumptions that the original now uses up."""
        scopes, pending = list(self.record.scopes), self.record.pending
        self.judge_the_proofs()
        self.solver.add_clause([])
        self.record.scopes, self.record.pending = scopes, pending
        self.solver = twin
        self.proof = self.record.refuted = None

    def judge_the_proofs(self) -> None:
        record = self.record
        while self.blocks:
            self.leave_block()
        self.solve([], None)
        count_techniques(self.solver.stats, record.judges.counts)
        if self.proof is None:
            return
        is_refuted = record.refuted is not None and not self.solver.why(minimal=True)
        traced = None if self.tracer is None else "".join(self.tracer.lines).encode()
        if self.proof_format == "drat":
            require(traced in (None, self.proof.getvalue()), "the tracer missed part of the proof")
            record.judge_drat(self.proof.getvalue(), is_refuted)
        else:
            record.judge_lidrup(self.proof.getvalue())
            if traced is not None:
                record.judge_drat(traced, is_refuted)


def _flat(clauses: Clauses) -> "array[int]":
    return array("i", [lit for clause in clauses for lit in (*clause, 0)])
