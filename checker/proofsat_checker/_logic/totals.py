"""The two totals of a sum of rows that cannot hold.

The demands in it add up to a count that must reach `needed`. The whole sum falls short by some
amount at best, so wherever its other rows hold, that count is at most `needed` less that amount.
"""

from collections.abc import Mapping, Sequence
from math import gcd
from typing import NamedTuple

from .._inference.require import require
from .._inference.sums import Row, shortfall
from .groups import DEFINED


class Totals(NamedTuple):
    needed: int
    allowed: int
    demands: dict[int, set[int]]  # by group or origin: how often its rows are counted
    limits: dict[int, set[int]]


class _Term(NamedTuple):
    owner: int
    row: Row
    times: int


def totals_of(
    owned: Sequence[tuple[int, Row]], multipliers: Mapping[int, int], meanings: Mapping[int, Row]
) -> Totals | None:
    """None if the sum has no demand, is of clauses alone, or has a count that may not apply."""
    require(shortfall([row for _, row in owned], multipliers) > 0, "totals: they do not clash")
    terms = _direct(
        [_Term(*owned[n], times) for n, times in multipliers.items() if times], meanings
    )
    counts = {term.owner for term in terms if term.row.bound > 1}
    if not counts or DEFINED in counts:
        return None
    terms, unit = _with_demands(terms), gcd(*(term.times for term in terms))
    short = shortfall([t.row for t in terms], dict(enumerate(t.times // unit for t in terms)))
    needed, demands, limits = 0, dict[int, set[int]](), dict[int, set[int]]()
    for owner, row, times in terms:
        if owner != DEFINED:
            needed += times // unit * (row.demand or 0)
            (limits if row.demand is None else demands).setdefault(owner, set()).add(times // unit)
    return Totals(needed, needed - short, demands, limits) if demands and short > 0 else None


def _direct(terms: list[_Term], meanings: Mapping[int, Row]) -> list[_Term]:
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
                direct.append(_Term(asserted[-lit].owner, meanings[-lit], term.times))
                spent.add(id(asserted[-lit]))
                break
        else:
            direct.append(term)
    return [term for term in direct if id(term) not in spent]


def _with_demands(terms: list[_Term]) -> list[_Term]:
    """If none is written as a demand, a limit on what is false is one on what is true."""
    if any(term.row.demand is not None and term.owner != DEFINED for term in terms):
        return terms
    return [
        _Term(owner, row._replace(demand=row.bound), times)
        if min(row.weights, default=0) > 0
        else _Term(owner, row, times)
        for owner, row, times in terms
    ]
