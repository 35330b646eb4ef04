"""How long a configurator takes to say what is forced, as twelve picks are made one by one.

python -m bench.configurator
"""

import time
from itertools import product
from random import Random
from statistics import median

from proofsat.logic import Expression, Problem, at_most, exactly

GROUPS, OPTIONS, RULES, PICKS = 60, 8, 600, 12
BUDGETS = {"loose": 1.0, "tight": 0.6, "very tight": 0.45}  # of what a random choice would cost


def configurator(budget: float, rng: Random) -> Problem:
    p = Problem()
    options = [[p.var((group, option)) for option in range(OPTIONS)] for group in range(GROUPS)]
    for group, choices in enumerate(options):
        p.require(exactly(1, choices), ("one of", group))
    for number in range(RULES):
        one, other = map(rng.choice, rng.sample(options, 2))
        p.rule(("rule", number), one.implies(other if rng.random() < 0.3 else ~other))
    items = [option for choices in options for option in choices]
    prices = [rng.randint(10, 500) for _ in items]
    p.rule("budget", at_most(int(budget * sum(prices) / OPTIONS), items, prices))
    return p


def seconds_of_picks(p: Problem, rng: Random) -> list[float]:
    """CPU time: before any pick, and after each. A pick is among the options that are left."""
    picks: list[Expression] = []
    seconds = []
    for _ in range(PICKS + 1):
        start = time.process_time()
        forced = p.forced(*picks, timeout=60)
        seconds.append(time.process_time() - start)
        if not (left := [n for n in product(range(GROUPS), range(OPTIONS)) if n not in forced]):
            break
        picks.append(p.var(rng.choice(left)))
    return seconds


def main() -> None:
    for (name, budget), seed in product(BUDGETS.items(), range(3)):
        rng = Random(seed)
        first, *later = (1000 * each for each in seconds_of_picks(configurator(budget, rng), rng))
        print(
            f"{name}, seed {seed}: {first:.0f} ms at first; after {len(later)} picks, "
            f"a median of {median(later):.0f} ms and at most {max(later):.0f} ms",
            flush=True,
        )


if __name__ == "__main__":
    main()
