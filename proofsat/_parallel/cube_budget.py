"""How much of the work goes to cubes.

The size of their tree is estimated from how often a cube of each depth had to be split, much as in
Knuth (1975). They get work only while that is within a multiple of what the searches of the whole
formula have spent without an answer. So a hopeless tree costs a few probes, one more each time the
run has lasted twice as long.
"""

from collections import Counter
from math import sqrt

from proofsat_checker._interface import Status

from .messages import Part

_ENOUGH_LEAVES = 8


class CubeBudget:
    def __init__(self, trust: int, delay: int, scale: float = 1.0) -> None:
        """The first `delay` conflicts earn nothing, as cubes only slow a short run down.

        Cubes of a small `scale` are tried sooner. They are also allowed more conflicts, as those
        are cheaper and the first probes of a deeper tree overestimate it.
        """
        self._trust = trust / sqrt(scale)
        self._searched, self._conquered = 1 - round(scale * delay), 0  # conflicts
        self._visits, self._splits = Counter[int](), Counter[int]()  # by depth

    def note(self, part: Part, is_cube: bool) -> None:
        conflicts = part.counts.get("conflicts", 0)
        if not is_cube:
            self._searched += conflicts
            return
        self._conquered += conflicts
        if part.split or part.status is Status.UNSAT:
            self._visits[len(part.cube)] += 1
            self._splits[len(part.cube)] += part.split > 0

    def favours_cubes(self) -> bool:
        return max(self.estimate(), self._conquered) < self._trust * self._searched

    def is_sure(self) -> bool:
        """Whether enough cubes have closed to trust the estimate with the first search's core."""
        return self._visits.total() - self._splits.total() >= _ENOUGH_LEAVES

    def estimate(self) -> float:
        """The conflicts that all cubes will have taken. Below the deepest so far, none is split."""
        cubes = 1.0
        for depth in sorted(self._visits, reverse=True):
            cubes = min(1 + 2 * cubes * self._splits[depth] / self._visits[depth], 1e30)
        return cubes * self._conquered / max(self._visits.total(), 1)
