"""Statistics of a solver's work."""

from collections.abc import Mapping
from typing import NoReturn


class Stats:
    """An immutable record of counts. Records can be added, subtracted and passed to `sum`.

    >>> import proofsat
    >>> solver = proofsat.Solver([[1, 2], [1, -2]])
    >>> before = solver.stats
    >>> _ = solver.solve([-1])
    >>> (solver.stats - before).solves
    1
    """

    solves: int
    seconds: float  # wall time inside those solves, checking included
    conflicts: int
    decisions: int
    propagations: int
    restarts: int
    lemmas: int  # clauses derived, by any technique
    deletions: int  # clauses deleted

    def __init__(self, _counts: Mapping[str, float] | None = None) -> None:
        # Counts that have no annotation above describe techniques, and may change with the engine.
        vars(self).update(dict.fromkeys(_PUBLIC, 0), **(_counts or {}))

    def as_dict(self) -> dict[str, float]:
        """The counts by name."""
        return {name: count for name, count in vars(self).items() if name in _PUBLIC + _OF_DPLL}

    def __add__(self, other: "Stats") -> "Stats":
        return self._plus(other, 1) if isinstance(other, Stats) else NotImplemented

    def __sub__(self, other: "Stats") -> "Stats":
        return self._plus(other, -1) if isinstance(other, Stats) else NotImplemented

    def __radd__(self, other: int) -> "Stats":
        return self if other == 0 else NotImplemented

    def __eq__(self, other: object) -> bool:
        return self.as_dict() == other.as_dict() if isinstance(other, Stats) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self.as_dict().values()))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("statistics cannot be changed")

    def __repr__(self) -> str:
        counts = ", ".join(f"{name}={value}" for name, value in self.as_dict().items())
        return f"Stats({counts})"

    def _plus(self, other: "Stats", sign: int) -> "Stats":
        mine, theirs = vars(self), vars(other)
        return Stats({key: mine.get(key, 0) + sign * theirs.get(key, 0) for key in mine | theirs})


_PUBLIC = tuple(Stats.__annotations__)
_OF_DPLL = ("free", "implied", "flipped", "backtracked")
