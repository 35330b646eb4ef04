"""One engine tries the formula first, so that an easy one needs no workers. Then they join it."""

import time
from collections.abc import Callable, Mapping
from typing import NamedTuple

from .._searcher import STOPPED, STRIDE, Callback, Searcher
from .._structure.one_shot import OneShot

_EARLY = 10  # a symmetry starts the search anew, so look for one after a tenth of the interval


class Handover(NamedTuple):
    solo: OneShot
    steps: bytes  # all that it has taken, if a checkpoint needs them
    formula: bytes | None  # its simplified clauses with their ids, unless a checkpoint is kept
    extent: int  # for `Engine.extend_model`
    goes_on: bool


class SoloFirst:
    """A `Searcher` that is first the one engine, if there is one, and then the team."""

    def __init__(
        self,
        solo: OneShot | None,
        options: Mapping[str, int],
        start_team: Callable[[Handover | None], Searcher],
        *,
        is_saved: bool,
        goes_on: bool,
    ) -> None:
        """With `goes_on`, the one engine stays at work, and may still look for structure then."""
        self._solo = solo
        self._searcher: Searcher | None = solo
        self._options = options
        self._start_team = start_team
        self._steps: list[bytes] | None = [] if is_saved and solo else None
        self._goes_on = goes_on
        self._finishes_looks = is_saved or not goes_on

    def add_clauses(self, literals: bytes) -> int:
        if self._solo is None:
            return 1
        first_id = self._solo.add_clauses(literals)
        if self._steps is not None:  # a resumed run starts from them
            self._solo.spare_clauses()
        return first_id

    def solve(self, assumptions: bytes, conflicts: int | None, callback: Callback) -> int:
        if (solo := self._solo) is not None:
            try:
                outcome = self._search_alone(solo, assumptions, conflicts, callback)
            finally:
                solo.wind_up()
            if outcome is not None:
                return outcome
            exported = (None, 0) if self._steps is not None else solo.engine.export_formula()
            if exported is None:
                return solo.solve(assumptions, conflicts, callback)
            if not callback():  # which also takes the last steps
                return STOPPED
            steps, self._steps, self._solo = b"".join(self._steps or ()), None, None
            self._searcher = self._start_team(
                Handover(solo, steps, exported[0], exported[1], self._goes_on)
            )
        self._searcher = self._searcher or self._start_team(None)
        return self._searcher.solve(assumptions, conflicts, callback)

    def raise_kept_error(self) -> None:
        if self._searcher is not None:
            self._searcher.raise_kept_error()

    def take_steps(self) -> bytes:
        steps = self._searcher.take_steps() if self._searcher else b""
        if self._steps is not None:
            self._steps.append(steps)
        return steps

    def model(self) -> bytes:
        return self._searcher.model() if self._searcher else b""

    def refutation(self) -> tuple[int, bytes]:
        return self._searcher.refutation() if self._searcher else (0, b"")

    def counters(self) -> dict[str, int]:
        return self._searcher.counters() if self._searcher else {}

    def _search_alone(
        self, solo: OneShot, assumptions: bytes, conflicts: int | None, callback: Callback
    ) -> int | None:
        """The outcome, or None once the formula is simplified and it is time for workers."""
        deadline = time.monotonic() + self._options["_solo_milliseconds"] / 1000
        interval, is_wanted = self._options["_solo_interval"], True

        def breathe() -> bool:
            nonlocal is_wanted
            is_wanted = False  # and stays so if the callback raises
            is_wanted = callback()
            return is_wanted

        while True:
            limit = solo.counters()["conflicts"] + min(STRIDE, interval)
            limit = limit if conflicts is None else min(limit, conflicts)
            outcome = solo.search(assumptions, limit, breathe)
            if outcome != STOPPED or not is_wanted or solo.counters()["conflicts"] == conflicts:
                return outcome
            done = solo.engine.counters()["conflicts"]
            if done >= interval or time.monotonic() > deadline:
                if not solo.looks.hurry(self._finishes_looks):
                    return None
            elif _EARLY * done >= interval:
                solo.looks.hurry(False)
