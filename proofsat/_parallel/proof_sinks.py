"""Where a worker's proof steps go: to a checker beside it, or in part to the coordinator."""

from array import array
from typing import Protocol

from proofsat_checker._interface import Notary

from .._engine import Engine, Keeper, split_records
from .messages import Batch, Part, Vouched


class ProofSink(Protocol):
    def add_steps(self, steps: bytes) -> None: ...

    def take_in(self, batch: Batch, engine: Engine) -> None:
        """The engine's steps so far must have been added."""

    def with_evidence(self, part: Part) -> Part: ...


class CheckingSink:
    def __init__(self, notary: Notary) -> None:
        self._notary = notary

    def add_steps(self, steps: bytes) -> None:
        self._notary.add_steps(steps)

    def take_in(self, batch: Batch, engine: Engine) -> None:
        self._notary.admit(batch.lemmas, engine.next_id())
        engine.import_lemmas(batch.lemmas.clauses, batch.glues, None)

    def with_evidence(self, part: Part) -> Part:
        ids, _, glues = split_records(part.lemmas)
        vouched = Vouched(self._notary.vouch(ids), glues, self._notary.vouch(_final_id(part)))
        return part._replace(lemmas=b"", vouched=vouched)


class ForwardingSink:
    """Without a keeper it sends every step, as a RAT step holds only where it was made."""

    def __init__(self, keeper: Keeper | None) -> None:
        self._keeper = keeper
        self._pieces: list[bytes] = []

    def add_steps(self, steps: bytes) -> None:
        (self._keeper.add_steps if self._keeper else self._pieces.append)(steps)

    def take_in(self, batch: Batch, engine: Engine) -> None:
        engine.import_lemmas(batch.lemmas.clauses, batch.glues, batch.first_number)

    def with_evidence(self, part: Part) -> Part:
        if self._keeper:
            ids = split_records(part.lemmas)[0] + _final_id(part)
            return part._replace(steps=self._keeper.take_steps(ids))
        pieces, self._pieces = self._pieces, []
        return part._replace(steps=b"".join(pieces))


def _final_id(part: Part) -> bytes:
    return array("q", [part.clause_id] if part.clause_id else []).tobytes()
