"""The three answers."""

from enum import Enum

from .._errors import StateError


class Status(Enum):
    """`SAT` is true and `UNSAT` is false. `UNKNOWN` is neither: testing it raises.

    The values are the exit statuses of the SAT Competition.
    """

    UNKNOWN = 0
    SAT = 10
    UNSAT = 20

    def __bool__(self) -> bool:
        if self is Status.UNKNOWN:
            raise StateError(
                "the status is UNKNOWN, which is neither true nor false; "
                "compare it with Status.SAT or Status.UNSAT when a limit may end the search"
            )
        return self is Status.SAT


def status_line(status: Status) -> str:
    """As the SAT Competition words it."""
    return "s UNKNOWN" if status is Status.UNKNOWN else f"s {status.name}ISFIABLE"
