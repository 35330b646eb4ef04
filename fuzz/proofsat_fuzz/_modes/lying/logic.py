"""The questions of `proofsat.logic`, with a lying engine or lying cutting planes."""

from array import array
from collections.abc import Iterator
from functools import partial

from proofsat._cutting import CuttingEngine
from proofsat._portfolio import cutting
from proofsat.logic import _problem
from proofsat_checker._interface import packed

from ..logic.questions import converse
from . import listings
from .liar import Plot, swapped
from .trial import Trial


class LyingCuts:
    """Has the calls of the engine of cutting planes."""

    def __init__(self, plot: Plot, topics: list[str]) -> None:
        self._real, self._plot, self._rng, self._topics = CuttingEngine(), plot, plot.rng, topics

    def __getattr__(self, name: str) -> object:
        return getattr(self._real, name)

    def add_rows(self, rows: bytes, is_pinned: bool) -> int:
        words = array("q", rows)
        if self._lies_about("rows"):
            words[-1] += 1
        return self._real.add_rows(words.tobytes(), is_pinned)

    def solve(self, ticks: int, pauses: bool = False) -> int:
        outcome = self._real.solve(ticks, pauses)
        return self._rng.choice((10, 20)) if self._lies_about("verdict") else outcome

    def take_steps(self) -> bytes:
        words = array("q", self._real.take_steps())
        if words and self._lies_about("steps"):
            words[self._rng.randrange(len(words))] = self._rng.choice(
                (-1, 0, 1, 2, 3, 2**61, 2**62)
            )
        return words.tobytes()

    def refutation(self) -> tuple[int, bytes]:
        row_id, failed = self._real.refutation()
        return (
            (self._rng.randint(0, 20), failed[4:])
            if self._lies_about("blame")
            else (row_id, failed)
        )

    def add_sum(self, rows: bytes, multipliers: bytes) -> bool:
        if self._lies_about("multipliers"):
            multipliers = array("d", [self._rng.random() for _ in rows[::4]]).tobytes()
        return self._real.add_sum(rows, multipliers)

    def _lies_about(self, topic: str) -> bool:
        if is_lie := topic in self._topics and self._rng.random() < 0.5:
            self._plot.told.add("cutting_planes")
        return is_lie


def problem(trial: Trial) -> None:
    converse(trial.clauses, trial.rng, trial.options, None)


def cutting_planes(trial: Trial) -> None:
    """The main engine is honest, so that every refusal is of these lies."""
    trial.plot.keep_honest()
    topics = trial.rng.choices(("rows", "verdict", "steps", "blame", "multipliers"), k=2)
    with swapped(cutting, "CuttingEngine", partial(LyingCuts, trial.plot, topics)):
        converse(trial.clauses, trial.rng, trial.options | {"_structure_wait": 0}, None)


def nearby(trial: Trial) -> None:
    """Any changes are proposed as solutions near a known one."""

    def propose(model: bytes, wanted: bytes) -> Iterator[bytes]:
        trial.plot.told.add("nearby")
        for _ in range(trial.rng.randint(0, 3)):
            yield packed(trial.literals())

    trial.plot.keep_honest()
    with swapped(_problem, "nearby_solutions", lambda *given: propose):
        listings.forced(trial)
        converse(trial.clauses, trial.rng, trial.options, None)
