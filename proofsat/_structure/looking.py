"""What the looks for structure share.

A look is a generator. Before each piece of work it yields about how many ticks that will take, and
is resumed once the search has done enough to afford them. It also yields what it finds.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol, TypeAlias

from .._engine import Extractor, Prover
from .plan import Plan


class Refutation(Protocol):
    cost: int  # as that of a plan

    def tell(self, prover: Prover) -> tuple[int, bytes] | None:
        """Prove it. Returns its lemma and the assumptions to blame, unless that failed."""


class Finding(NamedTuple):
    technique: str
    plans: list[Plan]  # one of a contradiction, or any number of short XORs
    retelling: Refutation | None = None  # in place of plans
    source: tuple[bytes, bytes] | None = None  # clauses and their ids, if not the original ones

    @property
    def refutes(self) -> bool:
        return self.retelling is not None or any(not p.total.coefficients for p in self.plans)

    @property
    def most_variables(self) -> int:
        """That its proof may add."""
        costs = [self.retelling.cost] if self.retelling else [plan.cost for plan in self.plans]
        return sum(4 * cost + 2 for cost in costs)


class Model(NamedTuple):
    literals: bytes
    extent: int | None = None  # for `Engine.extend_model`, if it is of the simplified formula


class Sideline(NamedTuple):
    """A look that may never end, and so goes on beside the others, at a share of its own."""

    look: "Look"


class LookContext(NamedTuple):
    extractor: Extractor
    literals: int  # in the formula
    remaining: Callable[[], bytes]  # the variables that the search has neither fixed nor removed
    poll: Callable[[], None]


Look: TypeAlias = Iterator[int | Finding | Model | Sideline]

LARGEST_PROOF = 30_000_000  # in the units of `Plan.cost`; about a minute to write and check

# Work that is very likely to pay is charged at this part of its cost, and so waits for no more
# search than it takes itself.
DISCOUNT = 40
