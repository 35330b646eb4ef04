"""What the writers of files share."""

from __future__ import annotations

import io
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class Writable(Protocol):
        def write(self, data: bytes, /) -> object: ...


def status_of(file: object) -> os.stat_result | None:
    """Of the file behind a path, a descriptor or a file object. None if there is no such file."""
    try:
        place = file.fileno() if hasattr(file, "fileno") else file
        return os.stat(place) if isinstance(place, int | str | os.PathLike) else None
    except (OSError, ValueError):
        return None


def write_all(file: Writable, data: bytes) -> None:
    """An unbuffered file may take only a part of what it is given."""
    while data:
        written = file.write(data)
        if not isinstance(written, int) and not isinstance(file, io.RawIOBase):
            return  # a plain `write` method that reports no count
        if not isinstance(written, int) or written == 0:
            raise OSError("it takes no more bytes")
        data = data[written:]
