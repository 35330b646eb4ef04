"""Output files, which appear whole and only once the proof is verified."""

from __future__ import annotations

import os
from contextlib import contextmanager, suppress

from ..._errors import CheckError, ProofWriteError
from .. import output as files
from ..output import archive_of, name_of, reporting_failure, standard_stream

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence
    from typing import IO

BYTES_PER_WRITE = 1 << 22


class Output:
    """Collects plain bytes in `file` until `commit`. `close` drops what was not committed.

    A regular file is replaced in one step. A pipe or a device is written to instead.
    """

    file: IO[bytes]

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path, self._name = path, name_of(path)
        self._temporary: str | None = None
        if path != "-" and (os.path.isdir(path) or not os.path.basename(path)):
            raise CheckError(f"cannot write {self._name!r}: name a file")
        with self.raising_system_errors(), reporting_failure(self._name):
            if _is_stream(path):
                self.file = scratch_file()
                return
            self._path = os.path.realpath(path)
            folder = os.path.dirname(self._path)
            self._temporary = os.path.join(folder, f".{os.urandom(8).hex()}.tmp")
            self.file = open(self._temporary, "x+b")  # noqa: SIM115  # `close` closes it

    @contextmanager
    def raising_system_errors(self) -> Iterator[None]:
        """Callers of `check` catch `FileNotFoundError` and its like, and read their `filename`."""
        try:
            yield
        except ProofWriteError as error:
            if error.errno is None:
                raise
            raise OSError(error.errno, os.strerror(error.errno), self._name) from error

    def prepare(self) -> None:
        """Do all that takes room on the disk."""
        with reporting_failure(self._name):
            self.file.flush()
        if self._temporary is not None and archive_of(self._name):
            plain, self._temporary = self._temporary, f"{self._temporary}.packed"
            try:
                self._copy_to(self._temporary)
            finally:
                self._drop(plain)

    def commit(self) -> None:
        if self._temporary is None:
            self._copy_to(self._path)
            return
        with reporting_failure(self._name):
            self.file.close()
            os.replace(self._temporary, self._path)
        self._temporary = None

    def close(self) -> None:
        self._drop(self._temporary)

    def _copy_to(self, path: str | os.PathLike[str]) -> None:
        self.file.seek(0)
        chunks = iter(lambda: self.file.read(BYTES_PER_WRITE), b"")
        files.Output(path, self._name).write_and_close(chunks)

    def _drop(self, temporary: str | None) -> None:
        with suppress(OSError):  # what could not be flushed is being dropped anyway
            self.file.close()
        if temporary is not None:
            with suppress(FileNotFoundError):
                os.unlink(temporary)


def _is_stream(path: str | os.PathLike[str]) -> bool:
    is_special = os.path.exists(path) and not os.path.isfile(path)
    return path == "-" or is_special or standard_stream(path) is not None


def commit_all(outputs: Sequence[Output]) -> None:
    """Prepare all before publishing any, so that a full disk leaves none."""
    for output in outputs:
        with output.raising_system_errors():
            output.prepare()
    for output in outputs:
        with output.raising_system_errors():
            output.commit()


def scratch_file() -> IO[bytes]:
    import tempfile

    return tempfile.TemporaryFile()


def refuse_clashes(inputs: Iterable[object], outputs: Iterable[object]) -> None:
    """To a caller of `check`, a clash is a check that cannot be carried out."""
    try:
        files.refuse_clashes(inputs, outputs)
    except ProofWriteError as error:
        raise CheckError(str(error)) from None
