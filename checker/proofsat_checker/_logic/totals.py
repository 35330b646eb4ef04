"""The totals of a sum of rows that cannot hold, with the part that each rule has in them.

The demands in it add up to a count that must reach `needed`. Each other row holds a part of that
count down to an amount, and what none holds down is free. Together those are `allowed`.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import gcd
from typing import NamedTuple

from .._inference.require import require
from .._inference.sums import Row, shortfall
from .groups import DEFINED, REQUIRED, RuleGroups


class Term(NamedTuple):
    owner: int  # a group, or where a hard row comes from
    row: Row
    times: int
    amount: int = 0  # what it needs or allows, counted so many times


class Totals(NamedTuple):
    needed: int
    allowed: int
    demands: list[Term]
    limits: list[Term]
    free: Mapping[int, int] = {}  # by literal


def totals_of(groups: RuleGroups, members: Sequence[int], by: Mapping[int, int]) -> Totals | None:
    """None if the sum has no demand, is of clauses alone, or has a count that may not apply."""
    owned = groups.rows_of(members)
    require(shortfall([row for _, row in owned], by) > 0, "totals: they do not clash")
    terms = _direct([Term(*owned[n], m) for n, m in by.items() if m], groups.translation.meanings)
    counts = {term.owner for term in terms if term.row.bound > 1}
    if not counts or DEFINED in counts:
        return None
    terms, unit = _with_demands(terms), gcd(*(term.times for term in terms))
    negated = {  # the variables that count when they are false
        -lit
        for owner, row, _, _ in terms
        if row.demand == row.bound and (owner > REQUIRED or max(row.weights, default=0) < 0)
        for lit in row.weights
        if lit < 0
    }
    demands, limits, net = [], [], Counter[int]()
    uses = Counter(abs(lit) for term in terms for lit in term.row.weights)
    for owner, row, times, _ in terms:
        least, times = row.bound, times // unit
        for lit, weight in row.weights.items():
            is_counted = (lit < 0) == (abs(lit) in negated)
            if is_counted and row.demand is None and weight > 1 == uses[abs(lit)]:
                least -= weight  # a capacity that can be switched on
                continue
            net[lit if is_counted else -lit] += times * (weight if is_counted else -weight)
            least -= 0 if is_counted else weight
        if row.demand is not None and owner != DEFINED and least > 0:
            demands.append(Term(owner, row, times, times * least))
        else:
            limits.append(Term(owner, row, times, -times * least))
    needed, free = sum(term.amount for term in demands), dict(+net)
    allowed = sum(term.amount for term in limits) + sum(free.values())
    return Totals(needed, allowed, demands, limits, free) if demands and allowed < needed else None


def other_rows(groups: RuleGroups, totals: Totals) -> list[Row]:
    """Those of all rules and requirements, but for the demands."""
    demanding = {term.owner for term in totals.demands if term.owner > REQUIRED}
    demanded = {id(term.row) for term in totals.demands}
    rows = groups.rows_of(group for group in groups.everything if group not in demanding)
    others = [row for _, row in rows if id(row) not in demanded]
    return [*(term.row for term in totals.limits), *others]


def allowed_by_all(groups: RuleGroups, totals: Totals, by: Mapping[int, int], scale: int) -> int:
    """The most that the demands can get: by a sum of `other_rows`, and of them times `scale`."""
    rows = other_rows(groups, totals)
    demands = {place: scale * term.times for place, term in enumerate(totals.demands, len(rows))}
    short = shortfall([*rows, *(term.row for term in totals.demands)], {**by, **demands})
    return min(totals.needed + -short // scale, totals.allowed)


def _direct(terms: list[Term], meanings: Mapping[int, Row]) -> list[Term]:
    """A count's definition and the assertion of its literal become the one row that they imply."""
    asserted = {
        lit: term
        for term in terms
        for lit in term.row.weights
        if lit in meanings and term.owner != DEFINED and term.row[:2] == ({lit: 1}, 1)
    }
    direct, spent = [], set()
    for term in terms:
        for lit in term.row.weights if term.owner == DEFINED else ():
            if -lit in asserted and meanings[-lit].unless(lit)[:2] == term.row[:2]:
                direct.append(Term(asserted[-lit].owner, meanings[-lit], term.times))
                spent.add(id(asserted[-lit]))
                break
        else:
            direct.append(term)
    return [term for term in direct if id(term) not in spent]


def _with_demands(terms: list[Term]) -> list[Term]:
    """If none is written as a demand, a limit on what is false is one on what is true."""
    if any(term.row.demand is not None and term.owner != DEFINED for term in terms):
        return terms
    return [
        Term(owner, row._replace(demand=row.bound), times)
        if min(row.weights, default=0) > 0
        else Term(owner, row, times)
        for owner, row, times, _ in terms
    ]
