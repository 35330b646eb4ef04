"""A solver's logical state as plain data, for copies and pickles.

Version 1 is a dict of ints, bools, lists and little-endian bytes. It holds no learnt clauses, so a
restored solver proves everything anew. Every later release must read every earlier version.
"""

import sys
from typing import NotRequired, TypedDict

from .._errors import StateError
from .._formula import from_packed
from .._formula.literals import packed, unpacked
from .judge import SecondChecker
from .record import Record
from .scopes import Scope, ScopedDialogue

VERSION = 1


class Saved(TypedDict):
    version: int
    certify: bool
    options: dict[str, int]
    max_var: int
    clauses: bytes
    groups: dict[int, bytes]
    entangled: list[int]
    deactivated: list[int]
    retired: bytes
    phases: list[int]
    pending: list[int]
    scopes: list[tuple[list[int], dict[int, list[int]]]]
    confirm: NotRequired[str]  # the name of the second checker


def save(dialogue: ScopedDialogue, options: dict[str, int]) -> Saved:
    record = dialogue.record
    saved = Saved(
        version=VERSION,
        certify=dialogue.certify,
        options=options,
        max_var=record.max_var,
        clauses=_little_endian(record.permanent),
        groups={lit: _little_endian(clauses) for lit, clauses in record.groups.items()},
        entangled=sorted(record.entangled),
        deactivated=sorted(record.deactivated),
        retired=_little_endian(record.retired.tobytes()),
        phases=list(record.phases.values()),
        pending=unpacked(dialogue.pending).tolist(),
        scopes=[(unpacked(scope.assumptions).tolist(), scope.causes) for scope in dialogue.scopes],
    )
    if dialogue._second is not None:
        saved["confirm"] = dialogue._second.name
    return saved


def restore(saved: Saved, second: SecondChecker | None = None) -> ScopedDialogue:
    if saved["version"] != VERSION:
        raise StateError(f"this solver was saved in version {saved['version']}; upgrade proofsat")
    record = Record(_clauses(saved["clauses"]), saved["max_var"])
    record.groups = {lit: bytearray(_clauses(clauses)) for lit, clauses in saved["groups"].items()}
    record.entangled = set(saved["entangled"])
    record.deactivated = set(saved["deactivated"])
    record.retired = unpacked(_little_endian(saved["retired"]))
    record.phases = {abs(lit): lit for lit in saved["phases"]}
    dialogue = ScopedDialogue(record, saved["certify"], second)
    dialogue.pending = packed(saved["pending"])
    for literals, causes in saved["scopes"]:
        dialogue.open_scope(Scope(packed(literals), causes))
    return dialogue


def _little_endian(words: bytes | bytearray) -> bytes:
    """Swaps on a big-endian machine, in either direction."""
    numbers = unpacked(words)
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers.tobytes()


def _clauses(stored: bytes) -> bytes:
    return from_packed(_little_endian(stored))._literals  # which validates them
