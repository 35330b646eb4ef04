"""Proposes solutions, and cheaper ones, by local search on the rows themselves."""

from array import array
from collections.abc import Callable

from proofsat_checker._interface import Row

from . import Climber
from .program import Program
from .rows import packed_rows

_SLICE = 200_000  # ticks between polls
_SHORTEST_RUN, _RUN_A_BYTE, _RUN_A_TERM = 2_000_000, 4, 16  # ticks between restarts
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
        if (found := self._climb(climber, ticks, poll)) is None:
            return None
        if best is not None and self._shift and program.cost_of(found) >= program.cost_of(best):
            return None
        self._question = (found, assumptions) if program.costs else None
        return found

    def _climb(self, climber: Climber, ticks: int, poll: Callable[[], None]) -> bytes | None:
        end = self.ticks + ticks
        while True:
            poll()
            self.ticks += climber.climb(min(end - self.ticks, _SLICE))
            if self.ticks >= end or climber.is_done():
                break
        if (found := climber.take_solution()) is None:
            self.ticks = max(self.ticks, end)  # or a caller might ask forever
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


class FreshStarts(LocalSearch):
    """A climber cools, and then seldom leaves its valley. This one starts anew again and again.

    The lengths of its runs follow the Luby sequence, by Knuth's reluctant doubling.
    """

    def __init__(self, program: Program, seed: int) -> None:
        super().__init__(program, seed + 1)
        terms = sum(len(row.weights) for row in program.rows) + len(program.costs)
        self._unit = _SHORTEST_RUN + _RUN_A_BYTE * len(program.clauses) + _RUN_A_TERM * terms
        self._round = self._length = 1
        self._due = 0  # the ticks at the next start

    def improve(
        self, best: bytes | None, assumptions: bytes, ticks: int, poll: Callable[[], None]
    ) -> bytes | None:
        """It only compares with `best`. The assumptions must stay the same."""
        climber = self._climber = self._climber or self._set_up(poll)
        if self.ticks >= self._due:
            self.ticks += climber.aim(b"", assumptions, False) + climber.start_afresh()
            self._due = self.ticks + self._length * self._unit
            is_last = self._round & -self._round == self._length
            self._round += is_last
            self._length = 1 if is_last else 2 * self._length
        found = self._climb(climber, min(ticks, self._due - self.ticks), poll)
        cost_of = self._program.cost_of
        return found if found and (best is None or cost_of(found) < cost_of(best)) else None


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
