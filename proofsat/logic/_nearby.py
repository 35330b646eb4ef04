"""Solutions that differ little from a known one. Each frees a variable for a few flips."""

from collections.abc import Callable, Iterator

from proofsat_checker._interface import LinearOffers, packed, unpacked

from .._counts import Walker
from .._counts.rows import fits, packed_rows

_FLIPS = 12


def nearby_solutions(
    offers: LinearOffers, steer: Callable[[bytes], object]
) -> Callable[[bytes, bytes], Iterator[bytes]]:
    """Each wanted literal is tried once. The engine is steered to those that are left."""
    seen: set[int] = set()
    is_first = True

    def nearby(model: bytes, wanted: bytes) -> Iterator[bytes]:
        nonlocal is_first
        if is_first and all(map(fits, rows := offers.rows_from(0))):
            walker = Walker(0)
            walker.add_rows(packed_rows(rows))
            walker.add_clauses(offers.clauses())
            walker.start(model)
            for lit in unpacked(wanted):
                if lit not in seen and (changes := walker.repair(lit, _FLIPS)):
                    seen.update(unpacked(changes))
                    yield changes
        is_first = False
        steer(packed(lit for lit in unpacked(wanted) if lit not in seen))

    return nearby
