"""Proposes solutions, and cheaper ones, by local search on the rows themselves."""

from array import array
from collections.abc import Callable

from proofsat_checker._interface import Row

from . import Climber
from .program import Program
from .rows import packed_rows

_SLICE = 200_000  # ticks between polls
_BITS = 60  # of a sum in compiled code


class LocalSearch:
    def __init__(self, program: Program, seed: int) -> None:
        self.ticks = 0
        self.last_var = program.last_var  # no model or assumption may go beyond it
        self._program, self._seed = program, seed
        self._climber: Climber | None = None
        self._question: tuple[bytes | None, bytes] | None = None  # that the climber is working on
        self._shift = max(sum(map(abs, program.costs.values())).bit_length() - _BITS, 0)

    def improve(
        self, best: bytes | None, assumptions: bytes, ticks: int, poll: Callable[[], None]
    ) -> bytes | None:
        """A solution that costs less than `best`. Without costs, any solution near it."""
        program = self._program
        climber = self._climber = self._climber or self._set_up(poll)
        if (best, assumptions) != self._question:
            self.ticks += climber.aim(best or b"", assumptions, best is not None)
            self._question = best, assumptions
        end = self.ticks + ticks
        while True:
            poll()
            self.ticks += climber.climb(min(end - self.ticks, _SLICE))
            if self.ticks >= end or climber.is_done():
                break
        found = climber.take_solution()
        if found is None:
            self.ticks = max(self.ticks, end)  # or a caller might ask forever
            return None
        if best is not None and self._shift and program.cost_of(found) >= program.cost_of(best):
            return None
        self._question = (found, assumptions) if program.costs else None
        return found

    def _set_up(self, poll: Callable[[], None]) -> Climber:
        clauses, rows, costs, last_var = self._program
        climber = Climber(self._seed, last_var)
        for start in range(0, len(rows), 1000):
            poll()
            climber.add_rows(packed_rows(map(_narrowed, rows[start : start + 1000])))
        climber.add_clauses(clauses)
        scaled = (word for lit, cost in costs.items() for word in (lit, cost >> self._shift))
        climber.set_costs(array("q", scaled).tobytes())
        terms = sum(len(row.weights) for row in rows) + len(costs)
        self.ticks += len(clauses) // 2 + 8 * terms + 80 * len(rows)
        return climber


def _narrowed(row: Row) -> Row:
    """A row that fits in machine words and implies this one."""
    weights, bound, _ = row
    if bound <= 0:
        return Row({}, 0)
    if (sum(weights.values()) + bound).bit_length() <= _BITS:
        return row
    weights = {lit: min(weight, bound) for lit, weight in weights.items()}
    shift = max((sum(weights.values()) + bound).bit_length() - _BITS, 0)
    scaled_bound = -(-bound >> shift)
    return Row(
        {lit: scaled_bound if w == bound else w >> shift for lit, w in weights.items()},
        scaled_bound,
    )
