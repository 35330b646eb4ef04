"""A checked engine that follows a changing `Problem`."""

from collections.abc import Container, Mapping

from .._arguments.limits import Limits
from .._engine import Engine
from .._solving.checked_engine import Answer, Callback, CheckedEngine, Watch
from .._solving.packed import packed, units, unpacked
from .._solving.status import Status
from .._writing.proof_file import ProofFile
from .problem import Problem
from .tracer import Tracer, TracerFeed

_WORTH_A_PURGE = 2048  # bytes of deactivated clauses


class Session(CheckedEngine):
    """Changes are queued, and reach the engine and the checker at the next query."""

    def __init__(
        self,
        problem: Problem,
        options: Mapping[str, int],
        certify: bool,
        proof_file: ProofFile | None = None,
        tracer: Tracer | None = None,
    ) -> None:
        self._engine = Engine(options, certify or proof_file is not None or tracer is not None)
        super().__init__(self._engine, certify, proof_file)
        self.problem = problem
        self._feed = None if tracer is None else TracerFeed(tracer)
        self._eager = options["_self_check"]
        self._new_clauses = bytearray(problem.live_clauses())
        self._new_phases = list(problem.phases.values())
        self._unreleased: list[int] = []  # deactivated since the last purge
        self._dead_bytes = 0  # of their clauses
        self._live_bytes = len(self._new_clauses)
        self._confirmed_units: set[int] = set()

    def add(self, clauses: bytes, activation: int = 0) -> None:
        """Add whole clauses, which already hold the negated activation literal if there is one."""
        self._queue(clauses)
        self.problem.add(clauses, activation)

    def mention(self, literals: bytes, in_clause: bool) -> None:
        """The user is about to use these literals."""
        if self._proof_file is not None and in_clause:
            self._proof_file.expect_inputs()
        if revived := self.problem.note_use(literals, in_clause):
            self._new_clauses += units(-var for var in revived)

    def deactivate(self, activation: int) -> None:
        self._queue(units([-activation]))
        numbered = self._proof_file is not None and self._proof_file.numbers_inputs
        self._dead_bytes += 8 + self.problem.deactivate(activation, may_retire=not numbered)
        self._unreleased.append(activation)

    def prefer(self, literals: bytes) -> None:
        self.mention(literals, False)
        self._new_phases += unpacked(literals)
        self.problem.phases.update((abs(lit), lit) for lit in unpacked(literals))

    def solve(self, assumptions: bytes, limits: Limits, watch: Watch | None = None) -> Answer:
        self._purge_if_due()
        return super().solve(assumptions, limits, watch)

    def propagate(self, assumptions: bytes) -> Answer:
        def work(breathe: Callback) -> Answer:
            self._prepare()
            return self._conclude(self._engine.propagate(assumptions, breathe), assumptions)

        self._purge_if_due()
        return self._run(work, Limits(), None)

    def implications(self, assumed: Container[int], known: Container[int]) -> dict[int, list[int]]:
        """After `propagate`: each literal that is neither assumed nor known, with its causes."""
        found: dict[int, list[int]] = {}
        true: set[int] = set()
        for lit in unpacked(self._engine.trail()):
            if lit in self._confirmed_units and lit not in assumed and lit not in known:
                found[lit] = []
            elif lit not in assumed and lit not in known:
                clause_id, clause = self._engine.reason(lit)
                found[lit] = [-other for other in unpacked(clause) if other != lit]
                self._certifier.confirm_reason(clause_id, lit, found[lit], true)
                if not found[lit]:
                    self._confirmed_units.add(lit)
            true.add(lit)
        return {lit: found[lit] for lit in found if not self.problem.is_retired(abs(lit))}

    def false_clause(self) -> list[int]:
        """After `propagate` gave UNSAT."""
        clause_id, clause = self._engine.false_clause()
        negations = packed(-lit for lit in unpacked(clause))
        self._certifier.confirm_refutation(clause_id, negations, negations)
        return unpacked(clause).tolist()

    def close(self) -> None:
        if self._proof_file is not None:
            self._proof_file.close()

    def _queue(self, clauses: bytes) -> None:
        if self._proof_file is not None:
            self._proof_file.expect_inputs()
        self._new_clauses += clauses
        self._live_bytes += len(clauses)

    def _prepare(self) -> None:
        if self._new_clauses:
            self.add_clauses(bytes(self._new_clauses))
            self._new_clauses = bytearray()
        if self._new_phases:
            is_retired = self.problem.is_retired
            self._engine.prefer(packed(x for x in self._new_phases if not is_retired(abs(x))))
            self._new_phases = []

    def _purge_if_due(self) -> None:
        """Free what deactivated clauses hold, once that is worth a pass over all the others."""
        due = 0 if self._eager else _WORTH_A_PURGE + self._live_bytes // 4
        if self._dead_bytes > due:
            self._run(self._purge, Limits(), None)

    def _purge(self, breathe: Callback) -> Answer:
        self._prepare()
        released = [-var for var in self._unreleased if self.problem.is_retired(var)]
        self._conclude(self._engine.release(packed(released), breathe), b"")
        live = self.problem.live_clauses()
        self._certifier.evaluate_models_on(live)
        self._confirmed_units.difference_update(released)
        self._unreleased, self._dead_bytes, self._live_bytes = [], 0, len(live)
        return Answer(Status.UNKNOWN)

    def _whole_model(self, model: bytes) -> bytes:
        return self.problem.whole_model(model)

    def _consume(self, steps: bytes) -> None:
        super()._consume(steps)
        if self._feed is not None:
            self._feed.queue(steps)

    def _tell_tracer(self) -> None:
        if self._feed is not None:
            self._feed.deliver()
