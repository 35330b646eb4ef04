"""Branching on the linear relaxation of the rules, with HiGHS.

Where the relaxation has no solution, its sum goes to the checker, which then knows a clause. Where
it has one, a fractional variable is rounded. Clauses of both branches are added up in turn, as in
conflict-directed backjumping, until one holds nothing but assumptions.
"""

from contextlib import suppress
from typing import NamedTuple

from proofsat_checker._interface import LinearOffers, Row, unpacked

from .._arguments.limits import Limits
from .._solving.driver import Watch
from .._structure.constraints import Constraint
from .._structure.linear import LinearProgram, UnavailableError

_ITERATIONS, _MOST_RUNS = 500, 200
_WHOLE = 1e-6


class _Nogood(NamedTuple):
    row: int
    true: set[int]  # these cannot all hold


class Brancher:
    def __init__(self, dialogue: LinearOffers) -> None:
        self._dialogue = dialogue
        self._program: LinearProgram | None = None
        self._numbers: list[int] = []  # by row of the program: the dialogue's
        self._seen = 0
        self._has_counts = self.has_summed = False
        self._has_failed = False

    def is_of_use(self) -> bool:
        rows = [] if self._has_counts else self._dialogue.rows_from(0)
        self._has_counts |= any(row.bound > 1 for row in rows)
        return self._has_counts and not self._has_failed

    def search(
        self, assumptions: bytes, nodes: int, limits: Limits, watch: Watch | None
    ) -> list[int] | None:
        """A solution of the rows; or no literals once the assumptions are refuted; or None."""
        if not self.is_of_use():
            return None
        try:
            program = self._program = self._program or LinearProgram()
            rows = self._dialogue.rows_from(self._seen)
            program.add_rows(list(map(_constraint, rows)))
            self._numbers += range(self._seen, self._seen + len(rows))
            self._seen += len(rows)
            fixed = [*self._dialogue.units(), *unpacked(assumptions)]
            return self._branch(program, fixed, nodes, limits, watch)
        except UnavailableError:
            self._has_failed = True
            return None

    def _branch(
        self,
        program: LinearProgram,
        fixed: list[int],
        nodes: int,
        limits: Limits,
        watch: Watch | None,
    ) -> list[int] | None:
        path: dict[int, _Nogood | None] = {}  # each decision, and what refuted its opposite
        for _ in range(nodes):
            if watch is not None:
                watch()
            program.fix([*fixed, *path])
            is_feasible = _run(program, limits)
            if is_feasible:
                values = program.values()
                if not (lit := self._choose(values)):
                    return [var if value > 0.5 else -var for var, value in values.items()]
                path[lit] = None
            elif is_feasible is None or (multipliers := program.multipliers()) is None:
                return None
            else:
                true = program.blamed(multipliers)
                in_dialogue = {self._numbers[row]: m for row, m in multipliers.items()}
                if not self._jump_back(path, self._offer(in_dialogue, set(true))):
                    return []
        return None

    def _choose(self, values: dict[int, float]) -> int:
        """Which rules to drop is decided first. Otherwise the highest value is rounded up."""
        open_ones = {var: value for var, value in values.items() if _WHOLE < value < 1 - _WHOLE}
        if selectors := [var for var in open_ones if var in self._dialogue.selectors]:
            return -min(selectors, key=open_ones.__getitem__)
        return max(open_ones, key=open_ones.__getitem__, default=0)

    def _jump_back(self, path: dict[int, _Nogood | None], nogood: _Nogood) -> bool:
        """Returns false if no decision is left to turn round."""
        while path:
            lit, other = path.popitem()
            if lit in nogood.true and other is None:
                path[-lit] = nogood
                return True
            if lit in nogood.true and other is not None:
                true = (nogood.true | other.true) - {lit, -lit}
                nogood = self._offer({nogood.row: 1, other.row: 1}, true)
        return False

    def _offer(self, multipliers: dict[int, int], true: set[int]) -> _Nogood:
        row = self._dialogue.offer_sum(multipliers, sorted(true))
        self._seen, self.has_summed = row + 1, True  # such clauses would only slow the program down
        return _Nogood(row, true)


def find_sum(rows: list[Row], limits: Limits) -> dict[int, int] | None:
    """Multipliers under which the rows contradict each other, if HiGHS finds any in time."""
    with suppress(UnavailableError):
        program = LinearProgram()
        program.add_rows(list(map(_constraint, rows)))
        if _run(program, limits) is False:
            return program.multipliers()
    return None


def _run(program: LinearProgram, limits: Limits) -> bool | None:
    for _ in range(_MOST_RUNS):
        if limits.expired():
            break
        if (is_feasible := program.is_feasible(_ITERATIONS)) is not None:
            return is_feasible
    return None


def _constraint(row: Row) -> Constraint:
    coefficients: dict[int, int] = {}
    for lit, weight in row.weights.items():
        coefficients[abs(lit)] = coefficients.get(abs(lit), 0) + (weight if lit > 0 else -weight)
    return Constraint(coefficients, row.bound - sum(w for lit, w in row.weights.items() if lit < 0))
