"""A core with the fewest members, by implicit hitting sets (Ignatiev et al., 2015).

Every core meets every correction set. So no core is smaller than the smallest set that meets the
correction sets found so far. If that set is unsatisfiable it is a smallest core. If not, it leads
to a new correction set.
"""

from collections.abc import Hashable

from ..._formula.literals import packed, unpacked
from ..dialogue import Dialogue
from ..record import Record
from .bound import LowerBound
from .core import Core
from .corrections import Grower
from .marco import Shrink, minimal_among
from .selection import Connect


def smallest_core(
    known: Core[Hashable], grower: Grower, connect: Connect, shrink: Shrink
) -> Core[Hashable]:
    """`known` is a minimal core."""
    hitter = Dialogue(Record(max_var=len(grower._everything)))
    search, bound = connect(hitter.offers()), LowerBound(hitter)
    seen: set[int] = set()
    while bound.reached < len(known._groups):
        if (model := bound.model_or_raise(search)) is None:
            continue
        candidate = [group for group in unpacked(model) if group in seen]
        corrections = grower.corrections_beside(candidate)
        if not corrections:
            known = minimal_among(grower.clash, shrink)
        while corrections:  # disjoint ones raise the bound fastest
            for correction in corrections:
                for group in correction:
                    bound.add_cost(group, int(group not in seen))
                bound.require_one_of(correction)
                hitter.prefer(packed(-group for group in correction))
                seen.update(correction)
                candidate += correction
            corrections = grower.corrections_beside(candidate)
    return Core(known._constraints, known._groups, known.certified, known._witnesses, smallest=True)
