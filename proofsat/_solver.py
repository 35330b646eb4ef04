"""The incremental solver. Pickles name this module and its class, so both must stay."""

import copy
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Self, SupportsIndex

from proofsat_checker._interface import as_formula, from_packed, pack_literals

from ._arguments.limits import Limits
from ._arguments.options import resolve_options
from ._arguments.sources import Clauses, Literals
from ._errors import CertificationError, OptionError, StateError, TimeLimitError
from ._incremental.explain import minimal_failed
from ._incremental.guard import Guard
from ._incremental.problem import Problem
from ._incremental.run import Run
from ._incremental.saved import Restored, Saved, restore, save
from ._incremental.scopes import Propagation, Scope, Scopes
from ._incremental.session import Session
from ._incremental.tracer import Tracer
from ._solving.checked_engine import Answer, Watch
from ._solving.packed import END_OF_CLAUSE, largest_var, units, unpacked, with_literal
from ._solving.solve import solve
from ._solving.stats import Stats
from ._solving.status import Status
from ._writing.output import Target, refuse_same_file, write_formula
from ._writing.proof_file import ProofFile, choose_format

_CONFLICTS_TO_CLEAR_THE_CLAUSES = 2000


class Solver:
    """Solves a changing set of clauses any number of times, and checks every answer.

    >>> solver = Solver([[1, 2], [-1, 2]])
    >>> solver.add_clause([-2, 3])
    >>> solver.solve(), solver.value(3)
    (<Status.SAT: 10>, True)
    >>> solver.solve([-3, 4]), solver.why()
    (<Status.UNSAT: 20>, [-3])

    `proof` is a path or a file object that receives every lemma and deletion, in `proof_format`;
    so does `tracer`. `certify=False` skips the check of UNSAT answers; models are always checked.
    Engine options go in `options` or as keywords.
    """

    def __init__(
        self,
        clauses: Clauses = (),
        *,
        proof: Target | None = None,
        proof_format: str | None = None,
        certify: bool = True,
        tracer: Tracer | None = None,
        options: Mapping[str, int] | None = None,
        **named_options: int,
    ) -> None:
        settings = resolve_options({**(options or {}), **named_options})
        proof_format = choose_format(proof, proof_format)
        if tracer is not None and not (hasattr(tracer, "add") and hasattr(tracer, "delete")):
            raise OptionError("a tracer needs the methods add(clause) and delete(clause)")
        formula = as_formula(clauses)
        problem = Problem()
        problem.add(formula._literals)
        problem.max_var = max(formula.max_var, formula.declared_vars)
        proof_file = None if proof is None else ProofFile(proof, proof_format)
        self._set_up(Restored(problem, Scopes(), settings, certify), proof_file, tracer)

    def _set_up(self, state: Restored, proof: ProofFile | None, tracer: Tracer | None) -> None:
        self._problem, self._scopes, self._options, self._certify = state
        self._session = Session(self._problem, self._options, self._certify, proof, tracer)
        self._guard = Guard()
        self._limits = Limits()  # of the call that is running, or of the last one
        self._run: Run | None = None
        self._answer: Answer | None = None
        self._cleared = False  # no clause was added since the clauses were tried on their own

    # Clauses and variables

    @property
    def max_var(self) -> int:
        """The largest variable in any call so far, or in the header of a formula that was added."""
        return self._problem.max_var

    def new_var(self) -> int:
        """A variable that has not been used."""
        with self._guard:
            return self._problem.new_var()

    def add_clause(self, clause: Literals, *, when: SupportsIndex | None = None) -> None:
        """Add a clause: for good, or to hold `when` that activation literal is assumed."""
        literals = pack_literals(clause)
        self._add(literals + END_OF_CLAUSE, largest_var(literals), when)

    def add_clauses(self, clauses: Clauses, *, when: SupportsIndex | None = None) -> None:
        """Add many clauses, or a flat buffer in which each ends in 0. All are added or none."""
        formula = as_formula(clauses)
        self._add(formula._literals, max(formula.max_var, formula.declared_vars), when)

    def activation_lit(self) -> int:
        """A new variable that switches clauses on while it is assumed.

        >>> solver = Solver([[1]])
        >>> a = solver.activation_lit()
        >>> solver.add_clause([-1], when=a)
        >>> solver.solve([a]), solver.solve()
        (<Status.UNSAT: 20>, <Status.SAT: 10>)
        >>> solver.deactivate(a)
        """
        with self._guard:
            return self._problem.activation_lit()

    def deactivate(self, lit: SupportsIndex) -> None:
        """Make an activation literal false for good, and free its clauses and their lemmas."""
        activation = _one_literal(lit)
        with self._guard:
            self._problem.require_live(activation)
            self._cleared &= activation not in self._problem.entangled
            self._session.deactivate(activation)
            self._answer = None

    def set_phases(self, literals: Literals) -> None:
        """Whenever the search picks one of their variables, it tries these literals first."""
        preferred = pack_literals(literals)
        with self._guard:
            self._session.prefer(preferred)
            self._note_largest(preferred)

    # Queries

    def assume(self, *literals: SupportsIndex) -> None:
        """Hold these literals true in the next `solve`, `start` or `test`."""
        assumed = pack_literals(literals)
        with self._guard:
            self._scopes.pending += assumed
            self._note_largest(assumed)

    def solve(
        self,
        assumptions: Literals = (),
        *,
        timeout: float | None = None,
        conflicts: int | None = None,
    ) -> Status:
        """Solve with the assumptions held true. They and the limits hold for this call only.

        The answer is `UNKNOWN` if `timeout` seconds or `conflicts` conflicts were not enough.
        """
        return self._query(pack_literals(assumptions), Limits(timeout, conflicts), None)

    def start(
        self,
        assumptions: Literals = (),
        *,
        timeout: float | None = None,
        conflicts: int | None = None,
    ) -> Run:
        """As `solve`, on a background thread. The solver is busy until the run has ended."""
        limits, assumed = Limits(timeout, conflicts), pack_literals(assumptions)

        def work(watch: Watch) -> Status:
            try:
                return self._solve(assumed, limits, watch)
            finally:
                self._run = None
                self._guard.__exit__()

        self._guard.__enter__()
        try:
            assumed = self._begin_query(assumed, limits)
            run = self._run = Run(limits, lambda: self.stats)
            run._start(work)
        except Exception:
            self._run = None
            self._guard.__exit__()
            raise
        return run

    def interrupt(self) -> None:
        """From any thread: end the solve that is running with `UNKNOWN`. Otherwise do nothing."""
        self._limits.expire()

    def models(
        self,
        over: Literals | None = None,
        *,
        assumptions: Literals = (),
        timeout: float | None = None,
    ) -> Iterator[list[int]]:
        """Each different model of the variables `over`, found when it is asked for.

        By default those are all in use but activation literals. It works on a copy taken now, under
        the open scopes and the pending assumptions too. `timeout` counts from this call.

        >>> sorted(Solver([[1, 2], [2, 3]]).models(over=[1, 2]))
        [[-1, 2], [1, -2], [1, 2]]
        """
        shown = None if over is None else sorted(set(map(abs, unpacked(pack_literals(over)))))
        limits, twin = Limits(timeout), self.copy()
        assumed = twin._scopes.take_pending() + pack_literals(assumptions)
        twin.add_clauses([var, -var] for var in shown or ())  # puts each in use
        return self._enumerate(twin, assumed, shown, limits)

    # Answers

    def model(self) -> list[int]:
        """After SAT: one literal for each variable in use, in ascending order."""
        return unpacked(self._problem.whole_model(self._last(Status.SAT, "model").model)).tolist()

    def value(self, lit: SupportsIndex) -> bool:
        """After SAT: whether the literal is true. A variable that is not in use is false."""
        number = _one_literal(lit)
        model = memoryview(self._last(Status.SAT, "value").model).cast("i")
        place = bisect_left(model, abs(number), key=abs)
        is_true = place < len(model) and model[place] == abs(number)
        return (is_true and not self._problem.is_retired(abs(number))) == (number > 0)

    def why(self, *, minimal: bool = False, timeout: float | None = None) -> list[int]:
        """After UNSAT: assumptions that cannot hold with the clauses; none if the clauses cannot.

        With `minimal`, none of them can be dropped, which takes up to one solve for each, and
        raises `TimeLimitError` after `timeout` seconds.

        >>> solver = Solver([[-1, 3], [-2, 3], [-2, -3]])
        >>> solver.solve([1, 2]), solver.why(minimal=True)
        (<Status.UNSAT: 20>, [2])
        """
        failed = self._last(Status.UNSAT, "why").failed
        if failed and (minimal or not self._cleared) and not self._guard.closed:
            with self._guard:
                if minimal:
                    self._limits = Limits(timeout)
                    failed = minimal_failed(self._session, failed, self._limits)
                else:
                    self._limits = Limits(timeout, _CONFLICTS_TO_CLEAR_THE_CLAUSES)
                    if self._session.solve(b"", self._limits).status is Status.UNSAT:
                        failed = ()
                self._cleared = True
                self._answer = Answer(Status.UNSAT, failed=failed)
        return list(failed)

    @property
    def stats(self) -> Stats:
        """The work of all solves so far. It can be read from any thread at any time."""
        return self._session.stats

    # Scopes

    def test(self) -> Propagation:
        """Open a scope that holds the pending assumptions, and propagate without searching.

        >>> solver = Solver([[-1, -2, 3], [4, 5]])
        >>> solver.assume(1, 2)
        >>> solver.test().literals, sorted(solver.reasons(3)), solver.untest()
        ([3], [1, 2], False)
        """
        with self._guard:
            scope = Scope(self._scopes.pending, {})
            assumed = self._begin_query(b"", Limits())
            answer = self._session.propagate(assumed)
            known = self._scopes.implied()
            scope.causes.update(self._session.implications(set(unpacked(assumed)), known))
            self._scopes.open.append(scope)
            self._answer = answer
            if answer.status is Status.UNSAT:
                return Propagation(answer.status, self._session.false_clause())
            return Propagation(answer.status, list(scope.causes))

    def untest(self) -> bool:
        """Close the innermost scope. Returns whether the rest conflicts by propagation."""
        with self._guard:
            self._scopes.close_innermost()
            self._answer = None
            self._session.mention(held := self._scopes.held(), False)
            self._answer = self._session.propagate(held)
            return self._answer.status is Status.UNSAT

    @contextmanager
    def scope(self, *literals: SupportsIndex) -> Iterator[Propagation]:
        """`assume` and `test` on entering; on leaving, the scope and any inside it are closed."""
        depth = len(self._scopes.open)
        self.assume(*literals)
        propagation = self.test()
        try:
            yield propagation
        finally:
            del self._scopes.open[depth:]

    def reasons(self, lit: SupportsIndex) -> list[int]:
        """The literals that implied `lit` in an open scope; none if assumed or always true."""
        return self._scopes.causes_of(_one_literal(lit))

    # Files and copies

    def write_dimacs(self, target: Target) -> None:
        """Write the clauses so far. One that was added `when=a` holds -a."""
        with self._guard:
            write_formula(from_packed(self._problem.all_clauses()), target)

    def write_certificate(
        self, formula: Target, proof: Target, *, proof_format: str | None = None
    ) -> None:
        """After UNSAT: write the clauses with the failed assumptions as units, and a refutation.

        The proof is derived anew and checked, so it is of this answer alone.
        """
        failed = self._last(Status.UNSAT, "write_certificate").failed
        proof_format = choose_format(proof, proof_format)
        with self._guard:
            query = from_packed(self._problem.all_clauses() + units(failed))
            write_formula(query, formula)
            refuse_same_file(formula, proof)
            if solve(query, proof=proof, proof_format=proof_format, options=self._options):
                raise CertificationError("the UNSAT answer was wrong; please report this fault")

    def copy(self) -> Self:
        """An independent solver with the same clauses, scopes and options.

        It has no proof file, no tracer and no learnt clauses. A run must be paused first.
        """
        twin = copy.copy(self)
        twin._answer = self._answer
        return twin

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def __getstate__(self) -> Saved:
        if self._guard.closed or (self._run is not None and self._run._is_paused):
            return save(self._problem, self._scopes, self._options, self._certify)
        with self._guard:
            return save(self._problem, self._scopes, self._options, self._certify)

    def __setstate__(self, saved: Saved) -> None:
        self._set_up(restore(saved), None, None)

    def close(self) -> None:
        """Stop a run, close the proof file if it was opened here, and take no more queries."""
        if (run := self._run) is not None:
            run.stop()
        if not self._guard.closed:
            with self._guard:
                self._guard.closed = True
                self._session.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def _add(self, clauses: bytes, max_var: int, when: SupportsIndex | None) -> None:
        activation = 0 if when is None else _one_literal(when)
        with self._guard:
            if activation:
                self._problem.require_live(activation)
            self._session.mention(clauses, True)
            guarded = with_literal(clauses, -activation) if activation else clauses
            self._session.add(guarded, activation)
            self._problem.max_var = max(self._problem.max_var, max_var)
            self._answer = None
            self._cleared &= bool(activation) and activation not in self._problem.entangled

    def _note_largest(self, literals: bytes) -> None:
        self._problem.max_var = max(self._problem.max_var, largest_var(literals))

    def _query(self, assumptions: bytes, limits: Limits, watch: Watch | None) -> Status:
        with self._guard:
            return self._solve(self._begin_query(assumptions, limits), limits, watch)

    def _begin_query(self, assumptions: bytes, limits: Limits) -> bytes:
        """All that the query assumes."""
        self._limits, self._answer = limits, None
        self._note_largest(assumptions)
        assumed = self._scopes.held() + self._scopes.take_pending() + assumptions
        self._session.mention(assumed, False)
        return assumed

    def _solve(self, assumed: bytes, limits: Limits, watch: Watch | None) -> Status:
        answer = self._answer = self._session.solve(assumed, limits, watch)
        self._cleared |= answer.status is Status.SAT
        return answer.status

    def _enumerate(
        self, twin: "Solver", assumed: bytes, shown: list[int] | None, limits: Limits
    ) -> Iterator[list[int]]:
        while True:
            self._limits = Limits(limits.remaining())  # forgets an interrupt between two models
            status = twin._query(assumed, self._limits, None)
            if status is Status.UNKNOWN or limits.expired():
                raise TimeLimitError("models() ran out of time or was interrupted")
            if status is Status.UNSAT:
                return
            if shown is None:
                shown = [abs(x) for x in twin.model() if not twin._problem.is_activation(abs(x))]
            true = set(twin.model())
            model = [var if var in true else -var for var in shown]
            twin.add_clause([-lit for lit in model])
            yield model

    def _last(self, wanted: Status, call: str) -> Answer:
        answer = self._answer
        if answer is None:
            raise StateError(
                f"{call}() needs an answer for the current clauses; call solve() first"
            )
        if answer.status is not wanted:
            raise StateError(
                f"{call}() needs the answer {wanted.name}, but the last was {answer.status.name}; "
                "test what solve() returns first"
            )
        return answer


def _one_literal(lit: SupportsIndex) -> int:
    return unpacked(pack_literals([lit]))[0]
