"""Shows that every member of a core is needed: for each, a model of all the others."""

from __future__ import annotations

from array import array

from .._formula import Formula, ModelChecker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence


class MinimalityChecker:
    """The core's first clauses are hard. The members follow, with `sizes` clauses each.

    Every clause of a member gets that member's own fresh literal. A model is checked with just one
    of these literals added, so it must satisfy the hard clauses and all other members by itself.
    """

    def __init__(self, core: Formula, sizes: Sequence[int]) -> None:
        hard_count = len(core) - sum(sizes)
        if hard_count < 0:
            raise ValueError("the members have more clauses than the core")
        used = set(map(abs, array("i", core._literals)))
        fresh = (var for var in range(1, 2**31) if var not in used)
        self._excuses = [next(fresh) for _ in sizes]
        owners = [
            excuse for excuse, size in zip(self._excuses, sizes, strict=True) for _ in range(size)
        ]
        relaxed = Formula(
            [*clause, owners[number - hard_count]] if number >= hard_count else clause
            for number, clause in enumerate(core)
        )
        self._models = ModelChecker()
        self._models.add_clauses(relaxed._literals)
        self._variables = sorted(used - {0})
        self._values = array("i", [-var for var in self._variables])
        self._places = {var: place for place, var in enumerate(self._variables)}

    def fault(self, member: int, changes: Iterable[int]) -> str | None:
        """Why the model fails without this member, if it does.

        The model is the one before, at first all false, with `changes` made true. A literal whose
        variable is not in the core changes nothing, so no other member can be excused.
        """
        for lit in changes:
            if (place := self._places.get(abs(lit))) is not None:
                self._values[place] = lit
        excuse = array("i", [self._excuses[member]])
        return self._models.check(self._values.tobytes() + excuse.tobytes())
