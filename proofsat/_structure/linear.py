"""Asks HiGHS whether linear constraints on variables from 0 to 1 have a solution.

If they have none, its dual ray gives multipliers under which they add up to a contradiction
(Farkas's lemma). HiGHS works in floating point and only proposes: the sum is made in integers.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from itertools import accumulate

from .constraints import Constraint

_LARGEST_MULTIPLIER = 1 << 20


class UnavailableError(Exception):
    """HiGHS cannot be imported, or has failed."""


@contextmanager
def _asking_highs() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        raise UnavailableError from error


class LinearProgram:
    """Rows can be added, and variables fixed and freed. Each run starts where the last ended."""

    def __init__(self) -> None:
        self._rows: list[Constraint] = []
        self._columns: dict[int, int] = {}  # by variable
        self._fixed: dict[int, int] = {}  # by variable: its true literal
        with _asking_highs():
            highspy = import_module("highspy")  # whose own annotations lack half of these calls
            self._highs, self._infinity = highspy.Highs(), highspy.kHighsInf
            for name, value in _SETTINGS.items():
                self._highs.setOptionValue(name, value)

    def add_rows(self, rows: Sequence[Constraint]) -> None:
        known, columns = len(self._columns), self._columns
        places = [columns.setdefault(var, len(columns)) for row in rows for var in row.coefficients]
        starts = [0, *accumulate(len(row.coefficients) for row in rows)][:-1]
        self._rows += rows
        with _asking_highs():
            if new := len(columns) - known:
                self._highs.addVars(new, [0.0] * new, [1.0] * new)
            if rows:
                lower, upper = [float(row.bound) for row in rows], [self._infinity] * len(rows)
                values = [float(c) for row in rows for c in row.coefficients.values()]
                self._highs.addRows(len(rows), lower, upper, len(places), starts, places, values)

    def fix(self, literals: Iterable[int]) -> None:
        """Make these true, and free all other variables."""
        fixed = {abs(lit): lit for lit in literals if abs(lit) in self._columns}
        changed = sorted(
            {var for var, _ in fixed.items() ^ self._fixed.items()}, key=self._columns.__getitem__
        )
        self._fixed = fixed
        if changed:
            lower = [float(fixed.get(var, 0) > 0) for var in changed]
            upper = [float(fixed.get(var, 0) >= 0) for var in changed]
            with _asking_highs():
                places = [self._columns[var] for var in changed]
                self._highs.changeColsBounds(len(changed), places, lower, upper)

    def is_feasible(self, iterations: int) -> bool | None:
        """None if so many more iterations do not tell."""
        with _asking_highs():
            self._highs.setOptionValue("simplex_iteration_limit", iterations)
            self._run()
            return _VERDICTS[self._highs.getModelStatus().name]

    def values(self) -> dict[int, float]:
        """If feasible: by variable."""
        with _asking_highs():
            return dict(zip(self._columns, self._highs.getSolution().col_value, strict=True))

    def multipliers(self) -> dict[int, int] | None:
        """If infeasible: by row, the smallest found that give a contradiction."""
        with suppress(Exception):
            ray = {i: abs(y) for i, y in enumerate(self._highs.getDualRay()[2].tolist()) if y}
            largest, scale = max(ray.values()), 1
            while scale <= _LARGEST_MULTIPLIER:
                rounded = {i: m for i, y in ray.items() if (m := round(scale * y / largest))}
                slack, losses = self._sum(rounded)
                if slack < sum(losses.values()):
                    return rounded
                scale += 1 + scale // 16
        return None

    def blamed(self, multipliers: Mapping[int, int]) -> list[int]:
        """Fixed literals that are enough for the contradiction. The later ones are spared first."""
        slack, losses = self._sum(multipliers)
        excess = sum(losses.values()) - slack
        for lit, loss in reversed(list(losses.items())):
            if loss < excess:
                excess -= losses.pop(lit)
        return list(losses)

    def _run(self) -> None:
        """HiGHS keeps one pool of threads for all its users, and refuses to run with another size.

        So ours is given up after each run, and one that the host program has made is used as it is.
        """
        if self._highs.run().name == "kError":
            self._highs.setOptionValue("threads", 0)
            self._highs.run()
            self._highs.setOptionValue("threads", _SETTINGS["threads"])
        else:
            self._highs.resetGlobalScheduler(True)

    def _sum(self, multipliers: Mapping[int, int]) -> tuple[int, dict[int, int]]:
        """Its slack, and how much of that each fixed literal takes."""
        total: dict[int, int] = {}
        for i, multiplier in multipliers.items():
            for var, coefficient in self._rows[i].coefficients.items():
                total[var] = total.get(var, 0) + multiplier * coefficient
        bound = sum(multiplier * self._rows[i].bound for i, multiplier in multipliers.items())
        fixed = self._fixed.items()
        losses = {lit: abs(total[var]) for var, lit in fixed if total.get(var, 0) * lit < 0}
        return Constraint(total, bound).slack, losses


# Presolve would leave no ray. One thread keeps a run repeatable, and a later fork safe.
_SETTINGS: dict[str, bool | int | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "threads": 1,
}
_VERDICTS = {"kOptimal": True, "kInfeasible": False, "kIterationLimit": None}
