"""Chooses how a clash is best told, and has the checker verify all that is to be said.

A count is told by its totals, and anything else as a chain if there is a short one.
"""

from collections.abc import Sequence
from itertools import islice

from proofsat_checker._interface import (
    Account,
    RuleGroups,
    Step,
    Totals,
    allowed_by_all,
    checked_steps,
    other_rows,
    statements,
    totals_of,
)

from .._arguments.limits import Limits
from .._arguments.options import resolve_options
from .._portfolio.hybrid import Hybrid
from ._chain import find_chain
from ._totals import find_limits, find_sum, is_weighted

_MOST_STATEMENTS = 20_000
_SHORT_CHAIN = 23


def account_of(groups: RuleGroups, members: Sequence[int], is_minimal: bool) -> Account:
    """Only a minimal core is told as a chain, as that leaves out whatever it does not need."""
    rows = groups.rows_of(members)
    owners = set(members)
    own = [row for owner, row in rows if owner in owners]
    has_implications = any(
        row.bound == 1 and min(row.weights, default=0) < 0 < max(row.weights) for row in own
    )
    is_count = any(
        row.bound > 1 and (row.demand or (is_weighted(row) and not has_implications)) for row in own
    )
    chain = None
    if is_minimal and not is_count:
        chain = chain_of(groups, members, may_try=has_implications or not rows)
    if chain is None or len(chain) > _SHORT_CHAIN:
        by = find_sum(Limits(), [row for _, row in rows]) if rows else None
        if by is not None and (totals := totals_of(groups, members, by)) is not None:
            return Account(totals, _allowed_by_all(groups, totals))
    if chain is None and is_minimal and (is_count or (rows and not has_implications)):
        chain = chain_of(groups, members, may_try=True)
    return Account(steps=chain)


def chain_of(groups: RuleGroups, members: Sequence[int], may_try: bool) -> list[Step] | None:
    known = list(islice(statements(groups, members), _MOST_STATEMENTS + 1))
    if len(known) > _MOST_STATEMENTS:
        return None
    if (steps := find_chain(known, groups.rules.variables, may_try)) is None:
        return None
    options = resolve_options({})
    return checked_steps(groups, members, steps, lambda it: Hybrid(it, options).within(Limits()))


def _allowed_by_all(groups: RuleGroups, totals: Totals) -> int:
    wanted = [(term.row, term.times) for term in totals.demands]
    sums = find_limits(other_rows(groups, totals), wanted)
    return min((allowed_by_all(groups, totals, *each) for each in sums), default=totals.allowed)
