"""A certified solver in which each of some groups holds only while its selector is assumed."""

from collections.abc import Iterable, Mapping, Sequence

from .._arguments.limits import Limits
from .._arguments.options import resolve_options
from .._errors import TimeLimitError
from .._incremental.problem import Problem
from .._incremental.session import Session
from .._solving.checked_engine import Answer, Watch
from .._solving.packed import END_OF_CLAUSE, packed
from .._solving.status import Status
from ._native import Groups, Rotator
from .constraints import Constraints


class Effort:
    """The limits of one call, and what to tell as it goes on."""

    def __init__(
        self, limits: Limits, options: Mapping[str, int] | None = None, watch: Watch = lambda: None
    ) -> None:
        self.limits = limits
        self.watch = watch
        self.options = resolve_options({"factor": False, **(options or {})})  # RAT widens a core

    def poll(self) -> None:
        self.watch()
        if self.limits.expired():
            raise TimeLimitError("the time ran out")

    def ask(self, session: Session, assumptions: Iterable[int]) -> Answer:
        """SAT or UNSAT."""
        self.poll()
        answer = session.solve(packed(assumptions), self.limits, self.watch)
        if answer.status is Status.UNKNOWN:
            raise TimeLimitError("the time ran out")
        return answer

    def new_session(self) -> Session:
        return Session(Problem(), self.options, certify=True)


def add_clause(session: Session, lits: Iterable[int]) -> None:
    session.add(packed(lits) + END_OF_CLAUSE)


class Selection:
    """Its groups are numbered from 1 in the order of `chosen`."""

    def __init__(self, constraints: Constraints, chosen: Sequence[int], effort: Effort) -> None:
        sizes = packed(constraints.sizes_of([0, *chosen]))
        self.groups = Groups(constraints.formula(chosen)._literals, sizes)
        self.rotator = Rotator(self.groups)
        self.base = self.groups.variable_count()  # group g has the selector base + g
        self.session = effort.new_session()
        self.session.add(self.groups.guarded_clauses())
        self.session.problem.max_var = self.base + len(chosen)

    def selectors(self, groups: Iterable[int]) -> list[int]:
        return list(map(self.base.__add__, groups))
