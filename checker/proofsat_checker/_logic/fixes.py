"""Every minimal relaxation, the cheapest first.

Each is the cheapest of those that keep a member of every earlier one. A rule of weight 0 is given a
cost here, so small that all of them together weigh less than 1. So whatever drops only some members
of a relaxation is cheaper than it, and the cheapest is minimal.
"""

from collections.abc import Callable, Hashable, Iterator
from typing import cast

from .._answers.cores.relaxation import Relaxation, Relaxer, RelaxerOffers
from .._inference.require import require
from .functions import any_of
from .groups import RuleGroups
from .solution import Solution


def minimal_relaxations(
    groups: RuleGroups, search: Callable[[RelaxerOffers, int], object]
) -> Iterator[Relaxation[Hashable, Solution]]:
    """The search is told what a cost of 1 weighs. The lower bound of each is the first's cost."""
    weights, unit = groups.weights, groups.weights[1:].count(0) + 1
    costs: list[int] = []  # in the finer weights
    while True:
        groups.weights = [weight * unit or 1 for weight in weights]
        relaxer = Relaxer(groups, costs[-1] if costs else 0)
        search(RelaxerOffers(relaxer), unit)
        if (fix := relaxer.relaxation()) is None or relaxer.best is None:
            return
        require(fix.optimal, "relaxation: it was not shown to be the next cheapest")
        costs.append(fix.cost)
        solution = cast(Solution, fix.solution)
        yield Relaxation(fix.members, fix.cost // unit, costs[0] // unit, solution, fix.certified)
        some_member = any_of(map(groups.expression_of, relaxer.best.dropped))
        groups = type(groups)(groups.rules, [*groups.assumed, some_member])
