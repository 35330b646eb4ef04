"""Finding one core, with a usable answer at every moment after the first refutation."""

from collections.abc import Hashable, Sequence

from .constraints import Constraints
from .core import Core, certify_minimal
from .selectors import Effort
from .shrink import Shrinker
from .trim import is_satisfiable, trim

_WORTH_TRIMMING_AGAIN = 0.95  # the share of the groups that the last round left
_TOO_FEW_TO_TRIM = 30


class Finder:
    def __init__(self, constraints: Constraints, effort: Effort) -> None:
        self._constraints = constraints
        self._effort = effort
        self._shrinker: Shrinker | None = None
        self.best: Core[Hashable] | None = None  # the smallest so far

    def describe(self) -> str:
        if self._shrinker is not None:
            left, found = len(self._shrinker.candidates), len(self._shrinker.needed)
            return f"{left:,} candidates left, {found:,} members found"
        return "solving" if self.best is None else f"{len(self.best._groups):,} candidates left"

    def quick(self) -> Core[Hashable] | None:
        groups = trim(self._constraints, self._constraints.everything, self._effort)
        if groups is not None:
            self._note(groups)
            hard = self._constraints.formula([])
            if groups and len(hard) and not is_satisfiable(hard, self._effort):
                self._note([])
        return self.best

    def minimal(
        self, groups: Sequence[int], preferred: Sequence[int] = ()
    ) -> Core[Hashable] | None:
        """A minimal core among `groups`, or None if they are satisfiable."""
        liked = set(preferred)
        others: list[int] = []
        while not others or len(others) > _TOO_FEW_TO_TRIM:
            used = trim(self._constraints, groups, self._effort)
            if used is None:
                return None
            self._note(used)
            others = [group for group in used if group not in liked]
            before, groups = len(groups), [*preferred, *others]
            if len(groups) >= _WORTH_TRIMMING_AGAIN * before:
                break
        self._shrinker = Shrinker(self._constraints, groups, liked, self._effort, self._note)
        witnesses = self._shrinker.run()
        certify_minimal(self._constraints, witnesses, self._effort)
        self.best = Core(self._constraints, [group for group, _ in witnesses], witnesses)
        return self.best

    def _note(self, groups: list[int]) -> None:
        if self.best is None or len(groups) < len(self.best._groups):
            self.best = Core(self._constraints, groups)
