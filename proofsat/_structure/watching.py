"""Noticing, at next to no cost, that the search has made XORs of nearly all its clauses."""

from collections.abc import Iterator

from .._engine import Engine

_NEARLY_ALL = 0.9  # in circuits of adders it is about a half


class TurnedParity:
    """The news of that; simplified.py acts on it."""


def watch_for_parity(engine: Engine) -> Iterator[TurnedParity | None]:
    """One step for each breath. It takes a sample once a round has eliminated variables."""
    sampled = eliminated = conflicts = 0
    while engine.next_id() < 2**31:  # as the id of a clause whose deletion is put off must be
        counts = engine.counters()
        if counts["eliminated"] == eliminated > sampled and counts["conflicts"] > conflicts:
            sampled = eliminated
            if engine.xor_share() >= _NEARLY_ALL:
                yield TurnedParity()
                return
        eliminated, conflicts = counts["eliminated"], counts["conflicts"]
        yield None
