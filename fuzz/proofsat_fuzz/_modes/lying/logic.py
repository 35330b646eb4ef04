"""The questions of `proofsat.logic`, with one of their methods lying."""

from array import array
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from proofsat._counts.local_search import LocalSearch
from proofsat._counts.neighbourhoods import Neighbourhoods
from proofsat._cutting import CuttingEngine
from proofsat._portfolio import cutting
from proofsat.logic._nearby import Neighbours
from proofsat_checker._interface import packed, unpacked

from ..logic import knapsacks
from ..logic.questions import converse
from . import cores, listings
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


def every_method(trial: Trial) -> None:
    """None of them waits for its first turn."""
    trial.options = trial.options | {"_structure_wait": 0}
    if trial.chance(0.2):
        cores.relaxation(trial)
    else:
        ask = knapsacks.converse if trial.chance(0.4) else converse
        ask(trial.clauses, trial.rng, trial.options, None)


def cutting_planes(trial: Trial) -> None:
    """The main engine is honest, so that every refusal is of these lies."""
    trial.plot.keep_honest()
    topics = trial.rng.choices(("rows", "verdict", "steps", "blame", "multipliers"), k=2)
    with swapped(cutting, "CuttingEngine", partial(LyingCuts, trial.plot, topics)):
        every_method(trial)


def proposers(trial: Trial) -> None:
    """What they propose has literals flipped, left out or repeated, or is made up."""
    rng, rate = trial.plot.rng, trial.rng.choice((0.2, 1))

    def lying(improve: Callable[..., bytes | None]) -> Callable[..., bytes | None]:
        def propose(proposer: object, best: bytes | None, *rest: object) -> bytes | None:
            model = improve(proposer, best, *rest)
            if rng.random() >= rate:
                return model
            trial.plot.told.add("proposers")
            lits = unpacked(model or best or packed(range(1, 20)))
            kept = [-lit if rng.random() < 0.1 else lit for lit in lits if rng.random() < 0.95]
            return packed([*kept, *trial.literals()])

        return propose

    trial.plot.keep_honest()
    with (
        swapped(LocalSearch, "improve", lying(LocalSearch.improve)),
        swapped(Neighbourhoods, "improve", lying(Neighbourhoods.improve)),
    ):
        every_method(trial)


def linear_program(trial: Trial) -> None:
    """It has a wrong verdict, cost, values or multipliers. None of that is worth a refusal."""
    from proofsat._portfolio import simplex  # which loads NumPy

    rng, rate = trial.plot.rng, trial.rng.choice((0.1, 0.5))

    def bent(numbers: Iterable[float]) -> list[float]:
        return [rng.choice((0, 0.5, 1, 3 * n)) if rng.random() < rate else n for n in numbers]

    def bent_sum(rows: list[int], multipliers: list[float]) -> tuple[list[int], list[float]]:
        return rows, bent(multipliers)

    class LyingSimplex(simplex.Simplex):
        def solve(self, ticks: int) -> bool | None:
            verdict = super().solve(ticks)
            return rng.choice((True, False, None)) if rng.random() < rate else verdict

        def ray(self) -> tuple[list[int], list[float]]:
            rows, multipliers = super().ray()
            return bent_sum(rows or self._rows, multipliers or [1.0] * len(self._rows))

        def solution(self) -> tuple[float, bytes, Callable[[], tuple[list[int], list[float]]]]:
            cost, values, duals = super().solution()
            shown = array("d", bent(array("d", values))).tobytes()
            return bent([cost + rng.random()])[0], shown, lambda: bent_sum(*duals())

    trial.plot.keep_honest()
    trial.options = trial.options | {"_branching": True}
    with swapped(simplex, "Simplex", LyingSimplex):
        every_method(trial)


def nearby(trial: Trial) -> None:
    """Any changes are proposed as solutions near a known one."""

    def propose(model: bytes, wanted: bytes, assumptions: bytes) -> Iterator[bytes]:
        trial.plot.told.add("nearby")
        for _ in range(trial.rng.randint(0, 3)):
            yield packed(trial.literals())

    trial.plot.keep_honest()
    with swapped(Neighbours, "for_one_question", lambda *given: propose):
        listings.forced(trial)
        converse(trial.clauses, trial.rng, trial.options, None)
