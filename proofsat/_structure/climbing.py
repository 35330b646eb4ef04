"""How much of a one-shot search's effort goes to local search.

It has a fair share while it is close to a model and still setting records. On most formulas
without a model it is soon down to a false clause or two and stays there, and on circuits it stays
far off for long. Either way its share falls. It is small at first too, as most searches are short.
"""

from proofsat_checker._interface import units, unpacked

from .._engine import Climber
from .query import Query

_TICKS_TO_START = 20_000  # and half a tick for each literal, at the share of a look
_PATIENCE = 4  # times the effort up to the last record, after which the share falls
_FAR = 100  # false clauses, which halve the share
_SHORT_SEARCH = 100_000_000  # ticks; until twice as many, the share is still rising
_MOST_SLOWED = 5


class Climbing:
    def __init__(self, query: Query) -> None:
        self._query = query
        self._clauses: bytes | None = query.clauses  # as given; None once they are seen to clash
        self._climber: Climber | None = None
        literals = len(query.clauses) // 4
        self._charged = query.options["_structure_wait"] * (_TICKS_TO_START + literals // 2)
        self._fewest = self._record_ticks = literals + 1

    def go_on(self) -> bytes | None:
        """Do what the search has paid for. Returns a model, if it has found one."""
        query, options = self._query, self._query.options
        if self._clauses is None or (credit := query.searched() - self._charged) < 0:
            return None
        if self._climber is None:
            self._climber = Climber(options["seed"])
            query.counts["walks"] += 1
            clauses = self._clauses + units(unpacked(query.assumptions))
            if not self._climber.load(clauses, query.engine.facts(0) + query.assumptions):
                self._clauses = self._climber = None
                return None
        climber, before = self._climber, self._climber.ticks()
        stalled = max(before / (_PATIENCE * self._record_ticks), 1)
        early = max(2 - query.searched() / _SHORT_SEARCH, 0)
        wait = options["_climb_wait"] * min(stalled + early + self._fewest / _FAR, _MOST_SLOWED)
        fewest = climber.climb(int(min(credit / wait, options["_breath_interval"])) + 1)
        self._charged += int(wait * (climber.ticks() - before))
        if fewest < self._fewest:
            self._fewest, self._record_ticks = fewest, max(climber.ticks(), 1)
        return climber.model() if fewest == 0 else None
