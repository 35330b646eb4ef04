"""The search for a cheapest relaxation, by the methods of RC2 (Ignatiev, Morgado and Marques-Silva,
2019). It only chooses the questions: the checker keeps the bound and the best solution.

Heavy costs are assumed false first, and lighter ones join whenever there is a model (Ansótegui et
al., 2012). The counts that a clash gives wait until then too (Berg and Järvisalo, 2017).

That finds good solutions only late. So when a question first proves hard, one is sought greedily
(Nadel, 2018), to have something to show after a timeout.
"""

from collections.abc import Callable, Hashable

from proofsat_checker._interface import (
    Constraints,
    Relaxation,
    Relaxer,
    RelaxerOffers,
    Status,
    TimeLimitError,
)

from .effort import Effort
from .exclusions import exclusive_sets, stated_clashes

_CONFLICTS_TO_MINIMIZE = 1000
_CONFLICTS_TO_EXHAUST = 10_000
_CONFLICTS_BEFORE_GREED = 5000
_CONFLICTS_TO_KEEP = 200
_MOST_GREEDY_QUESTIONS = 1000
_TRIES_AT_FIRST = 300  # to minimize. Each clash earns one more
_TRIES_PER_SUCCESS = 30
_STRATUM = 2  # the heaviest cost that joins, over the lightest
_LONG_QUESTION = 1000  # literals
_MANY_CLASHES = 100


def cheapest(
    constraints: Constraints, effort: Effort, report: Callable[[int], None] = lambda cost: None
) -> Relaxation[Hashable, object] | None:
    """None if the hard clauses clash. `report` is told the cost of each better solution.

    After a timeout or Ctrl-C, the best so far will do.
    """
    relaxer = Relaxer(constraints, effort.searches)
    try:
        _Descent(RelaxerOffers(relaxer), effort, report).run()
    except (TimeLimitError, KeyboardInterrupt):
        if relaxer.best is None:
            raise
    return relaxer.relaxation()


class _Descent:
    def __init__(
        self, relaxer: RelaxerOffers, effort: Effort, report: Callable[[int], None]
    ) -> None:
        self._relaxer = relaxer
        self._effort = effort
        self._report = report
        self._cost: int | None = None  # of the best solution
        self._tries = _TRIES_AT_FIRST
        self._stated: list[list[int]] | None = None

    def run(self) -> None:
        if self._clashes([]):
            return
        self._charge_exclusions()
        level = self._level_below(None)
        patience: int | None = _CONFLICTS_BEFORE_GREED
        clashes = 0  # since the last model
        while self._cost != self._relaxer.reached():
            stratum = [lit for lit, weight in self._relaxer.costs.items() if weight >= level]
            status = self._ask(stratum, None if self._effort.needs_structure else patience)
            if status is Status.UNSAT:
                self._minimize()
                self._relaxer.charge()
                clashes += 1
                if clashes == _MANY_CLASHES and len(stratum) >= _LONG_QUESTION:
                    self._charge_stated(level)
            elif status is Status.UNKNOWN:
                self._keep_greedily()
                patience = None
            else:
                clashes = 0
                self._relaxer.harden()
                counts = self._relaxer.add_counts()
                level = level if counts else self._level_below(level)
                self._exhaust(counts)

    def _clashes(self, costs: list[int], conflicts: int | None = None) -> bool:
        return self._ask(costs, conflicts) is Status.UNSAT

    def _ask(self, costs: list[int], conflicts: int | None) -> Status:
        """Can these be all false?"""
        status = self._relaxer.ask_without(costs, conflicts)
        if status is Status.UNKNOWN and conflicts is None:
            raise TimeLimitError("the time ran out")
        if (cost := self._relaxer.cost()) is not None and cost != self._cost:
            self._cost = cost
            self._report(cost)
        return status

    def _level_below(self, level: int | None) -> int:
        weights = self._relaxer.costs.values()
        heaviest = max((w for w in weights if level is None or w < level), default=0)
        return heaviest // _STRATUM + 1

    def _charge_exclusions(self) -> None:
        """Of each set, at most one is false. So each clashes with "all those before it"."""
        relaxer = self._relaxer
        for first, *others in exclusive_sets(self._relaxer, self._effort):
            for lit in others:
                if not self._clashes([first, lit], _CONFLICTS_TO_MINIMIZE):
                    break
                relaxer.charge()
                if not (counts := relaxer.add_counts()):
                    break
                first = counts[-1]

    def _charge_stated(self, level: int) -> None:
        """A long question for each of many clashes is quadratic. These need only short ones."""
        costs = self._relaxer.costs
        if self._stated is None:
            self._stated = stated_clashes(self._relaxer)
        for clause in self._stated:
            is_open = all(costs.get(lit, 0) >= level for lit in clause)
            if is_open and self._clashes(clause, _CONFLICTS_TO_MINIMIZE):
                self._relaxer.charge()

    def _keep_greedily(self) -> None:
        """Keep each group that is quickly seen to go with those kept so far, the heaviest first."""
        relaxer, weights = self._relaxer, self._relaxer.weights
        kept: list[int] = []
        broken, questions = relaxer.broken(), 0
        for group in sorted(relaxer.cost_literals, key=weights.__getitem__, reverse=True):
            kept.append(relaxer.cost_literals[group])
            if group in broken:
                questions += 1
                if questions > _MOST_GREEDY_QUESTIONS or self._effort.needs_structure:
                    return
                if self._ask(kept, _CONFLICTS_TO_KEEP) is Status.SAT:
                    broken = relaxer.broken()
                else:
                    kept.pop()

    def _minimize(self) -> None:
        """Try the last clash without each literal, the lightest first, while that has paid."""
        relaxer = self._relaxer
        self._tries += 1
        for lit in sorted(relaxer.clash(), key=relaxer.costs.__getitem__):
            if not self._tries or self._effort.needs_structure:
                return
            if len(clash := relaxer.clash()) > 1 and lit in clash:
                rest = [other for other in clash if other != lit]
                is_spare = self._clashes(rest, _CONFLICTS_TO_MINIMIZE)
                self._tries += _TRIES_PER_SUCCESS if is_spare else -1

    def _exhaust(self, counts: list[int]) -> None:
        """Raise each new count for as long as it clashes by itself. One model may clear all."""
        if len(counts) >= _MANY_CLASHES and self._ask(counts, _CONFLICTS_TO_MINIMIZE) is Status.SAT:
            return
        while counts and not self._effort.needs_structure:
            if self._clashes([counts.pop()], _CONFLICTS_TO_EXHAUST):
                self._relaxer.charge()
                counts += self._relaxer.add_counts()
