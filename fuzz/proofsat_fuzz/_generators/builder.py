"""What the generators share: random clauses, and gates in Tseitin's encoding."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeAlias

Clauses: TypeAlias = list[list[int]]


def signed(rng: Random, lit: int) -> int:
    return lit if rng.random() < 0.5 else -lit


def random_clause(rng: Random, variables: Sequence[int], width: int) -> list[int]:
    """Distinct variables with random signs. `Random.sample` would take thrice as long."""
    draw, count = rng.random, len(variables)
    chosen: dict[int, int] = {}
    while len(chosen) < width and len(chosen) < count:
        place = int(2 * count * draw())
        chosen[place >> 1] = -variables[place >> 1] if place & 1 else variables[place >> 1]
    return list(chosen.values())


class Circuit:
    """Variables 1 to `inputs` are free. Each gate adds a variable and returns its literal."""

    def __init__(self, inputs: int) -> None:
        self.count = inputs
        self.clauses: Clauses = []

    def fresh(self) -> int:
        self.count += 1
        return self.count

    def both(self, *lits: int) -> int:
        out = self.fresh()
        self.clauses += [[-out, lit] for lit in lits]
        self.clauses.append([out, *(-lit for lit in lits)])
        return out

    def either(self, *lits: int) -> int:
        return -self.both(*(-lit for lit in lits))

    def differ(self, a: int, b: int) -> int:
        out = self.fresh()
        self.clauses += [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
        return out

    def choose(self, test: int, then: int, otherwise: int) -> int:
        out = self.fresh()
        self.clauses += [[-test, -then, out], [-test, then, -out]]
        self.clauses += [[test, -otherwise, out], [test, otherwise, -out]]
        return out


def scrambled(clauses: Clauses, rng: Random) -> Clauses:
    """The same formula with its variables renamed and flipped, and everything in another order."""
    variables = sorted({abs(lit) for clause in clauses for lit in clause})
    names = {}
    for var, name in zip(variables, rng.sample(variables, len(variables)), strict=True):
        names[var] = name if rng.random() < 0.5 else -name
        names[-var] = -names[var]

    def luck(_: object, draw: Callable[[], float] = rng.random) -> float:
        return draw()

    return sorted([sorted(map(names.__getitem__, c), key=luck) for c in clauses], key=luck)


def near_miss(rng: Random, clauses: Clauses) -> Clauses:
    """Shuffled, and often with one clause dropped, altered, widened or added."""
    if clauses and (clause := rng.choice(clauses)):
        stranger = signed(rng, rng.choice(rng.choice(clauses) or clause))
        match rng.randrange(8):
            case 0:
                clauses.remove(clause)
            case 1:
                clause[rng.randrange(len(clause))] *= -1
            case 2:
                clause.append(stranger)
            case 3:
                clauses.append([stranger])
            case 4 if rng.random() < 0.5:
                clauses.append([stranger, *clause[1:]])
    return scrambled(clauses, rng)
