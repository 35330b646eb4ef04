"""Turns a path, `-`, a pipe or a file object into chunks of decompressed bytes.

Chunks are never empty and never longer than `CHUNK_SIZE`, however well the data was compressed.
An archive that is corrupt or cut short raises `InputError`; it never just ends early.
"""

from __future__ import annotations

import codecs
import errno
import io
import os
import stat
import sys

from ._errors import InputError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from types import ModuleType
    from typing import Protocol, Self, TypeAlias

    class Readable(Protocol):
        def read(self, size: int, /) -> bytes | str | None: ...

    class Decompressor(Protocol):
        @property
        def eof(self) -> bool: ...
        @property
        def unused_data(self) -> bytes: ...
        def decompress(self, data: bytes, max_length: int, /) -> bytes: ...

    Source: TypeAlias = str | os.PathLike[str] | Readable

CHUNK_SIZE = 1 << 18
WAIT_MILLISECONDS = 50
LZMA_MEMORY = 1600 << 20  # a header may ask for 4 GiB, but xz never writes more than 1.5
ARCHIVES = {
    b"\x1f\x8b": "gzip",
    b"BZh": "bzip2",
    b"\xfd7zXZ\0": "xz",
    b"\x5d\0\0": "lzma",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"\x50\x2a\x4d\x18": "zstd",  # a frame to be skipped, with which pzstd begins
}
SUFFIXES = {
    ".gz": "gzip",
    ".bz2": "bzip2",
    ".xz": "xz",
    ".lzma": "lzma",
    ".zst": "zstd",
    ".zstd": "zstd",
}
CODECS = {
    "gzip": "zlib",
    "bzip2": "bz2",
    "xz": "lzma",
    "lzma": "lzma",
    "zstd": "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
}
BYTE_ORDER_MARKS = {  # UTF-32 comes first, as its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Input:
    """An open source. Use it in a `with` block, which closes only a file that it opened itself.

    `poll` is called between chunks and while a pipe is silent, and may raise to stop the reading.
    """

    name: str  # for messages
    position: int  # bytes taken from the underlying file, before decompression
    size: int | None  # what `position` will be at the end, if that is known

    def __init__(self, source: Source, poll: Callable[[], None] | None = None) -> None:
        self._poll = poll or (lambda: None)
        self._opened: io.FileIO | None = None
        self._file: Readable
        if source == "-":
            if sys.stdin is None:
                raise OSError(errno.EBADF, "standard input is closed")
            self.name = "<stdin>"
            self._file = getattr(sys.stdin, "buffer", sys.stdin)
        elif isinstance(source, str | os.PathLike):
            self.name = os.fsdecode(source)
            self._file = self._opened = io.FileIO(self.name)
        elif hasattr(source, "read"):
            name = getattr(source, "name", None)
            self.name = name if isinstance(name, str) and name else "<stream>"
            self._file = source
        else:
            raise TypeError(f"expected a path, '-' or a file object, not {type(source).__name__}")
        self.position = 0
        self.size, self._pipe = _examine(self._file)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def close(self) -> None:
        if self._opened is not None:
            self._opened.close()

    def chunks(self) -> Iterator[bytes]:
        """The decompressed content. It can be gone through once."""
        head, chunks = peek(self._stored_chunks(), max(map(len, ARCHIVES)))
        for magic, kind in ARCHIVES.items():
            if head.startswith(magic):
                chunks = _decompress(chunks, kind)
        for chunk in chunks:
            self._poll()
            yield chunk

    def rewind(self) -> bool:
        """Let `chunks` start over, if the file allows it."""
        file = self._file
        if not isinstance(file, io.FileIO | io.BufferedReader | io.BytesIO) or not file.seekable():
            return False
        file.seek(-self.position, os.SEEK_CUR)
        self.position = 0
        return True

    def _stored_chunks(self) -> Iterator[bytes]:
        while data := self._read():
            self.position += len(data)
            for start in range(0, len(data), CHUNK_SIZE):  # text may grow when it is encoded
                yield data[start : start + CHUNK_SIZE]

    def _read(self) -> bytes:
        """Whatever the file has ready, which is nothing only at its end."""
        self._poll()
        if self._pipe is not None:
            _wait_for(self._pipe, self._poll)
        file = self._file
        read = file.read1 if isinstance(file, io.BufferedReader) else file.read
        try:
            data = read(CHUNK_SIZE)
        except UnicodeError as error:
            raise InputError(f"{error}; pass the path, or open the file in binary mode") from error
        except EOFError as error:  # from a file object that itself decompresses
            raise InputError(f"the archive is cut short ({error})") from error
        if data is None:
            raise BlockingIOError(errno.EAGAIN, "the file is in non-blocking mode", self.name)
        return data.encode("utf-8", "replace") if isinstance(data, str) else bytes(data)


def peek(chunks: Iterable[bytes], count: int) -> tuple[bytes, Iterator[bytes]]:
    """The first `count` bytes, or all if there are fewer, and the chunks again from the start."""
    rest = iter(chunks)
    taken: list[bytes] = []
    missing = count
    while missing > 0 and (chunk := next(rest, b"")):
        taken.append(chunk)
        missing -= len(chunk)

    def again() -> Iterator[bytes]:
        yield from taken
        yield from rest

    return b"".join(taken)[:count], again()


def plain_text(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Drop a byte-order mark and turn UTF-16 or UTF-32 into UTF-8, in chunks that are not empty.

    Everything else, a binary proof too, passes unchanged.
    """
    head, chunks = peek(chunks, 4)
    if encoding := _wide_encoding(head):
        for text in codecs.iterdecode(chunks, encoding, "replace"):
            yield text.encode()
        return
    skip = len(codecs.BOM_UTF8) if head.startswith(codecs.BOM_UTF8) else 0
    for chunk in chunks:
        if len(chunk) > skip:
            yield chunk[skip:]
        skip = max(skip - len(chunk), 0)


def _wide_encoding(head: bytes) -> str | None:
    """The encoding that four bytes show by a mark, or by being two ASCII characters of UTF-16."""
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2], head[1::2]
    if odd == b"\0\0" and 0 not in even and even.strip(b"ad"):  # `a 0 d 0` is a binary proof
        return "utf-16-le"
    if even == b"\0\0" and 0 not in odd:
        return "utf-16-be"
    return None


def _examine(file: object) -> tuple[int | None, int | None]:
    """The bytes left in a regular file, and the descriptor of one that may keep us waiting."""
    raw = file.raw if isinstance(file, io.BufferedReader) else file
    if not isinstance(raw, io.FileIO) or not isinstance(file, io.IOBase):
        return None, None
    status = os.fstat(raw.fileno())
    if stat.S_ISREG(status.st_mode):
        return max(status.st_size - file.tell(), 0), None
    return None, raw.fileno()


def _wait_for(descriptor: int, poll: Callable[[], None]) -> None:
    if sys.platform != "win32":
        import select

        waiter = select.poll()
        waiter.register(descriptor, select.POLLIN)
        while not waiter.poll(WAIT_MILLISECONDS):
            poll()


def _decompress(chunks: Iterator[bytes], kind: str) -> Iterator[bytes]:
    """Unpack each member of an archive in turn. Zero bytes may pad them; nothing else may."""
    data = b""
    while data or (data := next(chunks, b"")):
        if data := data.lstrip(b"\0"):
            decompressor, failure = _decompressor(kind)
            while not decompressor.eof:
                try:
                    chunk = decompressor.decompress(data, CHUNK_SIZE)
                except failure as error:
                    raise InputError(f"the {kind} archive is corrupt ({error})") from error
                data = getattr(decompressor, "unconsumed_tail", b"")  # only zlib hands input back
                if chunk:
                    yield chunk
                elif not (decompressor.eof or data or (data := next(chunks, b""))):
                    raise InputError(f"the {kind} archive is cut short")
            data = decompressor.unused_data


def _decompressor(kind: str) -> tuple[Decompressor, type[Exception]]:
    """A decompressor for one member, and the error that it raises for bad data."""
    codec = codec_of(kind)
    if kind == "gzip":
        return codec.decompressobj(16 + codec.MAX_WBITS), codec.error
    if kind == "bzip2":
        return codec.BZ2Decompressor(), OSError
    if kind == "zstd":
        window = codec.DecompressionParameter.window_log_max  # `zstd --long` passes the default
        return codec.ZstdDecompressor(options={window: window.bounds()[1]}), codec.ZstdError
    form = codec.FORMAT_XZ if kind == "xz" else codec.FORMAT_ALONE
    return codec.LZMADecompressor(form, LZMA_MEMORY), codec.LZMAError


def codec_of(kind: str) -> ModuleType:
    """The module for a kind of archive, loaded on first use."""
    from importlib import import_module

    try:
        return import_module(CODECS[kind])
    except ImportError as error:
        raise InputError(f"{kind} needs the module {CODECS[kind]}, which is missing") from error
