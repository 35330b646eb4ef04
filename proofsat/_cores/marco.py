"""All minimal cores, by MARCO (Liffiton, Previti, Malik and Marques-Silva, 2016).

A second solver maps the sets of groups not yet explored. It proposes one that is as large as can
be. That is either satisfiable, or holds a new core; the map then rules out its subsets, or the
core's supersets.
"""

from collections.abc import Hashable, Iterator

from .._solving.packed import packed, unpacked
from .._solving.status import Status
from .constraints import Constraints
from .core import Core
from .corrections import Grower
from .find import Finder
from .selectors import Effort, add_clause


def all_cores(constraints: Constraints, effort: Effort) -> Iterator[Core[Hashable]]:
    unexplored = effort.new_session()
    unexplored.prefer(packed(constraints.everything))
    grower = Grower(constraints, effort)
    while (answer := effort.ask(unexplored, [])).status is Status.SAT:
        seed = [group for group in unpacked(answer.model) if group > 0]
        correction = grower.correction_beside(seed)
        if correction is not None:
            add_clause(unexplored, correction)
        elif core := Finder(constraints, effort).minimal(grower.clash):
            add_clause(unexplored, [-group for group in core._groups])
            yield core
