"""What the trials have found, in a file that processes side by side all append to."""

import json
from pathlib import Path


class Ledger:
    def __init__(self, path: Path) -> None:
        self.path = path
        path.write_bytes(b"")

    def note(self, topic: str, key: str, value: str = "") -> None:
        with self.path.open("ab", buffering=0) as file:
            file.write(json.dumps([topic, key, value]).encode() + b"\n")

    def read(self, topic: str) -> dict[str, str]:
        *lines, _unfinished = self.path.read_bytes().split(b"\n")
        entries = json.loads(b"[" + b",".join(lines) + b"]")
        return {key: value for about, key, value in entries if about == topic}
