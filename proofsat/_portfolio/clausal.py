"""The main engine, on the clauses and the encoded counts, for so many ticks at a time."""

from collections.abc import Mapping
from functools import cached_property

from proofsat_checker._interface import DialogueOffers

from .._arguments.limits import Limits
from .._incremental.session import Session
from .._solving.driver import Watch

SLOWNESS = 2  # a tick of the main engine, with the checking of its steps, in those of the others
_TICKS_A_QUESTION = 5000


class Clausal:
    def __init__(self, dialogue: DialogueOffers, options: Mapping[str, int]) -> None:
        self._dialogue, self._options = dialogue, options

    @cached_property
    def session(self) -> Session:
        return Session(self._dialogue, self._options)

    def run(self, assumptions: bytes, ticks: float, limits: Limits, watch: Watch | None) -> int:
        """Returns the ticks that it took. They are fewer if it has answered, or is stopped."""
        engine, turn = self.session.engine, Limits(None, limits.conflicts)
        start = engine.ticks()

        def end_turn_if_due() -> None:
            if watch is not None:
                watch()
            if limits.expired() or SLOWNESS * (engine.ticks() - start) >= ticks:
                turn.expire()

        self.session.solve(assumptions, turn, end_turn_if_due)
        return SLOWNESS * (engine.ticks() - start) + _TICKS_A_QUESTION + 3 * len(assumptions)
