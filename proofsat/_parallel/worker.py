"""What runs on a worker. It keeps one engine from cube to cube, so that lemmas carry over."""

import threading
import time
import uuid
from typing import NamedTuple

from proofsat_checker._interface import Status, packed

from .._engine import Engine

_SECONDS_A_TASK = 3.0  # so that a stopped run soon frees a cluster
_FORMULAS_KEPT = 2
_REDUCTIONS_SOONER = 8  # times: most lemmas are of use in one cube only, and slow down the next

formulas: dict[str, bytes] = {}  # by key, the latest last
_local = threading.local()


class Batch(NamedTuple):
    """The lemmas that one part shared."""

    session: str
    first_number: int
    lemmas: bytes


class Task(NamedTuple):
    formula_key: str
    run_key: str  # a new one makes every worker start afresh
    options: dict[str, int]
    assumptions: tuple[int, ...]  # with the cube
    news: tuple[Batch, ...]


class Part(NamedTuple):
    """What a task gives. A session's parts make a proof only in their order."""

    session: str
    number: int
    status: Status
    steps: bytes
    literals: bytes  # the model, or the failed assumptions
    clause_id: int  # of the clause that forbids those
    split: int  # with UNKNOWN: the variable to split on, or 0 to try the same cube again
    counts: dict[str, int]  # the work of this task
    lemmas: bytes  # to share
    expired: int = 0  # set by the coordinator: no later part cites a shared lemma below this number


def remember(key: str, literals: bytes) -> None:
    formulas[key] = literals
    for old in list(formulas)[:-_FORMULAS_KEPT]:
        formulas.pop(old, None)


def work(task: Task, formula: bytes | None) -> Part | None:
    """Returns None if this worker needs to be sent the formula."""
    session: _Session | None = getattr(_local, "session", None)
    _local.session = None  # one that fails is not used again
    if session is None or session.run_key != task.run_key:
        formula = formulas.get(task.formula_key) if formula is None else formula
        if formula is None:
            return None
        remember(task.formula_key, formula)
        session = _Session(task, formula)
    part = session.attempt(task)
    _local.session = session
    return part


class _Session:
    def __init__(self, task: Task, formula: bytes) -> None:
        self.run_key = task.run_key
        self._name = uuid.uuid4().hex
        self._parts = 0
        self._last_heard = -1  # the first number of the latest batch that was taken
        interval = max(task.options["_reduce_interval"] // _REDUCTIONS_SOONER, 1)
        self._engine = Engine(task.options | {"_reduce_interval": interval}, True)
        self._engine.add_clauses(formula)

    def attempt(self, task: Task) -> Part:
        engine, assumptions = self._engine, packed(task.assumptions)
        before, deadline = engine.counters(), time.monotonic() + _SECONDS_A_TASK
        self._take_news(task.news)
        first_id = engine.next_id()
        pieces: list[bytes] = []

        def breathe() -> bool:
            pieces.append(engine.take_steps())
            return time.monotonic() < deadline

        outcome, split = engine.solve(assumptions, task.options["_cube_interval"], breathe), 0
        engine.raise_kept_error()
        if outcome == 1:
            outcome, split = engine.split(assumptions, breathe)
            engine.raise_kept_error()
        status = Status.UNKNOWN if outcome == 1 else Status(outcome)
        clause_id, literals = engine.refutation()
        if status is Status.SAT:
            literals = engine.model()
        steps = b"".join([*pieces, engine.take_steps()])
        counts = {name: count - before[name] for name, count in engine.counters().items()}
        self._parts += 1
        lemmas = engine.export_lemmas(first_id) if counts["conflicts"] else b""
        return Part(
            self._name, self._parts - 1, status, steps, literals, clause_id, split, counts, lemmas
        )

    def _take_news(self, news: tuple[Batch, ...]) -> None:
        for batch in news:
            if batch.session != self._name and batch.first_number > self._last_heard:
                self._engine.import_lemmas(batch.lemmas, batch.first_number)
                self._last_heard = batch.first_number
