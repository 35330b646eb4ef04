"""Solutions that differ little from a known one. Each frees a variable for a few flips."""

from collections.abc import Callable, Iterator
from itertools import count

from proofsat_checker._interface import LinearOffers, packed, unpacked

from .._counts import Walker
from .._counts.rows import fits, packed_rows

_FLIPS, _FLIPS_WITH_COUNTS = 12, 150  # on clauses alone, a search is soon quicker than a walk


class Neighbours:
    """Its walker is kept for as long as the dialogue gains no clause or row."""

    def __init__(self, offers: LinearOffers, steer: Callable[[bytes], object]) -> None:
        self._offers, self._steer = offers, steer
        self._walker: Walker | None = None
        self._clauses: bytes | None = None  # that it has
        self._rows = 0

    def for_one_question(self) -> Callable[[bytes, bytes, bytes], Iterator[bytes]]:
        """Each wanted literal is tried from the first model and, with counts, the 2nd, 4th, 8th...

        The engine is steered to those that are left.
        """
        models = count(1)

        def nearby(model: bytes, wanted: bytes, assumptions: bytes) -> Iterator[bytes]:
            seen: set[int] = set()
            number = next(models)
            is_due = number == 1 or (self._rows and number.bit_count() == 1)
            if is_due and (walker := self._current_walker()):
                flips = _FLIPS_WITH_COUNTS if self._rows else _FLIPS
                walker.hold(assumptions)
                walker.start(model)
                for lit in unpacked(wanted):
                    if lit not in seen and (changes := walker.repair(lit, flips)):
                        seen.update(unpacked(changes))
                        yield changes
            self._steer(packed(lit for lit in unpacked(wanted) if lit not in seen))

        return nearby

    def _current_walker(self) -> Walker | None:
        """None if a weight is too large for one."""
        clauses = self._offers.clauses()
        if clauses != self._clauses or self._offers.rows_from(self._rows):
            rows = self._offers.rows_from(0)
            self._walker, self._clauses, self._rows = None, clauses, len(rows)
            if all(map(fits, rows)):
                self._walker = Walker(0)
                self._walker.add_rows(packed_rows(rows))
                self._walker.add_clauses(clauses)
        return self._walker
