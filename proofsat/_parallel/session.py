"""One engine that goes from task to task, so that its lemmas carry over."""

import time
from collections.abc import Callable
from math import ceil

from proofsat_checker._interface import Status, packed

from .._engine import Engine
from .._searcher import STOPPED, STRIDE, Callback, Searcher
from .._structure.one_shot import OneShot
from .cover import Cube
from .messages import Part, Task
from .proof_sinks import ProofSink

_REDUCTIONS_SOONER = 8  # times, in a cube: most lemmas are of use in one only, and slow the next
_ANY_VARIABLE = 2**31


class Session:
    def __init__(self, name: str, engine: Engine, sink: ProofSink) -> None:
        self.name = name
        self._engine = engine
        self._searcher: Searcher = engine
        self._sink = sink
        self._last_variable = _ANY_VARIABLE  # that other engines have too
        self._parts = 0
        self._last_heard = -1  # the first number of the latest batch that was taken
        self._reported: dict[str, int] = {}  # of the counters

    def attempt(self, task: Task, go_on: Callback = lambda: True) -> list[Part]:
        """Work for the task's time: on the whole query, or depth first from its cube."""
        terms = task.terms
        end, deadline = time.thread_time() + terms.seconds, time.monotonic() + terms.most_seconds
        is_wanted = True

        def breathe() -> bool:
            nonlocal is_wanted
            self._sink.add_steps(self._searcher.take_steps())
            is_wanted = is_wanted and go_on() and time.monotonic() < deadline
            return is_wanted

        def has_time() -> bool:
            return is_wanted and time.thread_time() < end and time.monotonic() < deadline

        self._hear(task)
        first_id, conflicts = self._engine.next_id(), self._conflicts()
        parts, waiting = list[Part](), [task.cube]
        while True:
            cube = waiting.pop()
            if cube is None:
                part = self._part((), self._search(task, breathe, has_time))
            else:
                part = self._part(cube, *self._conquer(task, cube, breathe))
                waiting += [(*cube, lit) for lit in (-part.split, part.split) if lit]
            is_final = part.status is Status.SAT or (part.clause_id and not part.literals)
            spent = self._conflicts() - conflicts
            if is_final or not (
                waiting and has_time() and spent < terms.options["_slice_interval"]
            ):
                share = terms.share * (terms.cube_scale if task.cube else 1)
                room = int(share * spent) if spent and not is_final else None
                return [*parts, self._sent(part, first_id, room)]
            parts.append(self._sent(part, first_id, None))

    def _hear(self, task: Task) -> None:
        for batch in task.news:
            if batch.session != self.name and batch.first_number > self._last_heard:
                self._sink.add_steps(self._searcher.take_steps())
                self._sink.take_in(batch, self._engine)
                self._last_heard = batch.first_number
        if task.remaining is not None:
            self._engine.follow(task.remaining)
        scale = task.terms.cube_scale / _REDUCTIONS_SOONER if task.cube else 1
        self._engine.reduce_every(max(int(scale * task.terms.options["_reduce_interval"]), 1))

    def _search(self, task: Task, breathe: Callback, has_time: Callable[[], bool]) -> int:
        assumptions = packed(task.assumptions)
        for left in range(task.terms.options["_slice_interval"], 0, -STRIDE):
            outcome = self._solve(assumptions, min(left, STRIDE), breathe)
            if outcome != STOPPED or not has_time():
                break
        return outcome

    def _conquer(self, task: Task, cube: Cube, breathe: Callback) -> tuple[int, int]:
        assumptions = packed(task.assumptions + cube)
        conflicts = ceil(task.terms.cube_scale * task.terms.options["_cube_interval"])
        outcome, split = self._solve(assumptions, conflicts, breathe), 0
        if outcome == STOPPED:
            outcome, split = self._engine.split(assumptions, breathe, task.terms.cube_scale < 1)
            self._engine.raise_kept_error()
        return outcome, split

    def _solve(self, assumptions: bytes, conflicts: int, breathe: Callback) -> int:
        outcome = self._searcher.solve(assumptions, conflicts, breathe)
        self._searcher.raise_kept_error()
        return outcome

    def _conflicts(self) -> int:
        return self._searcher.counters()["conflicts"]

    def _part(self, cube: Cube, outcome: int, split: int = 0) -> Part:
        searcher, before = self._searcher, self._reported
        status = Status.UNKNOWN if outcome == STOPPED else Status(outcome)
        clause_id, literals = searcher.refutation() if status is Status.UNSAT else (0, b"")
        if status is Status.SAT:
            literals = searcher.model()
        self._reported = searcher.counters()
        counts = {k: n - before.get(k, 0) for k, n in self._reported.items() if n != before.get(k)}
        self._parts += 1
        number = self._parts - 1
        return Part(
            self.name, number, status, b"", literals, clause_id, split, counts, b"", 0, cube
        )

    def _sent(self, part: Part, first_id: int, room: int | None) -> Part:
        """With its evidence and, if there is room for any literals, the lemmas from this id on."""
        self._sink.add_steps(self._searcher.take_steps())
        if room is not None:
            lemmas = self._engine.export_lemmas(first_id, self._last_variable, room)
            part = part._replace(lemmas=lemmas)
        return self._sink.with_evidence(part)


class Lead(Session):
    """The search that was running before there were workers. It is given no cubes."""

    NAME = "solo"

    def __init__(self, solo: OneShot, sink: ProofSink) -> None:
        super().__init__(self.NAME, solo.engine, sink)
        self._searcher = solo
        self._last_variable = solo.engine.last_variable()
        self._removed = -1

    def first_part(self, room: int) -> Part:
        """Its work and its best lemmas so far."""
        return self._sent(self._part((), STOPPED), 0, room)

    def remaining_if_changed(self) -> bytes | None:
        removed = self._reported["eliminated"] + self._reported["substituted"]
        is_changed, self._removed = removed != self._removed, removed
        return self._engine.remaining_variables() if is_changed else None

    def _solve(self, assumptions: bytes, conflicts: int, breathe: Callback) -> int:
        return super()._solve(assumptions, self._conflicts() + conflicts, breathe)
