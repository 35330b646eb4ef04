"""Narrowing down the assumptions that an UNSAT answer blames."""

from .._arguments.limits import Limits
from .._errors import TimeLimitError
from .._solving.packed import packed
from .._solving.status import Status
from .session import Session


def minimal_failed(session: Session, failed: tuple[int, ...], limits: Limits) -> tuple[int, ...]:
    """Drop each in turn. A checked model shows that one is needed; a refutation may drop more."""
    needed: list[int] = []
    undecided = list(failed)
    while undecided:
        candidate = undecided.pop(0)
        answer = session.solve(packed(needed + undecided), limits)
        if answer.status is Status.UNKNOWN or limits.expired():
            raise TimeLimitError("why(minimal=True) ran out of time or was interrupted")
        if answer.status is Status.SAT:
            needed.append(candidate)
        else:
            blamed = set(answer.failed)
            undecided = [lit for lit in undecided if lit in blamed]
    return tuple(needed)
