"""A proof's bytes as batches of steps."""

from __future__ import annotations

from .._errors import ProofError
from .readings import is_hinted
from .syntax import ProofReader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .frat import FratReader


class Batches:
    """The steps of a proof and their origins, up to its empty clause, its end or a fault.

    A fault in the syntax is kept, not raised, as it matters only if the steps before it do not
    already refute the formula.
    """

    def __init__(
        self, chunks: Iterator[bytes], proof_format: str, reader: FratReader | None = None
    ) -> None:
        self._chunks = chunks
        self.reader = reader or ProofReader(
            hinted=is_hinted(proof_format), binary=proof_format.endswith("-binary")
        )
        self.fault: str | None = None

    def __iter__(self) -> Iterator[tuple[bytes, bytes]]:
        more = True
        while more and self.fault is None and not self.reader.empty_id:
            chunk = next(self._chunks, b"")
            more = bool(chunk)
            try:
                self.reader.feed(chunk)
            except ProofError as error:
                self.fault = str(error)
            yield self.reader.take()
