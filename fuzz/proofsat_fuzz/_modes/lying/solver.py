"""Random calls on one `Solver`, beside a record of what it was told. They go on after a refusal."""

import io
import pickle
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

import proofsat
from proofsat import Propagation, Solver, StateError, Status

from ..._faults import require
from ..._generators.builder import Clauses
from .one_shot import judge_proof
from .trial import FORMULA_VARIABLES, Trial
from .truth import (
    MOST_VARIABLES,
    follows,
    judge_enumeration,
    judge_failed,
    judge_model,
    judge_variables,
    propagated,
    rows_of,
    variables_of,
)

_MOST_MODELS = 12


def calls(trial: Trial) -> None:
    _make_calls(trial, _CALLS)


def scopes(trial: Trial) -> None:
    trial.plot.dwell_on("facts", "trail", "reason", "false_clause", "assumptions", "outcome")
    _make_calls(trial, {_User.add: 2, _User.test: 1, _User.untest: 1, _User.scope: 4})


def purges(trial: Trial) -> None:
    trial.plot.dwell_on("inputs", "model", "steps", "assumptions", "outcome")
    _make_calls(trial, {_User.add: 1, _User.activate: 1, _User.deactivate: 2, _User.solve: 3})


def _make_calls(trial: Trial, weights: "dict[Callable[[_User], None], float]") -> None:
    user, count = _User(trial), trial.rng.randint(2, 12)
    for call in trial.rng.choices(list(weights), list(weights.values()), k=count):
        with trial.refusable():
            call(user)
    with trial.refusable():
        user.solve()
    user.solver.close()
    with trial.refusable(), suppress(StateError):
        user.read_answer()


class _User:
    def __init__(self, trial: Trial) -> None:
        self.trial, self.rng = trial, trial.rng
        first = trial.rng.randint(0, len(trial.clauses))
        self.permanent, self.later = trial.clauses[:first], trial.clauses[first:]
        self.groups: dict[int, Clauses] = {}  # by live activation literal
        self.activations: set[int] = set()
        self.mentioned = variables_of(self.permanent)
        self.scopes: list[tuple[list[int], list[int]]] = []  # what each assumed and implied
        self.assumed: list[int] = []  # in the last query
        options = trial.options | {"_self_check": trial.chance(0.6)}  # which purges at once
        self.solver = Solver(self.permanent, options=options)

    @property
    def clauses(self) -> Clauses:
        return self.permanent + [clause for group in self.groups.values() for clause in group]

    def add(self) -> None:
        clauses, when = self._next_clauses(), self.rng.choice([None, *self.groups])
        self.solver.add_clauses(clauses, when=when)
        if when is None:
            self.permanent += clauses
        else:
            self.groups[when] += [[*clause, -when] for clause in clauses]

    def activate(self) -> None:
        while self.solver.max_var <= FORMULA_VARIABLES and self.trial.chance(0.9):
            self.solver.new_var()  # else later clauses may use the activation literal
        if self.solver.max_var < MOST_VARIABLES:
            lit, clauses = self.solver.activation_lit(), self._next_clauses()
            self.solver.add_clauses(clauses, when=lit)
            self.groups[lit] = [[*clause, -lit] for clause in clauses]
            self.activations.add(lit)
            self.mentioned.add(lit)

    def deactivate(self) -> None:
        if not self.groups:
            self.activate()
        if self.groups:
            self.solver.deactivate(lit := self.rng.choice(list(self.groups)))
            del self.groups[lit]
            self.permanent.append([-lit])

    def set_phases(self) -> None:
        self.solver.set_phases(self._literals())

    def copy(self) -> None:
        solver = self.solver
        self.solver = (
            solver.copy() if self.trial.chance(0.5) else pickle.loads(pickle.dumps(solver))
        )

    def solve(self) -> None:
        self._judge_status(self.solver.solve(self._begin_query()))

    def start(self) -> None:
        self._judge_status(self.solver.start(self._begin_query()).wait())

    def read_answer(self) -> None:
        """Whatever the solver still shows must be right, also after a refusal."""
        with suppress(StateError):
            self._judge_model()
        with suppress(StateError):
            self._judge_why()

    def models(self) -> None:
        over = self._literals() if self.trial.chance(0.6) else None
        assumed, clauses = self._literals(), self.clauses
        found = list(islice(self.solver.models(over, assumptions=assumed), _MOST_MODELS))
        least, most = variables_of(clauses) - self.activations, self.mentioned - self.activations
        if over is not None:
            least = most = variables_of([over])
        shown = variables_of(found)
        require(not found or least <= shown <= most, "models() are over the wrong variables")
        for model in found:
            judge_variables(model, shown, shown)
        rows = rows_of(clauses, self._held() + assumed)
        judge_enumeration(found, rows, len(found) < _MOST_MODELS)

    def test(self) -> None:
        self.solver.assume(*(assumed := self._begin_query()))
        propagation = self.solver.test()
        self.scopes.append((assumed, []))
        self._judge_propagation(propagation)

    def untest(self) -> None:
        if self.scopes:
            self.scopes.pop()
            self.assumed = self._held()
            if self.solver.untest():
                require(not rows_of(self.clauses, self.assumed), "untest() reports a false clash")

    def scope(self) -> None:
        with self.solver.scope(*(assumed := self._begin_query())) as propagation:
            self.scopes.append((assumed, []))
            try:
                self._judge_propagation(propagation)
            finally:
                self.scopes.pop()

    def _next_clauses(self) -> Clauses:
        count = self.rng.randint(1, 5)
        clauses, self.later = self.later[:count], self.later[count:]
        clauses = clauses or [self.trial.literals() or [1]]
        self.mentioned |= variables_of(clauses)
        return clauses

    def _literals(self) -> list[int]:
        lits = self.trial.literals()
        lits += [a for a in self.activations if self.trial.chance(0.6 if a in self.groups else 0.1)]
        self.mentioned |= variables_of([lits])
        return lits

    def _held(self) -> list[int]:
        return [lit for assumed, _ in self.scopes for lit in assumed]

    def _begin_query(self) -> list[int]:
        lits = self._literals()
        self.assumed = self._held() + lits
        return lits

    def _judge_status(self, status: Status | None) -> None:
        if status is Status.SAT:
            self._judge_model()
        elif status is Status.UNSAT:
            require(not rows_of(self.clauses, self.assumed), "said UNSAT of a satisfiable query")
            if self.trial.chance(0.5):
                self._judge_why()
            if self.trial.chance(0.1):
                self._judge_certificate()
        else:
            self.trial.judge_no_answer()

    def _judge_model(self) -> None:
        model, clauses = self.solver.model(), self.clauses
        judge_model(model, clauses, self.assumed)
        for var in self.rng.sample(range(1, MOST_VARIABLES + 2), 4):
            values = self.solver.value(var), self.solver.value(-var)
            require(values == (var in model, var not in model), "value() contradicts the model")
        judge_variables(model, variables_of(clauses) - self.activations, self.mentioned)

    def _judge_why(self) -> None:
        minimal = self.trial.chance(0.5)
        failed, clauses = self.solver.why(minimal=minimal), self.clauses
        judge_failed(failed, clauses, self.assumed)
        for spare in failed if minimal else ():
            require(rows_of(clauses, set(failed) - {spare}), "why(minimal=True) is not minimal")

    def _judge_certificate(self) -> None:
        formula, proof = io.BytesIO(), io.BytesIO()
        self.solver.write_certificate(formula, proof)
        written = list(proofsat.read(io.BytesIO(formula.getvalue())))
        known = {frozenset(c) for c in [*self.clauses, *([lit] for lit in self.assumed)]}
        require(known.issuperset(map(frozenset, written)), "a certificate has a foreign clause")
        judge_proof(written, proof)

    def _judge_propagation(self, propagation: Propagation) -> None:
        status, lits = propagation
        if status is Status.UNSAT:
            self._judge_false_clause(lits)
        else:
            self._judge_implied(lits)
        if status is not Status.UNKNOWN:
            self._judge_status(status)

    def _judge_false_clause(self, clause: list[int]) -> None:
        rows = rows_of(self.clauses)
        require(follows(clause, rows), "the false clause does not follow from the clauses")
        lemmas = [lemma for lemma in self.trial.plot.lemmas if follows(lemma, rows)]
        true = propagated(self.clauses + lemmas, self.assumed)
        require(all(-lit in true for lit in clause), "the false clause is not false")

    def _judge_implied(self, lits: list[int]) -> None:
        true = {lit for assumed, implied in self.scopes for lit in assumed + implied}
        waiting = set(lits)
        for lit in lits:
            require(lit not in true, "an implied literal is not new")
            self._judge_reasons(lit, true, waiting)
            true.add(lit)
        self.scopes[-1][1].extend(lits)

    def _judge_reasons(self, lit: int, true: set[int], waiting: set[int]) -> None:
        """A scope that conflicts lists no literals, so a cause from there is judged here too."""
        rows, causes = rows_of(self.clauses), self.solver.reasons(lit)
        require(follows([lit, *(-cause for cause in causes)], rows), "reasons do not imply")
        for cause in causes:
            if cause not in true and not follows([cause], rows):
                require(cause not in waiting, "a reason does not hold before what it implies")
                self._judge_reasons(cause, true, waiting | {cause})


_CALLS: dict[Callable[[_User], None], float] = {
    _User.add: 4,
    _User.activate: 2,
    _User.deactivate: 2,
    _User.set_phases: 0.5,
    _User.copy: 1,
    _User.solve: 5,
    _User.start: 0.3,
    _User.read_answer: 1,
    _User.models: 1,
    _User.test: 2,
    _User.untest: 2,
    _User.scope: 2,
}
