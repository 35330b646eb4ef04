"""What can go wrong with a solver, and with the fuzzer."""

import re
from collections.abc import Callable
from typing import Literal, TypeAlias

from proofsat import CertificationError, Error, TimeLimitError

Kind: TypeAlias = Literal[
    "wrong-answer",
    "bad-model",
    "bad-proof",
    "bad-core",
    "bad-lemma",
    "crash",
    "hang",
    "malformed-output",
    "failed-own-check",
    "checkers-disagree",
]


class FuzzError(Error):
    """The fuzzer could not run."""


class FaultError(Exception):
    """A fault in the solver or a checker. Two are the same fault if their `key` is.

    `symptom` must not depend on the formula; what does goes in `detail`.
    """

    def __init__(self, kind: Kind, symptom: str, detail: str = "") -> None:
        super().__init__(kind, symptom, detail)
        self.kind = kind
        self.symptom = symptom
        self.detail = detail
        self.clauses: list[list[int]] | None = None  # set if a variant of the case is what failed

    @property
    def key(self) -> tuple[str, str]:
        return self.kind, self.symptom

    def __str__(self) -> str:
        return printable(f"{self.symptom}: {self.detail}" if self.detail else self.symptom)


def require(holds: object, symptom: str) -> None:
    if not holds:
        raise FaultError("wrong-answer", symptom)


def require_refusal(call: Callable[[], object], error: type[Exception], symptom: str) -> None:
    try:
        call()
    except error:
        return
    raise FaultError("wrong-answer", symptom)


def crash_of(error: Exception) -> FaultError:
    """The fault for an exception that the product should not have raised."""
    if isinstance(error, CertificationError):
        return FaultError("failed-own-check", "proofsat refused its own answer", str(error))
    if isinstance(error, TimeLimitError):
        return FaultError("hang", "no answer in time")
    return FaultError("crash", type(error).__name__, str(error))


def printable(text: str) -> str:
    """One line that is safe in a terminal, a DIMACS comment and XML."""
    return re.sub(r"[^ -~]", lambda match: ascii(match[0])[1:-1], text[:1000])
