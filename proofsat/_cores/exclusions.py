"""Finds sets of one-literal constraints of which at most one can hold, by unit propagation,
and those of which a hard clause says outright that not all can.

They are only a guess at good questions: the checker sees a refutation for each member.
"""

from collections.abc import Iterator

from proofsat_checker._interface import RelaxerOffers, Status, from_packed, packed, unpacked

from .._engine import Engine
from .effort import Effort

_MOST_IMPLIED = 2_000_000  # literals, over all probes


def exclusive_sets(relaxer: RelaxerOffers, effort: Effort) -> Iterator[list[int]]:
    """Cost literals of which no two are false, the heaviest first. Each still has a cost."""
    costs = relaxer.costs
    rivals = _rivals(relaxer, effort)
    for seed in sorted(rivals, key=lambda lit: len(rivals[lit])):
        members, candidates = [seed], rivals[seed] & costs.keys() if seed in costs else set()
        for lit in sorted(candidates, key=lambda lit: (len(rivals[lit]), lit)):
            if lit in candidates:
                members.append(lit)
                candidates &= rivals[lit]
        if len(members) > 1:
            yield sorted(members, key=costs.__getitem__, reverse=True)


def stated_clashes(relaxer: RelaxerOffers) -> list[list[int]]:
    """The hard clauses that have only cost literals, the shortest first."""
    costs = set(relaxer.costs)
    return sorted(filter(costs.issuperset, from_packed(relaxer.hard_clauses)), key=len)


def _rivals(relaxer: RelaxerOffers, effort: Effort) -> dict[int, set[int]]:
    """By cost literal: those that must be true if it is false."""
    singles = {lit for lit in relaxer.costs if abs(lit) <= relaxer.last_var}
    rivals: dict[int, set[int]] = {}
    if len(singles) < 2:
        return rivals
    engine, budget = Engine(effort.options, False), _MOST_IMPLIED
    engine.add_clauses(relaxer.hard_clauses)
    for lit in sorted(singles):
        effort.poll()
        if engine.propagate(packed([-lit]), lambda: True) != Status.UNSAT.value:
            implied = unpacked(engine.trail())
            for other in singles.intersection(implied):
                rivals.setdefault(lit, set()).add(other)
                rivals.setdefault(other, set()).add(lit)
            if (budget := budget - len(implied)) < 0:
                break
    return rivals
