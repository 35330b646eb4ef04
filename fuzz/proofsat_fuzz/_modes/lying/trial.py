"""What an entry point is tried with, and which ways of giving no result are right."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from random import Random

from proofsat import CertificationError, StateError, TimeLimitError

from ..._faults import require
from ..._generators.builder import Clauses, signed
from .liar import Plot

FORMULA_VARIABLES = 8


@dataclass
class Trial:
    clauses: Clauses
    options: dict[str, int]
    rng: Random
    plot: Plot
    refused: bool = False

    def literals(self, most: int = 3) -> list[int]:
        """They may repeat or clash, and one variable may be in no clause."""
        top = max((abs(lit) for clause in self.clauses for lit in clause), default=0) + 1
        count = self.rng.randint(0, most)
        return [signed(self.rng, self.rng.randint(1, top)) for _ in range(count)]

    def chance(self, share: float) -> bool:
        return self.rng.random() < share

    def judge_no_answer(self) -> None:
        require(self.plot.stopped, "there is no answer, though no search was stopped")

    def judge_refusal(self) -> None:
        require(self.plot.told, "an honest engine was refused")
        self.refused = True

    @contextmanager
    def refusable(self) -> Iterator[None]:
        try:
            yield
        except CertificationError:
            self.judge_refusal()
        except TimeLimitError:
            self.judge_no_answer()
        except StateError as error:  # of a damaged solver, or where UNKNOWN cannot be returned
            if not self.refused and not (self.plot.stopped and "UNKNOWN" in str(error)):
                raise
