"""Finds the clashes among a problem's rules, each with the assumptions that it needs."""

from collections.abc import Hashable, Iterator, Mapping

from proofsat_checker._interface import Core, ProgressLine, RuleGroups, TimeLimitError

from .._arguments.limits import Limits
from .._cores.confirming import get_confirmed
from .._cores.effort import Effort
from .._cores.find import Finder
from ._evidence import Explanation


class Explainer:
    def __init__(
        self, limits: Limits, options: Mapping[str, int], progress: bool, confirm: str | None
    ) -> None:
        self._confirm = confirm
        self._line = ProgressLine(str, progress)
        self._effort = Effort(limits, options, self._line.update)

    def one(self, groups: RuleGroups) -> Explanation | None:
        """After a timeout or Ctrl-C, the smallest so far will do."""
        with self._line:
            if (core := self._smallest_so_far(groups)) is None:
                return None
            explanation = Explanation(groups, core)
            if groups.assumed and core.minimal:
                explanation._narrow(self._smallest_if_any)
            endings = TimeLimitError, KeyboardInterrupt
            get_confirmed(explanation, self._confirm, self._effort, endings)
            return explanation

    def every(self, groups: RuleGroups) -> Iterator[Explanation]:
        count = 0
        self._line.describe = lambda: f"{count:,} found"
        with self._line:
            for core in Finder(groups, self._effort).all_cores():
                explanation, count = Explanation(groups, core), count + 1
                if groups.assumed:
                    explanation._narrow(lambda it: Finder(it, self._effort).minimal(it.everything))
                get_confirmed(explanation, self._confirm, self._effort, ())
                self._line.clear()
                yield explanation

    def _smallest_so_far(self, groups: RuleGroups) -> Core[Hashable] | None:
        finder = Finder(groups, self._effort)
        self._line.describe = finder.describe
        try:
            return finder.at_best(lambda: finder.minimal(groups.everything))
        except KeyboardInterrupt:
            self._effort.limits.expire()  # so that no second opinion is waited for
            if finder.best is None:
                raise
            return finder.best

    def _smallest_if_any(self, groups: RuleGroups) -> Core[Hashable] | None:
        try:
            return self._smallest_so_far(groups)
        except (TimeLimitError, KeyboardInterrupt):
            return None
