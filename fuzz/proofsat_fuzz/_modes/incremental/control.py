"""Queries that run in the background or are disturbed. Any answer they give is judged as usual."""

from collections.abc import Callable
from typing import NamedTuple

from proofsat import Run, Solver, StateError, Status

from ..._faults import require, require_refusal
from ..._record import Record
from ..._subjects import decided
from .tripwire import TrippedError, Tripwire


class Query(NamedTuple):
    solver: Solver
    tracer: Tripwire
    record: Record
    lits: list[int]
    steps: int  # of the proof, before the disturbance

    def solve(self) -> Status:
        return self.solver.solve(self.lits, timeout=self.record.judges.subject.timeout)

    def start(self, action: str = "linger") -> Run:
        self.tracer.arm(self.steps, action)
        return self.solver.start(self.lits, timeout=self.record.judges.subject.timeout)

    def note(self, event: str, happened: bool) -> None:
        self.record.judges.counts["technique:" + event] += happened

    def may_be_cut(self, event: str, status: Status) -> Status:
        self.note(event, status is Status.UNKNOWN)
        return status


def _wait(query: Query) -> Status:
    return decided(query.start().wait())


def _poll(query: Query) -> Status:
    run = query.start()
    while (status := run.poll()) is None:
        run.wait(0.001)
    require(run.stop() is status, "stop() changed the answer of a run that had ended")
    return decided(status)


def _stop(query: Query) -> Status:
    return query.may_be_cut("stopped_run", query.start().stop())


def _interrupt_run(query: Query) -> Status:
    run = query.start()
    query.solver.interrupt()
    run.wait()
    return query.may_be_cut("interrupted_run", run.stop())


def _paused(query: Query) -> Run:
    """A paused run does no work and keeps its solver busy, but lets it be copied."""
    run = query.start()
    run.pause()
    is_paused = run.poll() is None
    query.note("paused_run", is_paused)
    if is_paused:
        work = run.stats.propagations
        require_refusal(query.solver.new_var, StateError, "a busy solver took a call")
        twin = query.solver.copy()
        query.record.judge(twin, twin.solve(query.lits), query.record.held() + query.lits)
        require(run.stats.propagations == work, "a paused run went on")
    return run


def _pause_and_resume(query: Query) -> Status:
    run = _paused(query)
    run.resume()
    return decided(run.wait())


def _pause_and_stop(query: Query) -> Status:
    return _paused(query).stop()


def _interrupt(query: Query) -> Status:
    query.tracer.arm(query.steps, "interrupt", query.solver.interrupt)
    return query.may_be_cut("interrupted_solve", query.solve())


def _interrupt_when_idle(query: Query) -> Status:
    query.solver.interrupt()
    status = query.solve()
    require(status is not Status.UNKNOWN, "an earlier interrupt() ended a solve")
    return status


def _time_out(query: Query) -> Status:
    return query.may_be_cut("timeout", query.solver.solve(query.lits, timeout=0))


def _raise_in_tracer(query: Query) -> Status:
    query.tracer.arm(query.steps, "raise")
    return _survive(query, query.solve)


def _raise_in_run(query: Query) -> Status:
    return _survive(query, lambda: query.start("raise").wait())


def _survive(query: Query, solve: Callable[[], Status | None]) -> Status:
    due = len(query.tracer.lines) + query.steps
    try:
        status = decided(solve())
    except TrippedError:
        status = Status.UNKNOWN
    tripped = len(query.tracer.lines) >= due
    require(tripped == (status is Status.UNKNOWN), "a tracer's exception was lost")
    return query.may_be_cut("tracer_error", status)


QUERIES: dict[str, Callable[[Query], Status]] = {
    "start_wait": _wait,
    "start_poll": _poll,
    "start_stop": _stop,
    "start_interrupt": _interrupt_run,
    "start_resume": _pause_and_resume,
    "start_pause_stop": _pause_and_stop,
    "start_raise": _raise_in_run,
    "interrupt": _interrupt,
    "interrupt_idle": _interrupt_when_idle,
    "timeout": _time_out,
    "raise": _raise_in_tracer,
}
