"""How long rosters that are a few shifts short take to refute, explain and relax.

python -m bench.roster
"""

import time
from collections.abc import Callable
from itertools import pairwise, product
from random import Random

from proofsat.logic import Problem, at_least, at_most

SHIFTS = ("early", "late")
SIZES = [(8, 7, 5, 2), (30, 28, 18, 3), (30, 28, 20, 5)]  # people, days, most shifts, shifts short


def roster(people: int, days: int, most: int, short: int, seed: int = 0) -> Problem:
    """All are rules, with requests for days off. The shifts need `short` more than all may work."""
    p, rng = Problem(), Random(seed)
    slots = list(product(range(days), SHIFTS))
    works = {(who, *slot): p.var((who, *slot)) for who in range(people) for slot in slots}
    each, extra = divmod(people * most + short, len(slots))
    for place, slot in enumerate(rng.sample(slots, len(slots))):
        on_duty = [works[who, *slot] for who in range(people)]
        p.rule(
            ("cover", *slot), at_least(each + (place < extra), on_duty), weight=rng.randint(8, 12)
        )
    for who in range(people):
        by_day = [[works[who, day, shift] for shift in SHIFTS] for day in range(days)]
        all_shifts = [shift for day in by_day for shift in day]
        p.rule(("hours", who), at_most(most, all_shifts), weight=rng.randint(4, 7))
        for day, shifts in enumerate(by_day):
            p.require(at_most(1, shifts))
            if rng.random() < 0.07:
                p.rule(("day off", who, day), at_most(0, shifts))
        for day, (today, tomorrow) in enumerate(pairwise(by_day)):
            p.rule(("rest", who, day), today[1].implies(~tomorrow[0]), weight=3)
        for first in range(days - 6):
            p.rule(
                ("week", who, first), at_most(6, all_shifts[2 * first : 2 * first + 14]), weight=2
            )
    return p


def main() -> None:
    calls: dict[str, Callable[[Problem], object]] = {
        "solve": lambda p: p.solve(timeout=60).status.name,
        "explain": lambda p: (core := p.explain(timeout=60)) and (len(core.members), core.minimal),
        "relax": lambda p: (fix := p.relax(timeout=60)) and (fix.cost, fix.optimal),
    }
    for size, (name, call) in product(SIZES, calls.items()):
        start = time.perf_counter()
        result = call(roster(*size))
        print(f"{size} {name}: {time.perf_counter() - start:.2f} s, {result}", flush=True)


if __name__ == "__main__":
    main()
