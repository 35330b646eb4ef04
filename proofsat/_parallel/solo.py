"""One engine tries the whole formula first. If workers must take over, they build on its work."""

import time
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from proofsat_checker._interface import Formula, Status, from_packed

from .._solving.driver import Callback, Searcher
from .._structure.beside import OneShot

if TYPE_CHECKING:  # an easy formula is solved before this is needed
    from .conquer import Conqueror

# Each worker must simplify the formula anew, so a formula beyond this size is split later.
_SMALL_FORMULA_BYTES = 40_000


class SoloFirst:
    """A `Searcher` for one query. Its proof keeps every input clause, for the workers' sake."""

    def __init__(
        self,
        solo: OneShot,
        options: Mapping[str, int],
        summon: Callable[[Formula], "Conqueror"],
        keep_steps: bool,
    ) -> None:
        """`keep_steps` is for a checkpoint, which must hold them too."""
        self._solo = solo
        self._searcher: Searcher = self._solo
        self._options = options
        self._summon = summon
        self._size = 0
        self._steps: list[bytes] | None = [] if keep_steps else None

    def add_clauses(self, literals: bytes) -> int:
        first_id = self._solo.add_clauses(literals)
        self._solo.spare_clauses()
        self._size += len(literals)
        return first_id

    def solve(self, assumptions: bytes, conflicts: int | None, callback: Callback) -> int:
        deadline = time.monotonic() + self._options["_solo_milliseconds"] / 1000
        budget = int(self._options["_solo_interval"] * max(self._size / _SMALL_FORMULA_BYTES, 1))
        is_wanted = True

        def is_patient() -> bool:
            return time.monotonic() < deadline and self.counters()["conflicts"] < budget

        def breathe() -> bool:
            nonlocal is_wanted
            is_wanted = False  # and stays so if the callback raises
            is_wanted = callback()
            return is_wanted

        most = budget if conflicts is None else min(budget, conflicts)
        outcome = self._solo.solve(assumptions, most, breathe, is_patient)
        if outcome != 1 or not is_wanted or self.counters()["conflicts"] == conflicts:
            return outcome
        if not callback():  # which also takes the last steps
            return outcome
        self._hand_over()
        return self._searcher.solve(assumptions, conflicts, callback)

    def raise_kept_error(self) -> None:
        self._searcher.raise_kept_error()

    def take_steps(self) -> bytes:
        steps = self._searcher.take_steps()
        if self._steps is not None:
            self._steps.append(steps)
        return steps

    def model(self) -> bytes:
        return self._searcher.model()

    def refutation(self) -> tuple[int, bytes]:
        return self._searcher.refutation()

    def counters(self) -> dict[str, int]:
        return self._searcher.counters()

    def _hand_over(self) -> None:
        from .worker import Part

        engine, steps = self._solo.engine, b"".join(self._steps or ())
        lemmas = engine.export_lemmas(0)
        part = Part("solo", 0, Status.UNKNOWN, steps, b"", 0, 0, self.counters(), lemmas)
        conqueror = self._summon(from_packed(self._solo.clauses))
        conqueror.go_on_from(part, engine.next_id(), self._solo.first_id)
        self._searcher, self._steps = conqueror, None
        del self._solo  # each worker has its own
