"""Where a proof or a formula goes: a path, a pipe or a file object. Every failure is reported."""

import io
import os
import stat
from collections.abc import Callable
from importlib import import_module
from typing import IO, TypeAlias, cast

from proofsat_checker._interface import Formula, status_of, write_all, write_dimacs

from .._errors import OptionError, ProofWriteError

Target: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

# By suffix: the module, and arguments that make it quick and repeatable.
_COMPRESSORS: dict[str, tuple[str, dict[str, int]]] = {
    ".gz": ("gzip", {"compresslevel": 1, "mtime": 0}),
    ".bz2": ("bz2", {}),
    ".xz": ("lzma", {"preset": 0}),
}


def suffix_of(target: Target) -> str:
    """The suffix that tells a path's format, looking past one for compression."""
    name = target if isinstance(target, str | os.PathLike) else getattr(target, "name", "")
    if not isinstance(name, str | os.PathLike):
        return ""
    stem, suffix = os.path.splitext(os.fspath(name).lower())
    return os.path.splitext(stem)[1] if suffix in _COMPRESSORS else suffix


def refuse_same_file(source: object, target: object) -> None:
    """Writing `target` must not destroy `source`. Each is a path, a file object or neither."""
    read = status_of(0 if isinstance(source, str) and source == "-" else source)
    written = status_of(target)
    if read and written and stat.S_ISREG(read.st_mode) and os.path.samestat(read, written):
        name = getattr(target, "name", target) if hasattr(target, "write") else target
        raise ProofWriteError(f"{name} is the input file; it will not be overwritten")


class Output:
    """Takes bytes. A path is created at once, and compressed if its suffix says so."""

    def __init__(self, target: Target, binary: bool) -> None:
        self._owned = False
        self._compress: Callable[[bytes], bytes] | None = None
        if isinstance(target, str | os.PathLike):
            self._name = os.fspath(target)
            self._open(self._name)
        elif hasattr(target, "write"):
            self._name = str(getattr(target, "name", "the file object"))
            self._file = target
        else:
            raise OptionError(f"expected a path or a file open for writing, not {target!r}")
        self._is_text = isinstance(target, io.TextIOBase) or hasattr(target, "encoding")
        if self._is_text and binary:
            raise OptionError("a binary proof needs a file opened in binary mode")

    def _open(self, path: str) -> None:
        compressor = _COMPRESSORS.get(os.path.splitext(path.lower())[1])
        if compressor is not None:
            # Each write is a whole stream. All three formats read streams in a row as one.
            module, arguments = import_module(compressor[0]), compressor[1]
            self._compress = lambda data: module.compress(data, **arguments)
        try:
            self._file = io.FileIO(path, "w")
        except OSError as error:
            raise self._failure(error) from error
        self._owned = True
        self._is_text = False
        self.write(b"")

    def write(self, data: bytes) -> None:
        if self._compress is not None:
            data = self._compress(data)
        try:
            if self._is_text:
                cast(IO[str], self._file).write(data.decode("ascii"))
            else:
                write_all(cast(IO[bytes], self._file), data)
        except (OSError, ValueError) as error:  # a closed file raises ValueError
            raise self._failure(error) from error

    def flush(self) -> None:
        try:
            if hasattr(self._file, "flush"):
                self._file.flush()
        except (OSError, ValueError) as error:
            raise self._failure(error) from error

    def close(self) -> None:
        """Close the file if it was opened here."""
        if self._owned:
            self._owned = False
            try:
                self._file.close()
            except OSError as error:
                raise self._failure(error) from error

    def __del__(self) -> None:
        self.close()

    def _failure(self, error: Exception) -> ProofWriteError:
        cause = getattr(error, "strerror", None) or error
        failure = ProofWriteError(f"cannot write {self._name}: {cause}")
        failure.errno = getattr(error, "errno", None)
        return failure


def write_formula(formula: Formula, target: Target) -> None:
    """Write strict DIMACS."""
    output = Output(target, binary=False)
    try:
        write_dimacs(formula, output)
        output.flush()
    finally:
        output.close()
