"""In which order to test the variables and to add the constraints, which decides a proof's size.

Both follow the structure. Variables are ordered by a breadth-first walk from the rim of the
constraints. Of two ways to add, the cheaper by estimate is taken. Adding neighbours, smallest sum
first, suits a sparse formula such as a chessboard, where most variables cancel early. Adding like
to like suits a dense one such as pigeons and holes, where a mixed sum has a wide diagram.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from .constraints import Constraint

_LARGEST_DIAGRAM = 2**21 - 2  # see sums.py
_NEIGHBOURS_A_VARIABLE = 4

Sum: TypeAlias = tuple[int, int, Constraint]


class Plan(NamedTuple):
    levels: dict[int, int] | None  # by variable; None for the order of their numbers
    premises: list[Constraint]
    sums: list[Sum]  # each of two earlier constraints, counting the premises first
    cost: int  # about the number of lemmas

    @property
    def total(self) -> Constraint:
        return self.sums[-1][2] if self.sums else self.premises[0]


def plan_sum(
    constraints: Sequence[Constraint], limit: int, poll: Callable[[], None]
) -> Plan | None:
    """None if it would cost more than `limit`."""
    premises = _walk(_walk(constraints)[::-1])
    variables = dict.fromkeys(var for premise in premises for var in premise.coefficients)
    levels = {var: level for level, var in enumerate(variables)}
    best = None
    for way in [_neighbours] if premises[0].is_parity else [_like_to_like, _neighbours]:
        known, sums, cost = list(premises), [], 0
        for first, second in way(known):
            poll()
            known.append(total := known[first].plus(known[second]))
            sums.append((first, second, total))
            cost += _cost(known[first], known[second], total, levels)
            if cost > limit or total.size > _LARGEST_DIAGRAM:
                break
        else:
            best, limit = Plan(levels, premises, sums, cost), cost
    return best


def _walk(constraints: Sequence[Constraint]) -> list[Constraint]:
    """Breadth first through shared variables, so the last is on the rim."""
    holders = defaultdict(list)
    for number, constraint in enumerate(constraints):
        for var in constraint.coefficients:
            holders[var].append(number)
    order: list[Constraint] = []
    seen = set()
    for start in range(len(constraints)):
        queue = [start]
        for number in queue:
            if number not in seen:
                seen.add(number)
                order.append(constraints[number])
                for var in constraints[number].coefficients:
                    queue += holders.pop(var, ())
    return order


def _like_to_like(known: list[Constraint]) -> Iterator[tuple[int, int]]:
    """Each way yields pairs to add, and finds their sum at the end of `known` afterwards."""
    demands = [i for i, each in enumerate(known) if each.need <= each.slack]
    limits = [i for i, each in enumerate(known) if each.need > each.slack]
    for kind in (demands, limits):
        yield from _in_rounds(known, kind)
    yield from _in_rounds(known, demands + limits)


def _in_rounds(known: list[Constraint], numbers: list[int]) -> Iterator[tuple[int, int]]:
    """Add each to the next, until `numbers` has only their sum."""
    while len(numbers) > 1:
        first_sum = len(known)
        yield from zip(numbers[::2], numbers[1::2], strict=False)
        numbers[:] = [*range(first_sum, len(known)), *numbers[len(numbers) // 2 * 2 :]]


def _neighbours(known: list[Constraint]) -> Iterator[tuple[int, int]]:
    holders: defaultdict[int, dict[int, None]] = defaultdict(dict)
    live: dict[int, None] = {}
    pairs: list[tuple[int, int, int]] = []

    def enter(number: int) -> None:
        near: dict[int, None] = {}
        for var in known[number].coefficients:
            near.update(zip(reversed(holders[var]), [None] * _NEIGHBOURS_A_VARIABLE, strict=False))
            holders[var][number] = None
        for other in near:
            heappush(pairs, (known[other].plus(known[number]).size, other, number))
        live[number] = None

    for number in range(len(known)):
        enter(number)
    while pairs:
        _, first, second = heappop(pairs)
        if first in live and second in live:
            yield first, second
            for number in (first, second):
                del live[number]
                for var in known[number].coefficients:
                    del holders[var][number]
            enter(len(known) - 1)
    yield from _in_rounds(known, list(live))


def _cost(first: Constraint, second: Constraint, total: Constraint, levels: dict[int, int]) -> int:
    """At each level: how many partial sums of the two can matter together."""
    mine, theirs = first.coefficients, second.coefficients
    variables = mine.keys() | theirs.keys()
    if total.is_parity:
        return 4 * len(variables)
    cancelled = sum(min(abs(mine[v]), abs(theirs[v])) for v in mine.keys() & theirs.keys())
    enough = max(total.need, 0) + cancelled
    my_most, their_most = (min(each.slack, enough) for each in (first, second))
    my_range = their_range = shared_range = cost = 0
    for var in sorted(variables, key=levels.__getitem__):
        my_sums = min(my_range + shared_range, my_most) + 1
        their_sums = min(their_range + shared_range, their_most) + 1
        cost += min(my_sums * their_sums, min(my_sums, their_sums) * (my_range + their_range + 1))
        if mine.get(var) == -theirs.get(var, 0):
            shared_range += abs(mine[var])
        else:
            my_range += abs(mine.get(var, 0))
            their_range += abs(theirs.get(var, 0))
    return cost
