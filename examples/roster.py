"""Explains why a staff roster is impossible, and lists the ways to fix it.

python -m examples.roster
"""

from itertools import combinations, product

import proofsat

STAFF = ("nurse A", "nurse B", "nurse C")
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
WORKS = {pair: variable for variable, pair in enumerate(product(STAFF, DAYS), 1)}


def at_most(count: int, lits: list[int]) -> list[list[int]]:
    return [[-lit for lit in chosen] for chosen in combinations(lits, count + 1)]


def at_least(count: int, lits: list[int]) -> list[list[int]]:
    return at_most(len(lits) - count, [-lit for lit in lits])


def rules() -> dict[str, list[list[int]]]:
    """Each rule is a name and its clauses."""
    named = {}
    for day in DAYS:
        needed = 2 if day in ("Thu", "Fri") else 1
        named[f"{day} needs {needed} on duty"] = at_least(
            needed, [WORKS[who, day] for who in STAFF]
        )
    for who in STAFF:
        named[f"{who} works at most 3 days"] = at_most(3, [WORKS[who, day] for day in DAYS])
    named["nurse A is away on Fri"] = [[-WORKS["nurse A", "Fri"]]]
    named["nurse B is away on Mon"] = [[-WORKS["nurse B", "Mon"]]]
    named["nurse C never works with nurse B"] = [
        [-WORKS["nurse B", day], -WORKS["nurse C", day]] for day in DAYS
    ]
    return named


def main() -> None:
    core = proofsat.unsat_core(rules())
    if core is None:
        print("There is a roster.")
        return
    print("There is no roster, because these cannot all hold:")
    for rule in core.members:
        print(f"  {rule}")
    print("Any one of these fixes it:")
    for dropped in sorted(proofsat.correction_sets(rules())):
        print("  drop: " + "; ".join(dropped))


if __name__ == "__main__":
    main()
