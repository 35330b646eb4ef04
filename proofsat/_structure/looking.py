"""What the looks for structure share.

A look is a generator. Before each piece of work it yields about how many ticks that will take, and
is resumed once the search has done enough to afford them. It also yields what it finds.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from .._engine import Extractor
from .plan import Plan


class Finding(NamedTuple):
    technique: str
    plans: list[Plan]  # one of a contradiction, or any number of short XORs
    phases: tuple[int, ...] = ()


class LookContext(NamedTuple):
    extractor: Extractor
    literals: int  # in the formula
    remaining: Callable[[], bytes]  # the variables that the search has neither fixed nor removed
    poll: Callable[[], None]


Look: TypeAlias = Iterator[int | Finding]

LARGEST_PROOF = 30_000_000  # in the units of `Plan.cost`; about a minute to write and check

# Work that is very likely to pay is charged at this part of its cost, and so waits for no more
# search than it takes itself.
DISCOUNT = 40
