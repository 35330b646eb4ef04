"""The workers as one `Searcher`: setting them up, and passing on their answers."""

import math
import uuid
from collections.abc import Sequence

from proofsat_checker._interface import Formula, Notary, Status, packed

from .._engine import Keeper
from .._searcher import STOPPED, Callback
from .._solving.job import Job
from .checkpoint import Checkpoint
from .coordinator import Coordinator
from .cube_scale import cube_scale
from .messages import Terms
from .pool import Pool
from .proof_collectors import ProofCollector, SealCollector, StepMerger
from .proof_sinks import CheckingSink, ForwardingSink
from .run_state import RunState
from .session import Lead
from .solo_first import Handover

_LOCAL_SECONDS, _SECONDS, _MOST_SECONDS = 0.025, 1.0, 10.0  # of a task
_LITERALS_A_SECOND = 4_000_000  # of a formula: a task goes over all clauses once
_FIRST_LEMMAS = 200_000  # literals


class Team:
    """Each `solve` waits for the next query. Close it after use."""

    def __init__(
        self,
        formula: Formula,
        queries: Sequence[tuple[int, ...]],
        job: Job,
        pool: Pool,
        checkpoint: Checkpoint | None,
        notary: Notary | None,
        handover: Handover | None,
    ) -> None:
        """Without the judge's `notary`, the workers' steps go to the judge."""
        self.first_id = handover.solo.engine.next_id() if handover else len(formula) + 1
        self._handover = handover
        self._query = -1
        collector = SealCollector(notary) if notary else self._merger()
        self._state = RunState(collector, queries)
        simplified = handover.formula if handover else None
        clauses, seal = collector.share_formula(formula if simplified is None else simplified)
        is_near, size = pool.is_local and checkpoint is None, len(clauses) // 4
        terms = Terms(
            formula_key=uuid.uuid4().hex,
            options=dict(job.options),
            key=collector.key,
            seal=seal,
            log_proof=job.certify or job.proof is not None or checkpoint is not None,
            seconds=max(_LOCAL_SECONDS if is_near else _SECONDS, size / _LITERALS_A_SECOND),
            most_seconds=math.inf if pool.is_local else _MOST_SECONDS,
            share=job.options["_shared_literals"] / (1 if is_near else 2),
            cube_scale=cube_scale(handover.solo.engine, size, job.options) if handover else 1.0,
        )
        self._coordinator = Coordinator(self._state, terms, clauses, pool, checkpoint)
        if handover is not None:
            keeper = Keeper(job.options["_garbage_room"]) if checkpoint else None
            lead = Lead(handover.solo, CheckingSink(notary) if notary else ForwardingSink(keeper))
            part, goes_on = lead.first_part(_FIRST_LEMMAS), handover.goes_on
            self._coordinator.go_on_from(part, handover.steps, lead if goes_on else None)

    def add_clauses(self, literals: bytes) -> int:
        """The workers have them from the start."""
        return 1

    def solve(self, assumptions: bytes, conflicts: int | None, callback: Callback) -> int:
        def go_on() -> bool:
            return callback() and (conflicts is None or state.counts["conflicts"] < conflicts)

        state = self._state
        self._query += 1
        if not self._coordinator.settle(self._query, go_on):
            return STOPPED
        return Status.SAT.value if self._query in state.models else Status.UNSAT.value

    def raise_kept_error(self) -> None:
        """Errors in the callback pass straight through `solve`, so none is kept."""

    def take_steps(self) -> bytes:
        return self._state.collector.take_steps()

    def model(self) -> bytes:
        part, handover = self._state.models[self._query], self._handover
        if handover is None or handover.formula is None or part.session == Lead.NAME:
            return part.literals
        return handover.solo.engine.extend_model(part.literals, handover.extent)

    def refutation(self) -> tuple[int, bytes]:
        lemma = self._state.empty_clause or self._state.cover.refutations[self._query]
        return self._state.collector.final_id(lemma), packed(-lit for lit in lemma.lits)

    def counters(self) -> dict[str, int]:
        return {"cubes": 0, "splits": 0, **self._state.counts}

    def share_closed(self) -> float:
        queries = len(self._state.queries)
        return self._state.cover.share_closed(queries) + len(self._state.models) / queries

    def close(self) -> None:
        self._coordinator.close()

    def _merger(self) -> ProofCollector:
        merger = StepMerger(self.first_id)
        if self._handover is not None:
            merger.go_on_from(Lead.NAME)
        return merger
