"""The incremental solver. Pickles name this module and its class, so both must stay."""

import copy
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Self, SupportsIndex, Unpack

from proofsat_checker._interface import (
    END_OF_CLAUSE,
    Propagation,
    Record,
    Saved,
    ScopedDialogue,
    Search,
    Stats,
    Status,
    as_formula,
    from_packed,
    largest_var,
    pack_literals,
    restore,
    save,
    units,
    unpacked,
)

from ._arguments.limits import Limits
from ._arguments.options import OPTIONS, changed_options, refuse_false_words, resolve_options
from ._arguments.sources import Clauses, Literals
from ._errors import CertificationError, OptionError, TimeLimitError
from ._incremental.aside import LookingSession
from ._incremental.guard import Guard
from ._incremental.run import Run
from ._incremental.session import Session
from ._incremental.tracer import Tracer
from ._solve import solve
from ._solving.driver import Watch
from ._solving.job import open_second
from ._writing.output import Target, refuse_same_file, write_formula
from ._writing.proof_file import ProofFile, choose_format

if TYPE_CHECKING:
    from ._arguments.keywords import EngineOptions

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
    With `confirm`, that second checker must accept each refutation too, as in `solve`.
    Engine options go in `options` or as keywords.
    """

    def __init__(
        self,
        clauses: Clauses = (),
        *,
        proof: Target | None = None,
        proof_format: str | None = None,
        certify: bool = True,
        confirm: str | None = None,
        tracer: Tracer | None = None,
        options: Mapping[str, int] | None = None,
        **named_options: "Unpack[EngineOptions]",
    ) -> None:
        refuse_false_words(certify=certify)
        settings = resolve_options({**(options or {}), **named_options})
        proof_format = choose_format(proof, proof_format)
        if tracer is not None and not (hasattr(tracer, "add") and hasattr(tracer, "delete")):
            raise OptionError("a tracer needs the methods add(clause) and delete(clause)")
        formula = as_formula(clauses)
        record = Record(formula._literals, max(formula.max_var, formula.declared_vars))
        second = open_second(confirm, certify)
        proof_file = None if proof is None else ProofFile(proof, proof_format)
        self._set_up(ScopedDialogue(record, certify, second), settings, proof_file, tracer)

    def _set_up(
        self,
        dialogue: ScopedDialogue,
        options: Mapping[str, int],
        proof: ProofFile | None = None,
        tracer: Tracer | None = None,
    ) -> None:
        self._dialogue, self._record, self._options = dialogue, dialogue.record, options
        may_look = options["factor"] and (options["counting"] or options["parity"])
        if may_look and proof is None and tracer is None:
            self._session: Session = LookingSession(dialogue.offers(), options)
        else:
            self._session = Session(dialogue.offers(), options, proof, tracer)
        self._guard = Guard()
        self._limits = Limits()  # of the call that is running, or of the last one
        self._run: Run | None = None
        self._cleared = False  # no clause was added since the clauses were tried on their own

    # Clauses and variables

    @property
    def max_var(self) -> int:
        """The largest variable in any call so far, or in the header of a formula that was added."""
        return self._record.max_var

    def new_var(self) -> int:
        """A variable that has not been used."""
        with self._guard:
            return self._record.new_var()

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
            return self._record.activation_lit()

    def deactivate(self, lit: SupportsIndex) -> None:
        """Make an activation literal false for good, and free its clauses and their lemmas."""
        activation = _one_literal(lit)
        with self._guard:
            self._record.require_live(activation)
            self._session.expect_clauses()
            self._cleared &= activation not in self._record.entangled
            self._dialogue.deactivate(activation, self._session.may_retire)

    def set_phases(self, literals: Literals) -> None:
        """Whenever the search picks one of their variables, it tries these literals first."""
        preferred = pack_literals(literals)
        with self._guard:
            self._dialogue.prefer(preferred)

    # Queries

    def assume(self, *literals: SupportsIndex) -> None:
        """Hold these literals true in the next `solve`, `start` or `test`."""
        assumed = pack_literals(literals)
        with self._guard:
            self._dialogue.assume(assumed)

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
        shown = None if over is None else pack_literals(over)
        limits, twin = Limits(timeout), self.copy()

        def search(assumed: bytes) -> None:
            self._limits = Limits(limits.remaining())  # forgets an interrupt between two models
            twin._session.solve(assumed, self._limits)
            if limits.expired():
                raise TimeLimitError("models() ran out of time")

        assumed = twin._dialogue.begin_query(pack_literals(assumptions))
        return twin._dialogue.models(shown, assumed, search)

    # Answers

    def model(self) -> list[int]:
        """After SAT: one literal for each variable in use, in ascending order."""
        return self._dialogue.model()

    def value(self, lit: SupportsIndex) -> bool:
        """After SAT: whether the literal is true. A variable that is not in use is false."""
        return self._dialogue.value(_one_literal(lit))

    def why(self, *, minimal: bool = False, timeout: float | None = None) -> list[int]:
        """After UNSAT: assumptions that cannot hold with the clauses; none if the clauses cannot.

        With `minimal`, none of them can be dropped, which takes up to one solve for each, and
        raises `TimeLimitError` after `timeout` seconds.

        >>> solver = Solver([[-1, 3], [-2, 3], [-2, -3]])
        >>> solver.solve([1, 2]), solver.why(minimal=True)
        (<Status.UNSAT: 20>, [2])
        """
        refuse_false_words(minimal=minimal)
        dialogue = self._dialogue
        is_worth_a_look = not (self._cleared or self._guard.closed)
        if dialogue.last(Status.UNSAT, "why").failed and (minimal or is_worth_a_look):
            with self._guard:
                if minimal:
                    self._limits = Limits(timeout)
                    dialogue.blame_fewest(self._search_or_raise(self._limits))
                else:
                    self._limits = Limits(timeout, _CONFLICTS_TO_CLEAR_THE_CLAUSES)
                    dialogue.blame_clauses_alone(self._session.within(self._limits))
                self._cleared = True
        return list(dialogue.last(Status.UNSAT, "why").failed)

    @property
    def confirmed_by(self) -> tuple[str, ...]:
        """The name of the second checker, if the last answer is UNSAT and it accepted that too."""
        return () if (answer := self._dialogue.answer) is None else answer.confirmed_by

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
            return self._dialogue.test(self._session.propagate, self._session.engine)

    def untest(self) -> bool:
        """Close the innermost scope. Returns whether the rest conflicts by propagation."""
        with self._guard:
            return self._dialogue.untest(self._session.propagate)

    @contextmanager
    def scope(self, *literals: SupportsIndex) -> Iterator[Propagation]:
        """`assume` and `test` on entering; on leaving, the scope and any inside it are closed."""
        depth = len(self._dialogue.scopes)
        self.assume(*literals)
        propagation = self.test()
        try:
            yield propagation
        finally:
            self._dialogue.close_scopes(depth)

    def reasons(self, lit: SupportsIndex) -> list[int]:
        """The literals that implied `lit` in an open scope; none if assumed or always true."""
        return self._dialogue.causes_of(_one_literal(lit))

    # Files and copies

    def write_dimacs(self, target: Target) -> None:
        """Write the clauses so far. One that was added `when=a` holds -a."""
        with self._guard:
            write_formula(from_packed(self._record.all_clauses()), target)

    def write_certificate(
        self, formula: Target, proof: Target, *, proof_format: str | None = None
    ) -> None:
        """After UNSAT: write the clauses with the failed assumptions as units, and a refutation.

        The proof is derived anew and checked, so it is of this answer alone.
        """
        failed = self._dialogue.last(Status.UNSAT, "write_certificate").failed
        proof_format = choose_format(proof, proof_format)
        with self._guard:
            query = from_packed(self._record.all_clauses() + units(failed))
            write_formula(query, formula)
            refuse_same_file(formula, proof)
            if solve(query, proof=proof, proof_format=proof_format, options=self._options):
                raise CertificationError("the UNSAT answer was wrong; please report this fault")

    def copy(self) -> Self:
        """An independent solver with the same clauses, scopes and options.

        It has no proof file, no tracer and no learnt clauses. A run must be paused first.
        """
        twin = copy.copy(self)
        twin._dialogue.inherit_answer(self._dialogue)
        return twin

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def __getstate__(self) -> Saved:
        if self._guard.closed or (self._run is not None and self._run._is_paused):
            return save(self._dialogue, changed_options(self._options))
        with self._guard:
            return save(self._dialogue, changed_options(self._options))

    def __setstate__(self, saved: Saved) -> None:
        dialogue = restore(saved, open_second(saved.get("confirm")))
        known = {name: value for name, value in saved["options"].items() if name in OPTIONS}
        self._set_up(dialogue, resolve_options(known))

    def close(self) -> None:
        """Stop a run, close the proof file if it was opened here, and take no more queries."""
        if (run := self._run) is not None:
            run.stop()
        if not self._guard.closed:
            with self._guard:
                self._guard.closed = True
                if (second := self._dialogue._second) is not None:
                    second.close()
                self._session.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def _add(self, clauses: bytes, max_var: int, when: SupportsIndex | None) -> None:
        activation = 0 if when is None else _one_literal(when)
        with self._guard:
            self._session.expect_clauses()
            self._dialogue.add(clauses, activation)
            self._record.note_largest(max_var)
            self._cleared &= bool(activation) and activation not in self._record.entangled

    def _query(self, assumptions: bytes, limits: Limits, watch: Watch | None) -> Status:
        with self._guard:
            return self._solve(self._begin_query(assumptions, limits), limits, watch)

    def _begin_query(self, assumptions: bytes, limits: Limits) -> bytes:
        """All that the query assumes."""
        self._limits = limits
        return self._dialogue.begin_query(assumptions)

    def _solve(self, assumed: bytes, limits: Limits, watch: Watch | None) -> Status:
        status = self._dialogue.query(assumed, self._session.within(limits, watch))
        self._cleared |= status is Status.SAT
        return status

    def _search_or_raise(self, limits: Limits) -> Search:
        """For a series of solves, each of which may be too short to look at the clock."""

        def search(assumptions: bytes) -> None:
            self._session.solve(assumptions, limits)
            if limits.expired():
                raise TimeLimitError("the time ran out, or the search was interrupted")

        return search

    def _consequences(self, assumptions: bytes) -> list[int] | None:
        """What propagation adds to the assumptions, or None after a conflict."""
        session = self._session
        with self._guard:
            return self._dialogue.consequences(
                assumptions, lambda assumed: session.propagate(assumed, False), session.engine
            )


def _one_literal(lit: SupportsIndex) -> int:
    return unpacked(pack_literals([lit]))[0]
