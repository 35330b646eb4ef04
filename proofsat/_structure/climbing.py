"""How much of a one-shot search's effort goes to local search.

It has a fair share while it is close to a model and still setting records. On most formulas
without a model it is soon down to a false clause or two and stays there, and on circuits it stays
far off for long. Either way its share falls.
"""

from collections.abc import Mapping

from proofsat_checker._interface import units, unpacked

from .._engine import Climber, Engine

_TICKS_TO_START = 20_000  # and half a tick for each literal, at the share of a look
_PATIENCE = 4  # times the effort up to the last record, after which the share falls
_FAR = 100  # false clauses, which halve the share
_MOST_SLOWED = 5


class Climbing:
    def __init__(self, options: Mapping[str, int], clauses: bytes) -> None:
        self.ticks = 0
        self._options = options
        self._clauses: bytes | None = clauses  # None once it is known to be hopeless
        self._climber: Climber | None = None
        self._charged = options["_structure_wait"] * (_TICKS_TO_START + len(clauses) // 8)
        self._fewest = self._record_ticks = len(clauses) // 4 + 1

    def follow(self, searched: int, engine: Engine, assumptions: bytes) -> bytes | None:
        """Do what so many ticks of search have paid for. Returns a model, if it has found one."""
        if self._clauses is None or searched < self._charged:
            return None
        if self._climber is None:
            self._climber = Climber(self._options["seed"])
            clauses = self._clauses + units(unpacked(assumptions))
            if not self._climber.load(clauses, engine.facts(0) + assumptions):
                self._clauses = self._climber = None
                return None
        stalled = max(self.ticks / (_PATIENCE * self._record_ticks), 1)
        wait = self._options["_climb_wait"] * min(stalled + self._fewest / _FAR, _MOST_SLOWED)
        allowed = min((searched - self._charged) / wait, self._options["_breath_interval"])
        fewest = self._climber.climb(int(allowed) + 1)
        self._charged += int(wait * (self._climber.ticks() - self.ticks))
        self.ticks = self._climber.ticks()
        if fewest < self._fewest:
            self._fewest, self._record_ticks = fewest, max(self.ticks, 1)
        return self._climber.model() if fewest == 0 else None
