"""An engine that follows a changing set of clauses."""

from collections.abc import Mapping
from typing import cast

from proofsat_checker._interface import DialogueOffers, Status

from .._arguments.limits import Limits
from .._engine import Engine
from .._searcher import Callback
from .._solving.driver import Driver, Watch
from .._writing.proof_file import ProofFile
from .tracer import Tracer, TracerFeed

_WORTH_A_PURGE = 2048  # bytes of deactivated clauses


class Session(Driver):
    """Changes reach the engine at the next query."""

    def __init__(
        self,
        dialogue: DialogueOffers,
        options: Mapping[str, int],
        proof_file: ProofFile | None = None,
        tracer: Tracer | None = None,
    ) -> None:
        log_proof = dialogue.certify or proof_file is not None or tracer is not None
        super().__init__(dialogue, Engine(options, log_proof), proof_file)
        self.engine = cast(Engine, self._searcher)
        self._dialogue = dialogue
        self._feed = None if tracer is None else TracerFeed(tracer)
        self._eager = options["_self_check"]
        self._held_bytes = 0  # of the engine's clauses, deactivated ones too

    @property
    def may_retire(self) -> bool:
        """A variable that returns brings back its unit clause, which LRAT cannot number."""
        return self._proof_file is None or not self._proof_file.numbers_inputs

    def expect_clauses(self) -> None:
        """Raise if the proof cannot take any more."""
        if self._proof_file is not None:
            self._proof_file.expect_inputs()

    def solve(self, assumptions: bytes, limits: Limits, watch: Watch | None = None) -> None:
        self._purge_if_due()
        super().solve(assumptions, limits, watch)

    def propagate(self, assumptions: bytes, with_model: bool = True) -> None:
        def work(breathe: Callback) -> None:
            self._prepare()
            outcome = self.engine.propagate(assumptions, breathe)
            self._conclude(outcome if with_model or outcome != Status.SAT.value else 0)

        self._purge_if_due()
        self._run(work, Limits(), None)

    def close(self) -> None:
        if self._proof_file is not None:
            self._proof_file.close()

    def _prepare(self) -> None:
        dialogue = self._dialogue
        dialogue.hand_over(self._take_clauses)
        if phases := dialogue.take_phases():
            self.engine.prefer(phases)

    def _take_clauses(self, literals: bytes) -> int:
        self._held_bytes += len(literals)
        return super()._take_clauses(literals)

    def _purge_if_due(self) -> None:
        """Free what deactivated clauses hold, once that is worth a pass over all the others."""
        due = 0 if self._eager else _WORTH_A_PURGE + self._held_bytes // 4
        if self._dialogue.dead_bytes() > due:
            self._run(self._purge, Limits(), None)

    def _purge(self, breathe: Callback) -> None:
        self._prepare()
        dialogue = self._dialogue
        self._conclude(self.engine.release(dialogue.dead_literals(), breathe))
        self._held_bytes -= dialogue.dead_bytes()
        dialogue.forget_deactivated()

    def _whole_model(self, model: bytes) -> bytes:
        return self._dialogue.whole_model(model)

    def _consume(self, steps: bytes) -> None:
        super()._consume(steps)
        if self._feed is not None:
            self._feed.queue(steps)

    def _tell_tracer(self) -> None:
        if self._feed is not None:
            self._feed.deliver()
