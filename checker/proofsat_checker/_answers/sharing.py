"""Passing checked clauses from one checker to another, so that each can sit beside its engine.

A checker *vouches* for clauses that it holds by sealing them with the run's key, and another takes
them only if the seal fits. So whatever carries them need not be trusted. The seal guards against
faults, not against someone who has the key. The method is from Schreiber, "Trusted Scalable SAT
Solving with On-The-Fly LRAT Checking" (2024); `_inference/redundancy.py` says why RAT does no harm.
"""

from collections.abc import Callable
from hashlib import blake2b
from typing import NamedTuple, TypeVar

from .._errors import ProofError
from .._inference import HintChecker
from .._inference.require import refusal, require

_MOST_WAITING = 1 << 21  # bytes of steps; checking more often would disturb the search's cache
_Value = TypeVar("_Value")


class Sealed(NamedTuple):
    clauses: bytes  # packed
    seal: bytes


class Notary:
    """Its checker is the judge's own, or else a new one that has only what others vouch for."""

    def __init__(self, key: bytes, checker: HintChecker | None = None) -> None:
        self.key = key
        self._checker = checker or HintChecker()
        self._waiting = bytearray()

    def add_steps(self, steps: bytes) -> None:
        self._waiting += steps
        if len(self._waiting) > _MOST_WAITING:
            self.catch_up()

    def catch_up(self) -> int:
        """Check the steps so far. Returns the next free id."""
        steps, self._waiting = bytes(self._waiting), bytearray()
        _or_refuse(lambda: self._checker.check_steps(steps))
        return self._checker.next_id

    def vouch(self, ids: bytes) -> Sealed:
        """The live clauses with these 64-bit ids."""
        self.catch_up()
        clauses = _or_refuse(lambda: self._checker.shared_clauses(ids))
        return Sealed(clauses, self._seal_of(clauses))

    def admit(self, sealed: Sealed, first_id: int) -> None:
        self.catch_up()
        require(sealed.seal == self._seal_of(sealed.clauses), "lemmas: no checker vouched for them")
        _or_refuse(lambda: self._checker.add_shared(sealed.clauses, first_id))

    def _seal_of(self, clauses: bytes) -> bytes:
        return blake2b(clauses, digest_size=16, key=self.key).digest()


def _or_refuse(call: Callable[[], _Value]) -> _Value:
    try:
        return call()
    except ProofError as error:
        raise refusal(f"proof: {error}") from None
