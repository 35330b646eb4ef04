"""The workers' merged steps wait on disk, until it is known which of them the answer needs."""

import os
import tempfile
from collections.abc import Iterator

from proofsat_checker._interface import ProofWriteError

from .._engine import Trimmer


class TrimmedSteps:
    def __init__(self, first_id: int) -> None:
        self._first_id = first_id
        self._spool = tempfile.TemporaryFile()  # noqa: SIM115  # `close` closes it
        self._spans: list[tuple[int, int]] = []  # the size and the start of each batch

    def add(self, steps: bytes) -> None:
        try:
            if steps:
                self._spans.append((len(steps), self._spool.tell()))
                self._spool.write(steps)
                self._spool.flush()
        except OSError as error:
            folder = tempfile.gettempdir()
            raise ProofWriteError(
                f"cannot keep proof steps in {folder}: {error.strerror}"
            ) from error

    def needed_for(self, clause_id: int) -> Iterator[bytes]:
        trimmer = Trimmer(self._first_id, clause_id)
        for span in reversed(self._spans):
            trimmer.note_uses(os.pread(self._spool.fileno(), *span))
        return (trimmer.sift(os.pread(self._spool.fileno(), *span)) for span in self._spans)

    def close(self) -> None:
        self._spool.close()
