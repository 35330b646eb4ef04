"""The questions of `proofsat.logic`, with a lying engine or a lying linear program."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import TypeVar

from proofsat._structure.linear import LinearProgram
from proofsat.logic import _branching, _problem
from proofsat_checker._interface import packed

from ..logic.questions import converse
from . import listings
from .liar import Plot, swapped
from .trial import Trial

_Said = TypeVar("_Said")


class LyingProgram(LinearProgram):
    def __init__(self, plot: Plot, topics: list[str]) -> None:
        super().__init__()
        self._plot, self._rng, self._topics = plot, plot.rng, topics

    def is_feasible(self, iterations: int) -> bool | None:
        truth = super().is_feasible(iterations)
        return self._say("verdict", truth, lambda: self._rng.choice((True, False, None)))

    def values(self) -> dict[int, float]:
        truth, pool = super().values(), (0, 0, 0, 1, 1, 1, 0.5, -7, float("nan"))
        return self._say("values", truth, lambda: {var: self._rng.choice(pool) for var in truth})

    def multipliers(self) -> dict[int, int] | None:
        def any_sum() -> dict[int, int] | None:
            rows = self._rng.choices(range(len(self._rows)), k=self._rng.randint(0, 3))
            return {row: self._rng.choice((-1, 0, 1, 1, 2)) for row in rows}

        return self._say("ray", super().multipliers(), any_sum)

    def blamed(self, multipliers: Mapping[int, int]) -> list[int]:
        truth = super().blamed(multipliers)
        return self._say("blame", truth, lambda: [lit for lit in truth if self._rng.random() < 0.5])

    def _say(self, topic: str, truth: _Said, lie: Callable[[], _Said]) -> _Said:
        said = lie() if topic in self._topics and self._rng.random() < 0.5 else truth
        if said != truth:
            self._plot.told.add("linear_program")
        return said


def problem(trial: Trial) -> None:
    converse(trial.clauses, trial.rng, trial.options, None)


def linear_program(trial: Trial) -> None:
    """The engine is honest, so that every refusal is of the program's lies."""
    trial.plot.keep_honest()
    topics = trial.rng.choices(("verdict", "values", "ray", "blame"), k=2)
    with swapped(_branching, "LinearProgram", partial(LyingProgram, trial.plot, topics)):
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
