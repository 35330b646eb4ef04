"""Finding cores, with a usable answer at every moment after the first refutation."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from math import inf

from proofsat_checker._interface import (
    Constraints,
    Core,
    Grower,
    TimeLimitError,
    all_cores,
    shown_minimal,
    smallest_core,
)

from ._native import Rotator
from .effort import Effort
from .shrink import Shrinker
from .shrink_counts import CountShrinker

_WORTH_TRIMMING_AGAIN = 0.95  # the share of the groups that the last round left
_TOO_FEW_TO_TRIM = 30


class Finder:
    def __init__(self, constraints: Constraints, effort: Effort) -> None:
        self._constraints = constraints
        self._effort = effort
        self._shrinker: Shrinker | CountShrinker | None = None
        self.best: Core[Hashable] | None = None  # the smallest so far

    def describe(self) -> str:
        if self._shrinker is not None:
            left, found = len(self._shrinker.candidates), len(self._shrinker.witnesses)
            return f"{left:,} candidates left, {found:,} members found"
        return "solving" if self.best is None else f"{len(self.best._groups):,} candidates left"

    def at_best(
        self,
        find: Callable[[], Core[Hashable] | None],
        endings: tuple[type[BaseException], ...] = (TimeLimitError,),
    ) -> Core[Hashable] | None:
        """After any of `endings`, the best core so far will do."""
        try:
            return find()
        except endings:
            if self.best is None:
                raise TimeLimitError("stopped before any core was known") from None
            return self.best

    def quick(self) -> Core[Hashable] | None:
        core = self._trim(self._constraints.everything)
        if core and core._groups and self._constraints.sizes[0]:
            self._trim([])
        return self.best

    def minimal(
        self, groups: Sequence[int], preferred: Sequence[int] = ()
    ) -> Core[Hashable] | None:
        """A minimal core among `groups`, or None if they are satisfiable."""
        if self._constraints.rows:
            self._shrinker = CountShrinker(
                self._constraints, groups, preferred, self._effort, self._note
            )
            found = self._shrinker.run()
            self.best = None if found is None else shown_minimal(*found, self._effort.poll)
            return self.best
        liked, before = set(preferred), inf
        core = self._effort.trim(self._constraints, groups)
        while core:
            self._note(core)
            others = [group for group in core._groups if group not in liked]
            groups = [*preferred, *others]
            if len(others) <= _TOO_FEW_TO_TRIM or len(groups) >= _WORTH_TRIMMING_AGAIN * before:
                self._shrinker = Shrinker(core, groups, liked, self._effort, self._note)
                self.best = shown_minimal(*self._shrinker.run(), self._effort.poll)
                return self.best
            before, core = len(groups), self._effort.trim_again(self._constraints, groups)
        return None

    def smallest(self, known: Core[Hashable]) -> Core[Hashable]:
        return smallest_core(known, self._grower(), self._effort.connect, self._shrink)

    def all_cores(self) -> Iterator[Core[Hashable]]:
        yield from all_cores(self._grower(), self._effort.connect, self._shrink)

    def all_corrections(self) -> Iterator[list[Hashable]]:
        yield from map(self._constraints.names_of, self._grower().all_corrections())

    def _grower(self) -> Grower:
        return Grower(
            self._constraints,
            self._effort.connect,
            lambda clauses, sizes: Rotator(clauses, sizes).rotate,
        )

    def _shrink(self, groups: list[int]) -> Core[Hashable] | None:
        return Finder(self._constraints, self._effort).minimal(groups)

    def _trim(self, groups: Sequence[int]) -> Core[Hashable] | None:
        if core := self._effort.trim(self._constraints, groups):
            self._note(core)
        return core

    def _note(self, core: Core[Hashable]) -> None:
        if self.best is None or len(core._groups) < len(self.best._groups):
            self.best = core
