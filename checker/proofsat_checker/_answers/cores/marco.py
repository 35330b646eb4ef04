"""All minimal cores, by MARCO (Liffiton, Previti, Malik and Marques-Silva, 2016).

A second solver maps the sets of groups not yet explored. It proposes one that is as large as can
be. That is either satisfiable, or holds a new core; the map then rules out its subsets, or the
core's supersets. Once the map is refuted, no core is left.
"""

from collections.abc import Callable, Hashable, Iterator
from typing import TypeAlias

from ..._formula.literals import packed, unpacked
from ..._inference.require import require
from ..dialogue import Dialogue
from ..record import Record
from ..status import Status
from .core import Core
from .corrections import Grower
from .selection import Connect

Shrink: TypeAlias = Callable[[list[int]], Core[Hashable] | None]


def all_cores(grower: Grower, connect: Connect, shrink: Shrink) -> Iterator[Core[Hashable]]:
    unexplored = Dialogue(Record())
    unexplored.prefer(packed(grower._everything))
    search = connect(unexplored.offers())
    while (answer := unexplored.decide(b"", search)).status is Status.SAT:
        corrections = grower.corrections_beside([g for g in unpacked(answer.model) if g > 0])
        for correction in corrections:
            unexplored.add_clause(correction)
        if not corrections:
            core = minimal_among(grower.clash, shrink)
            unexplored.add_clause(-group for group in core._groups)
            yield core


def minimal_among(groups: list[int], shrink: Shrink) -> Core[Hashable]:
    """These groups were refuted."""
    core = shrink(list(groups))
    require(
        core and core.minimal and set(groups).issuperset(core._groups),
        "core: it is not a minimal part of what clashed",
    )
    assert core is not None
    return core
