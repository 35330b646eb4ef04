"""Among clauses of two literals, sets in which at most one literal can be false.

A linear program is content with a half for each literal of such clauses, but not of the whole set.
"""

from collections import defaultdict

from .._cutting import CuttingEngine

_MOST_STEPS = 300_000
_TICKS_A_STEP = 10


def add_cliques(engine: CuttingEngine) -> int:
    """Cover the engine's pairs greedily, as they are now. Returns the ticks that this took."""
    words = memoryview(engine.pairs()).cast("i").tolist()
    if len(words) > 3 * _MOST_STEPS:
        return len(words)
    rows: defaultdict[int, dict[int, int]] = defaultdict(dict)
    for row, one, other in zip(words[::3], words[1::3], words[2::3], strict=True):
        rows[one][other] = rows[other][one] = row
    partners = {lit: set(others) for lit, others in rows.items()}
    left = {lit: set(others) for lit, others in rows.items()}
    steps = len(words)
    for seed in sorted(left, key=lambda lit: -len(left[lit])):
        while left[seed] and steps < len(words) + _MOST_STEPS:
            clique = [seed, left[seed].pop()]
            candidates = partners[seed] & partners[clique[1]]
            while candidates:
                steps += 3 * len(candidates)
                clique.append(max(candidates, key=lambda lit: len(partners[lit] & candidates)))
                candidates &= partners[clique[-1]]
            for lit in clique:
                left[lit].difference_update(clique)
            steps += 4 * len(clique)
            if len(clique) > 2:
                pairs = [[rows[lit][other] for other in clique[:k]] for k, lit in enumerate(clique)]
                engine.add_clique(pairs[1:])
    return _TICKS_A_STEP * steps
