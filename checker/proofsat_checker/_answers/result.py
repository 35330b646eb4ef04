"""A checked answer, and the form in which `solve` hands it out."""

from typing import NamedTuple

from .._formula.literals import unpacked
from .stats import Stats
from .status import Status


class Answer(NamedTuple):
    status: Status
    model: bytes = b""  # packed: one literal for each variable in use, in ascending order
    failed: tuple[int, ...] = ()  # in the order they were assumed
    confirmed_by: tuple[str, ...] = ()


UNKNOWN = Answer(Status.UNKNOWN)


class Result:
    """What `solve` found. It is true or false as its status is."""

    def __init__(self, answer: Answer, certify: bool, stats: Stats, declared_vars: int) -> None:
        self._answer = answer
        self._certify = certify
        self._stats = stats
        self._declared_vars = declared_vars
        self._model: list[int] | None = None

    @property
    def status(self) -> Status:
        return self._answer.status

    @property
    def model(self) -> list[int] | None:
        """If SAT: one literal for each variable in use, in ascending order."""
        if self._model is None and self.status is Status.SAT:
            self._model = unpacked(self._answer.model).tolist()
        return self._model

    @property
    def failed(self) -> list[int]:
        """If UNSAT: the assumptions that the refutation needs. Otherwise empty."""
        return list(self._answer.failed)

    @property
    def certified(self) -> bool:
        """Whether the checker accepted the model or the refutation."""
        return self.status is Status.SAT or (self.status is Status.UNSAT and self._certify)

    @property
    def confirmed_by(self) -> tuple[str, ...]:
        """The name of the second checker, if one accepted the refutation too. Otherwise empty."""
        return self._answer.confirmed_by

    @property
    def stats(self) -> Stats:
        return self._stats

    def __bool__(self) -> bool:
        return bool(self.status)

    def __repr__(self) -> str:
        from .brief import brief

        shown = f"status=Status.{self.status.name}, certified={self.certified}"
        if self.status is Status.SAT:
            shown += f", model={brief(unpacked(self._answer.model))}"
        elif self._answer.failed:
            shown += f", failed={brief(self._answer.failed)}"
        return f"Result({shown})"
