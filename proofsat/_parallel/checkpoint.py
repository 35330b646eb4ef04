"""A folder from which a killed run resumes.

`run.json` gives the format's version and a digest of the formula and the queries. Each numbered
`.part` file is one task's result, in the order they were taken: a line of JSON, then the proof
steps and the shared lemmas as little-endian 64-bit words, compressed by zlib. Files appear whole or
not at all. They are not trusted: a resumed run passes them through the checker again.
"""

import hashlib
import json
import os
import sys
import zlib
from array import array
from collections.abc import Iterator, Sequence
from pathlib import Path

from proofsat_checker._interface import Formula, render

from .._errors import CheckpointError
from .._solving.packed import packed, unpacked
from .._solving.status import Status
from .cover import Node
from .worker import Part

VERSION = 1


class Checkpoint:
    def __init__(
        self, folder: str | os.PathLike[str], formula: Formula, queries: Sequence[Sequence[int]]
    ) -> None:
        self._folder = Path(folder)
        self._count = 0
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

    def parts(self) -> Iterator[tuple[Node, Part]]:
        """Those saved so far. Go through them all before the first `save`."""
        while (path := self._path(self._count)).exists():
            self._count += 1
            head, _, body = path.read_bytes().partition(b"\n")
            try:
                saved = json.loads(head)
                node = Node(saved["query"], tuple(saved["cube"]))
                words = _little_endian(zlib.decompress(body))
                end_of_steps = len(words) - saved.get("shared_bytes", 0)
                part = Part(
                    session=saved["session"],
                    number=saved["number"],
                    status=Status[saved["status"]],
                    steps=words[:end_of_steps],
                    literals=packed(saved["literals"]),
                    clause_id=saved["clause_id"],
                    split=saved["split"],
                    counts={},
                    lemmas=words[end_of_steps:],
                    expired=int(saved.get("expired", 0)),
                )
            except (ValueError, KeyError, TypeError, OverflowError, zlib.error) as error:
                raise CheckpointError(
                    f"{path} is damaged ({error}); delete it and the parts after it"
                ) from error
            yield node, part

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
        self._write(self._path(self._count), json.dumps(head).encode() + b"\n" + body)
        self._count += 1

    def _path(self, number: int) -> Path:
        return self._folder / f"{number:08}.part"

    def _require_same(self, manifest: Path, identity: dict[str, object]) -> None:
        try:
            found = dict(json.loads(manifest.read_bytes()))
        except (ValueError, TypeError) as error:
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


def _little_endian(steps: bytes) -> bytes:
    if sys.byteorder == "little":
        return steps
    words = array("q", steps)
    words.byteswap()
    return words.tobytes()
