"""Minimal correction sets: groups without which the rest is satisfiable."""

from collections.abc import Iterator, Sequence

from .._solving.packed import packed
from .._solving.status import Status
from .constraints import Constraints
from .selectors import Effort, Selection, add_clause


class Grower:
    """Grows a satisfiable set of groups until no other can join (Marques-Silva et al., 2013).

    A checked model shows that the result is satisfiable, and one checked refutation that none of
    the groups left out can be added.
    """

    def __init__(self, constraints: Constraints, effort: Effort) -> None:
        self._everything = constraints.everything
        self._selection = Selection(constraints, self._everything, effort)
        self._session = self._selection.session
        self._session.prefer(packed(self._selection.selectors(self._everything)))
        self._effort = effort
        self.clash: list[int] = []  # after None from `correction_beside`: a core among `kept`

    def correction_beside(self, kept: Sequence[int]) -> list[int] | None:
        """A minimal correction set with none of `kept`, or None if these clash."""
        answer = self._effort.ask(self._session, self._selection.selectors(kept))
        self.clash = [selector - self._selection.base for selector in answer.failed]
        left_out = None
        while answer.status is Status.SAT:
            left_out = self._selection.rotator.false_in(answer.model)
            excluded = set(left_out)
            inside = [group for group in self._everything if group not in excluded]
            one_more = self._session.problem.activation_lit()
            clause = [*self._selection.selectors(left_out), -one_more, 0]
            self._session.add(packed(clause), one_more)
            answer = self._effort.ask(self._session, [*self._selection.selectors(inside), one_more])
            self._session.deactivate(one_more)
        return left_out

    def all_corrections(self) -> Iterator[list[int]]:
        while (correction := self.correction_beside([])) is not None:
            yield correction
            add_clause(self._session, self._selection.selectors(correction))
