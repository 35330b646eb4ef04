"""A lemma that repeats its first literal has a witness, or is only a clause with a repeat.

Nothing in a file tells which, and either reading is sound. So unless the format is given, a proof
is read with witnesses and, if they matter, once more without. If that holds, it is no SR proof.
"""

from __future__ import annotations

from itertools import chain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._input import Input

MOST_KEPT = 1 << 24  # bytes of a source that cannot be rewound
WITH_WITNESSES = {"drat": "dsr", "lrat": "lsr"}


def with_witnesses(proof_format: str) -> str:
    family, dash, encoding = proof_format.partition("-")
    return WITH_WITNESSES.get(family, family) + dash + encoding


def has_witnesses(proof_format: str) -> bool:
    return proof_format.startswith(("dsr", "lsr"))


def is_hinted(proof_format: str) -> bool:
    return proof_format.startswith(("lrat", "lsr"))


class Rereadable:
    """The chunks of a source, a second time too if it can be rewound or is short."""

    def __init__(self, source: Input) -> None:
        self._source = source
        self._chunks = source.chunks()
        self._room = -1 if source.rewind() else MOST_KEPT
        self._kept: list[bytes] = []

    def first(self) -> Iterator[bytes]:
        for chunk in self._chunks:
            self._room -= len(chunk)
            self._kept.append(chunk)
            if self._room < 0:
                self._kept.clear()
            yield chunk

    def again(self) -> Iterator[bytes] | None:
        if self._room >= 0:
            return chain(self._kept, self._chunks)
        return self._source.chunks() if self._source.rewind() else None
