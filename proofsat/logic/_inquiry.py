"""The questions about all rules together, with searches that keep what they have learnt."""

from collections.abc import Iterator, Mapping, Sequence

from proofsat_checker._interface import Expression, ProgressLine, Rules, Solution, Whole, packed

from .._arguments.limits import Limits
from .._cores.confirming import warn_unconfirmed
from .._portfolio.hybrid import Hybrid
from .._solving.job import open_second
from ._nearby import Neighbours


class Inquiry:
    """It follows the rules as they grow. After an exception it must be dropped."""

    def __init__(self, rules: Rules, options: Mapping[str, int], confirm: str | None) -> None:
        self._rules = rules
        self._whole = Whole(rules, open_second(confirm))
        self._confirm = confirm
        self._hybrid = Hybrid(self._whole.offers(), options)
        self._neighbours = Neighbours(self._whole.offers(), self._hybrid.steer)

    @property
    def unconfirmed(self) -> int:
        return self._whole.unconfirmed

    def can_follow(self, rules: Rules) -> bool:
        return rules is self._rules and self._whole.has_room()

    def solve(
        self, assumed: Sequence[Expression], hints: Sequence[int], limits: Limits, progress: bool
    ) -> Solution:
        self._hybrid.steer(packed(hints))
        with self._line(progress) as line:
            return self._whole.solve(assumed, self._hybrid.within(limits, False, line.update))

    def forced(
        self, among: list[int], assumed: Sequence[Expression], limits: Limits, progress: bool
    ) -> list[int] | None:
        with self._line(progress) as line:
            search = self._hybrid.within(limits, True, line.update)
            return self._whole.forced(among, assumed, search, self._neighbours.for_one_question())

    def solutions(
        self, over: Sequence[Expression], limits: Limits, progress: bool
    ) -> Iterator[Solution]:
        """No other question may follow. The line is cleared while the caller has a solution."""
        line = self._line(progress)
        listing = self._whole.solutions(over, self._hybrid.within(limits, True, line.update))

        def next_one() -> Solution | None:
            with line:
                solution = next(listing, None)
            if solution is None and self.unconfirmed:
                warn_unconfirmed(self._confirm)
            return solution

        return (solution for solution in iter(next_one, None))

    def _line(self, progress: bool) -> ProgressLine:
        turns, start = self._hybrid.turns, self._hybrid.turns.ticks
        return ProgressLine(lambda: f"{turns.ticks - start:,} ticks of work", progress)
