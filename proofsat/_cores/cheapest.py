"""The search for a cheapest relaxation, by the methods of RC2 (Ignatiev, Morgado and Marques-Silva,
2019). It only chooses the questions: the checker keeps the bound and the best solution.

Heavy costs are assumed false first, and lighter ones join whenever there is a model (Ansótegui et
al., 2012). The counts that a clash gives wait until then too (Berg and Järvisalo, 2017).

That raises the bound, but finds good solutions only late. So between its questions, and within the
long ones, the methods of `Improving` have their turns.
"""

from collections.abc import Callable, Hashable
from contextlib import suppress
from copy import copy
from functools import partial
from itertools import count
from math import inf
from typing import TYPE_CHECKING

from proofsat_checker._interface import (
    Constraints,
    ProgressLine,
    Relaxation,
    Relaxer,
    RelaxerOffers,
    Status,
    TimeLimitError,
    packed,
)

from .._arguments.options import changed_options
from .._portfolio.hybrid import TICKS_A_CONFLICT, Hybrid
from .._portfolio.improving import Improving
from .._portfolio.turns import Seat, Turns
from .effort import Effort
from .evidence import Origin, dense_hints
from .exclusions import exclusive_sets, stated_clashes

if TYPE_CHECKING:
    from proofsat_checker._interface import Objective

_CONFLICTS_TO_MINIMIZE = 1000
_CONFLICTS_TO_EXHAUST = 10_000
_TRIES_AT_FIRST = 300  # to minimize. Each clash earns one more
_TRIES_PER_SUCCESS = 30
_SHARE_AHEAD, _SHARE_BEHIND = 2, 0.6  # of the cores: while the bound is theirs, and while not
_STRATUM = 2  # the heaviest cost that joins, over the lightest
_LONG_QUESTION = 1000  # literals
_MANY_CLASHES = 100


def cheapest(
    constraints: Constraints,
    effort: Effort,
    report: Callable[[int], None] = lambda cost: None,
    objective: "Objective | None" = None,
    progress: bool = False,
) -> Relaxation[Hashable, object] | None:
    """None if the hard clauses clash. `report` is told the cost of each better solution.

    After a timeout or Ctrl-C, the best so far will do. Evidence states the `objective`, if the
    constraints are its wishes.
    """
    relaxer, counted, polls = Relaxer(constraints), copy(effort), count()

    offers = RelaxerOffers(relaxer)
    base, sign = (0, 1) if objective is None else (objective.base, objective.sign)
    line = ProgressLine(partial(describe, offers, lambda cost: base + sign * cost), progress)

    def watch() -> None:
        next(polls)
        effort.watch()
        line.update()

    def report_on_a_clear_line(cost: int) -> None:
        line.clear()
        report(cost)

    counted.watch = watch
    try:
        with line:
            descend(offers, counted, report_on_a_clear_line)
    except (TimeLimitError, KeyboardInterrupt):
        if relaxer.best is None:
            raise
    if (fix := relaxer.relaxation()) is not None and relaxer.best is not None:
        fix._write_evidence = Origin(
            problem=(constraints, objective),
            search=descend,
            options=changed_options(effort.options),
            hints=dense_hints(effort.hints, relaxer.names),
            polls=next(polls),
            model=relaxer.best.model,
            cost=fix.cost,
            bound=fix.lower_bound,
        )
    return fix


def describe(relaxer: RelaxerOffers, shown: Callable[[int], int]) -> str:
    """`shown` turns a cost into the number that the user knows it by."""
    if (best := relaxer.best()) is None:
        return "no solution so far"
    return f"best {shown(best.cost):,}, bound {shown(int(relaxer.lower_bound())):,}"


def descend(
    relaxer: RelaxerOffers, effort: Effort, report: Callable[[int], None] = lambda cost: None
) -> None:
    """Until it is settled. Pickles name this function."""
    with suppress(_SettledError):
        _Descent(relaxer, effort, report).run()


class _SettledError(Exception):
    """The bound has met the cost, or the hard clauses are refuted."""


class _Descent:
    def __init__(
        self, relaxer: RelaxerOffers, effort: Effort, report: Callable[[int], None]
    ) -> None:
        self._relaxer = relaxer
        self._effort = effort
        self._report = report
        self._hybrid = Hybrid(relaxer.dialogue, {**effort.options, "_local_search": False})
        if effort.hints:
            dense = {
                sign * name: sign * i for i, name in enumerate(relaxer.names) for sign in (1, -1)
            }
            self._hybrid.steer(packed(dense[lit] for lit in effort.hints if lit in dense))
        self._turns = Turns()
        self._seat = self._turns.add(lambda ticks: 0, _SHARE_AHEAD)
        Improving(relaxer, self._turns, effort.options, effort.poll)
        self._cost: float = inf  # of the best solution
        self._bound: float = 0
        self._tries = _TRIES_AT_FIRST
        self._stated: list[list[int]] | None = None

    def run(self) -> None:
        """It ends by raising."""
        self._ask([], None)
        self._charge_exclusions()
        level = self._level_below(None)
        clashes = 0  # since the last model
        while True:
            stratum = [lit for lit, weight in self._relaxer.costs.items() if weight >= level]
            if self._clashes(stratum):
                self._minimize()
                self._relaxer.charge()
                clashes += 1
                if clashes == _MANY_CLASHES and len(stratum) >= _LONG_QUESTION:
                    self._charge_stated(level)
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
        turns, hybrid, effort = self._turns, self._hybrid, self._effort
        budget = inf if conflicts is None else TICKS_A_CONFLICT * conflicts
        if hybrid.has_counts:
            conflicts = None
        while True:
            self._take_stock(self._seat)
            while (seat := turns.next()) is not self._seat:
                turns.run(seat, turns.length(0))
                self._take_stock(seat)
            before = hybrid.turns.ticks
            ticks = min(2 * turns.length(0), budget) if conflicts is None else 10 * budget
            search = partial(
                hybrid.solve,
                limits=effort.limits.with_conflicts(conflicts),
                watch=effort.watch,
                ticks=ticks,
            )
            status = self._relaxer.ask_without(costs, search)
            turns.charge(self._seat, hybrid.turns.ticks - before + 20 * len(costs))
            budget -= hybrid.turns.ticks - before
            if status is not Status.UNKNOWN or conflicts is not None or budget <= 0:
                self._take_stock(self._seat)
                return status
            if hybrid.has_stopped:
                raise TimeLimitError("the time ran out")

    def _take_stock(self, seat: Seat) -> None:
        """A method pays by the part of the gap that it has closed."""
        best, bound = self._relaxer.best(), self._relaxer.lower_bound()
        cost = inf if best is None else best.cost
        if best is not None and cost < self._cost:
            self._report(best.cost)
        if bound == cost:
            raise _SettledError
        if self._cost < inf and (cost, bound) != (self._cost, self._bound):
            seat.reward(1.02 / max((cost - bound) / (self._cost - self._bound), 0.5) ** 2)
        if bound > self._bound:
            self._seat.share = _SHARE_AHEAD if seat is self._seat else _SHARE_BEHIND
        self._cost, self._bound = cost, bound
        self._effort.poll()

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

    def _minimize(self) -> None:
        """Try the last clash without each literal, the lightest first, while that has paid."""
        relaxer = self._relaxer
        self._tries += 1
        for lit in sorted(relaxer.clash(), key=relaxer.costs.__getitem__):
            if not self._tries:
                return
            if len(clash := relaxer.clash()) > 1 and lit in clash:
                rest = [other for other in clash if other != lit]
                is_spare = self._clashes(rest, _CONFLICTS_TO_MINIMIZE)
                self._tries += _TRIES_PER_SUCCESS if is_spare else -1

    def _exhaust(self, counts: list[int]) -> None:
        """Raise each new count for as long as it clashes by itself. One model may clear all."""
        if len(counts) >= _MANY_CLASHES and self._ask(counts, _CONFLICTS_TO_MINIMIZE) is Status.SAT:
            return
        while counts:
            if self._clashes([counts.pop()], _CONFLICTS_TO_EXHAUST):
                self._relaxer.charge()
                counts += self._relaxer.add_counts()
