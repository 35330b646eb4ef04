"""Output files, which appear whole and only once the proof is verified."""

from __future__ import annotations

import os
import sys
from contextlib import suppress

from .._errors import CheckError
from .._files import status_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import IO


class Output:
    """Collects bytes in a temporary file until `commit`. `close` drops what was not committed.

    A regular file is replaced in one step. A pipe or a device is written to instead.
    """

    file: IO[bytes]

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = os.fspath(path)
        self._temporary: str | None = None
        if self._path == "-" or os.path.isdir(path) or not os.path.basename(path):
            raise CheckError(f"cannot write to {self._path!r}: name a file")
        if os.path.exists(path) and (not os.path.isfile(path) or is_standard_stream(self._path)):
            self.file = scratch_file()
            return
        self._path = os.path.realpath(path)
        self._temporary = os.path.join(os.path.dirname(self._path), f".{os.urandom(8).hex()}.tmp")
        try:
            self.file = open(self._temporary, "x+b")  # noqa: SIM115  # `close` closes it
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None

    def commit(self) -> None:
        if self._temporary is None:
            self.file.seek(0)
            with open(self._path, "ab") as target:
                target.writelines(self.file)
        else:
            self.file.close()
            os.replace(self._temporary, self._path)
            self._temporary = None

    def close(self) -> None:
        with suppress(OSError):  # what could not be flushed is being dropped anyway
            self.file.close()
        if self._temporary is not None:
            os.unlink(self._temporary)


def commit_all(outputs: Sequence[Output]) -> None:
    """Flush all before publishing any, so that a full disk leaves none."""
    for output in outputs:
        output.file.flush()
    for output in outputs:
        output.commit()


def scratch_file() -> IO[bytes]:
    import tempfile

    return tempfile.TemporaryFile()


def is_standard_stream(path: str) -> bool:
    """Whether a name such as /dev/stdout leads to a file that we were redirected to."""
    return identity(path) in (identity(sys.stdout), identity(sys.stderr))


def refuse_clashes(inputs: Iterable[object], outputs: Iterable[str | os.PathLike[str]]) -> None:
    """Raise if an output is, under any name, an input or another output."""
    taken = {identity(sys.stdin if thing == "-" else thing): "an input" for thing in inputs}
    for path in outputs:
        key = identity(path)
        if key in taken and key != identity(os.devnull):
            raise CheckError(f"will not write to {os.fspath(path)}, which is also {taken[key]}")
        taken[key] = "another output"


def identity(thing: object) -> object:
    """Something that is equal for all the names and open handles of one file."""
    if status := status_of(thing):
        return status.st_dev, status.st_ino
    return os.path.realpath(thing) if isinstance(thing, str | os.PathLike) else None
