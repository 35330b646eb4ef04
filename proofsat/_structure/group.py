"""Symmetries that are known, and more that follow from them without looking at the clauses.

If g and t are symmetries, so is the conjugate of t by g, which does to the images under g what t
does to their originals. So a swap of two rows gives the swap of any two that g takes them to.
"""

from collections.abc import Collection, Iterator, Sequence
from random import Random
from typing import TypeAlias

Symmetry: TypeAlias = dict[int, int]  # of the literals that it moves

_TRIES_A_RIVAL = 6


def conjugate(t: Symmetry, g: Symmetry) -> Symmetry:
    return dict(zip(map(g.get, t, t), map(g.get, t.values(), t.values()), strict=True))


def product(first: Symmetry, then: Symmetry) -> Symmetry:
    both = then | {lit: then.get(image, image) for lit, image in first.items()}
    return {lit: image for lit, image in both.items() if lit != image}


def reach(known: Sequence[Symmetry], leader: int, rivals: Collection[int]) -> dict[int, Symmetry]:
    """By rival: a symmetry that takes the leader there, if the known ones give one."""
    paths: dict[int, Symmetry] = {}
    queue = [leader]
    for lit in queue:
        for g in known:
            if (image := g.get(lit)) in rivals and image is not None and image not in paths:
                if lit == leader:
                    paths[image] = g
                else:
                    paths[image] = (
                        product(paths[lit], g) if leader in g else conjugate(paths[lit], g)
                    )
                queue.append(image)
    return paths


def spread(t: Symmetry, shuffles: Sequence[Symmetry], lits: Collection[int]) -> Iterator[Symmetry]:
    """Conjugates of `t` by random symmetries: those that join literals not yet joined."""
    parts = {lit: {lit} for lit in lits}
    rng = Random(0)
    for _ in range(_TRIES_A_RIVAL * len(lits)):
        joins = False
        for lit in t.keys() & parts.keys():
            if t[lit] in parts and parts[t[lit]] is not parts[lit]:
                joins, part = True, parts[lit] | parts[t[lit]]
                parts.update(dict.fromkeys(part, part))
        if joins:
            yield t
            if len(part) == len(lits):
                return
        for _ in shuffles:
            t = conjugate(t, rng.choice(shuffles))


def after_contest(
    known: Sequence[Symmetry], leader: int, used: dict[int, Symmetry]
) -> list[Symmetry]:
    """Those that may outlast it: what leaves these literals alone, and swaps among the rivals."""
    lits = {leader, *used}
    swaps = list(used.values())
    among_rivals = [conjugate(t, swaps[0]) for t in swaps[1:]]
    kept = [g for g in known if lits.isdisjoint(g)]
    return kept + [g for g in among_rivals if leader not in g]
