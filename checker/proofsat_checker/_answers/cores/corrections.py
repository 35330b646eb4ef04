"""Minimal correction sets: groups without which the rest is satisfiable."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from ..._formula import Groups, Tally
from ..._formula.literals import packed
from ..._inference.require import require
from ..status import Status
from .constraints import Constraints, Witnesses
from .selection import Connect, Selection

# Given a model that falsifies one group, it proposes more such, each as it differs from the last.
Rotate: TypeAlias = Callable[[bytes], Witnesses]


class Grower(Selection):
    """Grows a satisfiable set of groups until no other can join (Marques-Silva et al., 2013).

    A checked model shows that the result is satisfiable, and one checked refutation that none of
    the groups left out can be added.
    """

    def __init__(
        self, constraints: Constraints, connect: Connect, rotator: Callable[[bytes, bytes], Rotate]
    ) -> None:
        self._everything = constraints.everything
        super().__init__(constraints, self._everything, connect)
        self._dialogue.prefer(packed(self.selectors(self._everything)))
        self._rotated = Tally(Groups(self.clauses, self.sizes))
        self._rotate = rotator(self.clauses, self.sizes)
        self._in_every_core: set[int] = set()
        self.clash: list[int] = []  # after none from `corrections_beside`: a core among `kept`

    def corrections_beside(self, kept: Sequence[int]) -> list[list[int]]:
        """No set if `kept` clash. Else one with none of them, and perhaps more of one member."""
        answer = self.ask(self.selectors(kept))
        self.clash = [selector - self.base for selector in answer.failed]
        if answer.status is Status.UNSAT:
            return []
        while answer.status is Status.SAT:
            model = answer.model
            left_out = self.broken_groups(model)
            excluded = set(left_out)
            inside = [group for group in self._everything if group not in excluded]
            one_more = self._dialogue.record.activation_lit()
            self._dialogue.add_clause(self.selectors(left_out), one_more)
            answer = self.ask([*self.selectors(inside), one_more])
            self._dialogue.deactivate(one_more)
        if len(left_out) != 1 or self.rows:
            return [left_out]
        self._in_every_core.update(left_out)
        return [left_out, *self._more_of_one_member(model)]

    def all_corrections(self) -> Iterator[list[int]]:
        while corrections := self.corrections_beside([]):
            for correction in corrections:
                self._dialogue.add_clause(self.selectors(correction))
                yield correction

    def _more_of_one_member(self, model: bytes) -> Iterator[list[int]]:
        """The groups cannot all hold, so a model of all but one makes that a correction set."""
        for group, changes in self._rotate(model):
            self._rotated.assign(packed(changes))
            require(self._rotated.holds_but_for(group), "correction set: the rest does not hold")
            if group not in self._in_every_core:
                self._in_every_core.add(group)
                yield [group]
