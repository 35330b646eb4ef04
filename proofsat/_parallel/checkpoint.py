"""A folder from which a killed run resumes.

`run.json` gives the format's version and a digest of the formula and the queries. Each numbered
`.part` file is the work on one cube, in the order they were taken: a line of JSON, then the proof
steps and the shared lemmas as little-endian 64-bit words, compressed by zlib. Files appear whole or
not at all. The line's `crc32`, which early files lack, covers its other fields and the body. Parts
are not trusted for that: a resumed run passes them through the checker again.
"""

import hashlib
import json
import os
import sys
import zlib
from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from proofsat_checker._interface import Formula, Status, packed, render, unpacked

from .._errors import CertificationError, CheckpointError, WorkerError
from .cover import Node
from .messages import Part
from .validation import is_count, require_node, require_part

VERSION = 1
_DAMAGE = (ValueError, KeyError, TypeError, OverflowError, RecursionError, OSError, zlib.error)


class _FalsePartError(CheckpointError, CertificationError):
    """A saved part is well formed, and fails a check. Callers may catch either."""


class Checkpoint:
    def __init__(
        self, folder: str | os.PathLike[str], formula: Formula, queries: Sequence[Sequence[int]]
    ) -> None:
        self._folder = Path(folder)
        self._count = 0
        self._query_count = len(queries)
        digest = hashlib.sha256(render(formula._literals) + json.dumps(queries).encode())
        identity = {"version": VERSION, "sha256": digest.hexdigest()}
        self._folder.mkdir(parents=True, exist_ok=True)
        manifest = self._folder / "run.json"
        if manifest.exists():
            self._require_same(manifest, identity)
        elif any(self._folder.glob("*.part")):
            raise CheckpointError(f"{folder} has parts but no run.json; use another folder")
        else:
            self._write(manifest, json.dumps(identity).encode())

    def has_parts(self) -> bool:
        return self._path(0).exists()

    def replay_next(self, enter: Callable[[Node, Part], None]) -> bool:
        """Pass on the next saved part, if there is one. Go through them all before a `save`."""
        path = self._path(self._count)
        if not path.exists():
            return False
        self._count += 1
        advice = "delete it and the parts after it"
        try:
            line, _, body = path.read_bytes().partition(b"\n")
            head = {**json.loads(line)}
            checksum = head.pop("crc32", None)
            enter(*self._decode(dict(head), body))
            if checksum not in (None, _checksum(head, body)):
                raise _FalsePartError(f"{path} is damaged (its checksum is wrong); {advice}")
        except _DAMAGE as error:
            cause = f"bad or missing {error}" if isinstance(error, KeyError) else error
            raise CheckpointError(f"{path} is damaged ({cause}); {advice}") from error
        return True

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Around a run: the checker cannot tell damage in a saved part from a false proof."""
        is_resumed = self.has_parts()
        try:
            yield
        except CertificationError as error:
            if not is_resumed or isinstance(error, CheckpointError | WorkerError):
                raise
            raise _FalsePartError(
                f"the run resumed from {self._folder} failed its check: the checkpoint is damaged, "
                "or a worker gave a false result; delete the folder"
            ) from error

    def save(self, node: Node, part: Part) -> None:
        head = {
            "query": node.query,
            "cube": node.cube,
            "session": part.session,
            "number": part.number,
            "status": part.status.name,
            "literals": unpacked(part.literals).tolist(),
            "clause_id": part.clause_id,
            "split": part.split,
            "shared_bytes": len(part.lemmas),
            "expired": part.expired,
        }
        body = zlib.compress(_little_endian(part.steps + part.lemmas), 1)
        head["crc32"] = _checksum(head, body)
        self._write(self._path(self._count), json.dumps(head).encode() + b"\n" + body)
        self._count += 1

    def _decode(self, head: dict[str, Any], body: bytes) -> tuple[Node, Part]:
        """Uses up `head`, whose values are `Any` until their shape is checked here."""
        node = Node(head.pop("query"), tuple(head.pop("cube")))
        words = _little_endian(zlib.decompress(body))
        if not is_count(shared := head.pop("shared_bytes", 0), len(words)):
            raise KeyError("shared_bytes")
        part = Part(
            session=head.pop("session"),
            number=head.pop("number"),
            status=Status[head.pop("status")],
            steps=words[: len(words) - shared],
            literals=packed(head.pop("literals")),
            clause_id=head.pop("clause_id"),
            split=head.pop("split"),
            counts={},
            lemmas=words[len(words) - shared :],
            expired=head.pop("expired", 0),
        )
        if head:
            raise ValueError(f"it has an unknown field {min(head)!r}")
        return require_node(node, self._query_count), require_part(part)

    def _path(self, number: int) -> Path:
        return self._folder / f"{number:08}.part"

    def _require_same(self, manifest: Path, identity: dict[str, object]) -> None:
        try:
            found = dict(json.loads(manifest.read_bytes()))
        except _DAMAGE as error:
            raise CheckpointError(f"{manifest} is damaged: {error}") from error
        if found.get("version") != VERSION:
            raise CheckpointError(f"{manifest} is not of version {VERSION}; upgrade proofsat")
        if found != identity:
            raise CheckpointError(f"{self._folder} is the checkpoint of another formula or query")

    def _write(self, path: Path, data: bytes) -> None:
        draft = self._folder / "draft"
        try:
            draft.write_bytes(data)
            draft.replace(path)
        except OSError as error:
            raise CheckpointError(f"cannot write {path}: {error.strerror}") from error
        finally:
            draft.unlink(missing_ok=True)


def _checksum(head: Mapping[str, object], body: bytes) -> int:
    return zlib.crc32(body, zlib.crc32(json.dumps(head, sort_keys=True).encode()))


def _little_endian(steps: bytes) -> bytes:
    if sys.byteorder == "little":
        return steps
    words = array("q", steps)
    words.byteswap()
    return words.tobytes()
