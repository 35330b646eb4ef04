"""A core with the fewest members, by implicit hitting sets (Ignatiev et al., 2015).

Every core meets every correction set. So a smallest set that meets the correction sets found so far
is a lower bound, and if it is unsatisfiable it is a smallest core. If not, it leads to a new
correction set.
"""

from collections.abc import Hashable, Sequence
from itertools import product

from .._solving.packed import packed, unpacked
from .._solving.status import Status
from .constraints import Constraints
from .core import Core
from .corrections import Grower
from .find import Finder
from .selectors import Effort, add_clause


def smallest_core(
    constraints: Constraints, known: Core[Hashable], effort: Effort
) -> Core[Hashable]:
    """`known` is a minimal core."""
    grower, hitter = Grower(constraints, effort), _Hitter(len(constraints.keys) - 1, effort)
    while len(candidate := hitter.smallest()) < len(known._groups):
        correction = grower.correction_beside(candidate)
        if correction is None:
            known = Finder(constraints, effort).minimal(candidate) or known
        while correction is not None:  # disjoint ones raise the bound fastest
            hitter.require_one_of(correction)
            candidate += correction
            correction = grower.correction_beside(candidate)
    return Core(constraints, known._groups, known._witnesses, smallest=True)


class _Hitter:
    """Smallest hitting sets by OLL (Andres et al., 2012; Morgado, Dodaro and Marques-Silva, 2014).

    Each literal in `_costs` counts one if true, and is assumed false. When some of them clash, one
    is true for sure: they are replaced by "at least two of them", "at least three", and so on.
    """

    def __init__(self, groups: int, effort: Effort) -> None:
        self._groups = groups
        self._effort = effort
        self._session = effort.new_session()
        self._session.problem.max_var = groups
        self._seen: set[int] = set()
        self._costs: dict[int, Sequence[int]] = {}  # with the higher counts, which wait behind it

    def require_one_of(self, groups: list[int]) -> None:
        add_clause(self._session, groups)
        self._costs.update((group, ()) for group in groups if group not in self._seen)
        self._seen.update(groups)
        self._session.prefer(packed(-group for group in groups))

    def smallest(self) -> list[int]:
        while True:
            answer = self._effort.ask(self._session, [-lit for lit in self._costs])
            if answer.status is Status.SAT:
                return [lit for lit in unpacked(answer.model) if 0 < lit <= self._groups]
            clash = [-lit for lit in answer.failed]
            for waiting in [*map(self._costs.pop, clash), self._count(clash)[1:]]:
                if waiting:
                    self._costs[waiting[0]] = waiting[1:]

    def _count(self, lits: list[int]) -> list[int]:
        """A totalizer: literal k of the result is true if more than k of `lits` are."""
        if len(lits) < 2:
            return lits
        left, right = self._count(lits[: len(lits) // 2]), self._count(lits[len(lits) // 2 :])
        total = [self._session.problem.new_var() for _ in lits]
        for (i, a), (j, b) in product(enumerate([0, *left]), enumerate([0, *right])):
            if a or b:
                add_clause(self._session, [*(-lit for lit in (a, b) if lit), total[i + j - 1]])
        return total
