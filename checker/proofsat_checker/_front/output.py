"""The one rule for every output, of the checker and of the solver.

`-` is standard output. A path is compressed if its suffix says so. No output may be an input or
another output, under any name. Every failure is a `ProofWriteError` that names the file.
"""

from __future__ import annotations

import io
import os
import stat
import sys
from contextlib import contextmanager

from .._errors import ProofWriteError
from .._files import status_of, write_all
from .._input import SUFFIXES, codec_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import IO, Any, Protocol

    class Compressor(Protocol):
        def compress(self, data: bytes, /) -> bytes: ...
        def flush(self) -> bytes: ...


class Output:
    """Takes bytes for a path, which is created at once, or for a file object.

    `name` stands for a path that is only temporary, in messages and for its suffix.
    """

    _file: IO[Any]  # of text if `is_text`, else of bytes
    _owned = False

    def __init__(
        self, target: str | os.PathLike[str] | IO[bytes] | IO[str], name: str = ""
    ) -> None:
        self._archive: str | None = None
        self._member: Compressor | None = None  # of the archive, if one is begun
        if isinstance(target, str | os.PathLike):
            self._name = name or name_of(target)
            with reporting_failure(self._name):
                self._open(target)
        else:
            self._name, self._file = name_of(target), target
        self.is_text = isinstance(self._file, io.TextIOBase) or hasattr(self._file, "encoding")
        if self._archive:
            self.write(b"")  # an empty file is no archive

    def _open(self, path: str | os.PathLike[str]) -> None:
        if archive := archive_of(self._name):
            self._member = _compressor(archive)  # first, as it may be missing
            self._archive = archive
        if (stream := standard_stream(path)) is not None:
            stream.flush()
            buffer = getattr(stream, "buffer", stream)
            self._file = getattr(buffer, "raw", buffer)  # so that nothing fails again at exit
        elif path == "-":
            raise OSError("it is closed")
        else:
            self._file = io.FileIO(path, "w")
            self._owned = True

    def write(self, data: bytes) -> None:
        """Each write is a whole member of an archive, so a killed run leaves one that can be read.

        Other programs read only the first member of a `.lzma` file, so that waits for `flush`.
        """
        with reporting_failure(self._name):
            if self._archive:
                self._member = self._member or _compressor(self._archive)
                write_all(self._file, self._member.compress(data))
                if self._archive != "lzma":
                    self._end_member()
            elif self.is_text:
                self._file.write(data.decode())
            else:
                write_all(self._file, data)

    def _end_member(self) -> None:
        member, self._member = self._member, None
        if member is not None:
            write_all(self._file, member.flush())

    def flush(self) -> None:
        with reporting_failure(self._name):
            self._end_member()
            if hasattr(self._file, "flush"):
                self._file.flush()

    def close(self) -> None:
        """Close the file if it was opened here."""
        if self._owned:
            self._owned = False
            with reporting_failure(self._name), self._file:
                self._end_member()

    def write_and_close(self, chunks: Iterable[bytes]) -> None:
        try:
            for chunk in chunks:
                self.write(chunk)
            self.flush()
        finally:
            self.close()

    def __del__(self) -> None:
        self.close()


@contextmanager
def reporting_failure(name: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:  # a closed file raises ValueError
        cause = getattr(error, "strerror", None) or error
        failure = ProofWriteError(f"cannot write {name}: {cause}")
        failure.errno = getattr(error, "errno", None)
        raise failure from error


def name_of(target: object) -> str:
    if isinstance(target, str | os.PathLike):
        return "standard output" if target == "-" else os.fspath(target)
    return str(getattr(target, "name", "the file object"))


def archive_of(name: str) -> str | None:
    """The kind of compression that a file's name asks for."""
    return SUFFIXES.get(os.path.splitext(name.lower())[1])


def _compressor(archive: str) -> Compressor:
    """For one member, with settings that make it quick and repeatable."""
    codec = codec_of(archive)
    if archive == "gzip":
        compressor: Compressor = codec.compressobj(1, wbits=16 + codec.MAX_WBITS)
    elif archive == "bzip2":
        compressor = codec.BZ2Compressor()
    elif archive == "zstd":
        compressor = codec.ZstdCompressor(options={codec.CompressionParameter.checksum_flag: 1})
    else:
        form = codec.FORMAT_XZ if archive == "xz" else codec.FORMAT_ALONE
        compressor = codec.LZMACompressor(form, preset=0)
    return compressor


def standard_stream(path: str | os.PathLike[str]) -> IO[str] | None:
    """The stream that `-` means, or that a name such as /dev/stdout leads to."""
    if path == "-":
        return sys.stdout
    key = _identity(path)
    return next((each for each in (sys.stdout, sys.stderr) if _identity(each) == key), None)


def refuse_clashes(inputs: Iterable[object], outputs: Iterable[object]) -> None:
    """Raise if an output is an input or another output. What is not a file is passed over."""
    read = (sys.stdin if _is_dash(each) else each for each in inputs)
    taken = {_identity(each): "an input" for each in read if _can_be_spoilt(each)}
    for output in outputs:
        key = (_identity(sys.stdout) or "-") if _is_dash(output) else _identity(output)
        if key in taken and key not in (None, _identity(os.devnull)):
            raise ProofWriteError(
                f"will not write to {name_of(output)}, which is also {taken[key]}"
            )
        taken[key] = "another output"


def _is_dash(thing: object) -> bool:
    return isinstance(thing, str) and thing == "-"


def _can_be_spoilt(source: object) -> bool:
    """A terminal or a socket can be read and written at once."""
    status = status_of(source)
    return status is not None and not (
        stat.S_ISCHR(status.st_mode) or stat.S_ISSOCK(status.st_mode)
    )


def _identity(thing: object) -> object:
    """Something that is equal for all the names and open handles of one file."""
    if status := status_of(thing):
        return status.st_dev, status.st_ino
    return os.path.realpath(thing) if isinstance(thing, str | os.PathLike) else None
