"""Linear constraints over the integers or modulo 2, and sums of them."""

from collections.abc import Iterable
from typing import NamedTuple, Self


class Constraint(NamedTuple):
    """The variables times their coefficients add up to `bound` or more; or, as parity, modulo 2."""

    coefficients: dict[int, int]
    bound: int
    is_parity: bool = False

    @classmethod
    def at_least(cls, bound: int, literals: Iterable[int], weight: int = 1) -> Self:
        signs = {abs(lit): weight if lit > 0 else -weight for lit in literals}
        return cls(signs, weight * bound + sum(c for c in signs.values() if c < 0))

    @classmethod
    def odd(cls, literals: list[int]) -> Self:
        negations = sum(lit < 0 for lit in literals)
        return cls(dict.fromkeys(map(abs, literals), 1), (1 + negations) % 2, True)

    def plus(self, other: "Constraint") -> "Constraint":
        mine, theirs = self.coefficients, other.coefficients
        if self.is_parity:
            variables = mine.keys() ^ theirs.keys()
            return Constraint(dict.fromkeys(variables, 1), self.bound ^ other.bound, True)
        total = mine | theirs
        for var in mine.keys() & theirs.keys():
            total[var] += mine[var]
            if not total[var]:
                del total[var]
        return Constraint(total, self.bound + other.bound)

    @property
    def need(self) -> int:
        """The bound once every negative coefficient is made positive, on the negated variable."""
        return self.bound - sum(c for c in self.coefficients.values() if c < 0)

    @property
    def slack(self) -> int:
        """By how much the bound can be exceeded. It is negative in a contradiction."""
        return sum(c for c in self.coefficients.values() if c > 0) - self.bound

    @property
    def size(self) -> int:
        """At least as many as the nodes of its diagram."""
        width = 2 if self.is_parity else max(min(self.need, self.slack + 1), 1)
        return width * len(self.coefficients)
