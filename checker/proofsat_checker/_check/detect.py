"""Tells the format of a proof from its first steps. A wrong guess can only cause a refusal."""

from __future__ import annotations

import re

from .._input import peek

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

FIRST_LOOK = 1 << 14
LONGEST_LOOK = 1 << 23
ENOUGH_FIELDS = 256


def detect(chunks: Iterator[bytes], clause_count: int) -> tuple[str, Iterator[bytes]]:
    """The format, and the chunks again. Long comments or deletions call for a longer look."""
    size = FIRST_LOOK
    while True:
        head, chunks = peek(chunks, size)
        is_all = len(head) < size or size >= LONGEST_LOOK
        if is_binary(head):
            found = binary_format(head, is_all, clause_count)
        else:
            found = text_format(head, is_all)
        if found:
            return found, chunks
        size *= 8


def is_binary(head: bytes) -> bool:
    """Only a deletion can start either kind. A text one is numbers up to a 0, with no zero byte."""
    if not head.startswith(b"d"):
        return head.startswith(b"a")
    looks_like_text = re.match(rb"d[ \t][-\d\s]*?\s0\s", head)
    return not looks_like_text and (b"\0" in head or not head.isascii())


def text_format(head: bytes, is_all: bool) -> str | None:
    """The format that the first line other than a comment shows."""
    for line in head.splitlines()[: None if is_all else -1]:
        tokens = line.partition(b"c")[0].split()
        if not tokens:
            continue
        if tokens[0] in (b"s", b"v"):
            return "model"
        if tokens[0] in (b"i", b"q", b"l") or tokens[:2] == [b"p", b"lidrup"]:
            return "lidrup"
        has_id = tokens[0].isdigit()
        return "lrat" if has_id and (tokens[1:2] == [b"d"] or tokens.count(b"0") == 2) else "drat"
    return "drat" if is_all else None


def binary_format(head: bytes, is_all: bool, clause_count: int) -> str | None:
    """The format whose grammar fits more of the zero-terminated fields."""
    fields = head.split(b"\0", ENOUGH_FIELDS)[:-1]
    as_drat = next((i for i, f in enumerate(fields) if f[:1] not in (b"a", b"d")), len(fields))
    as_lrat, refutes = lrat_reach(fields, clause_count)
    if as_lrat > as_drat:
        return "lrat-binary"
    if as_lrat == len(fields) and not is_all and not any(f[:1] == b"a" for f in fields[:-2]):
        return None if len(fields) < ENOUGH_FIELDS else "drat-binary"
    return "lrat-binary" if refutes and as_lrat == as_drat else "drat-binary"


def lrat_reach(fields: list[bytes], clause_count: int) -> tuple[int, bool]:
    """How many fields are LRAT with increasing ids, and whether they end in a likely refutation."""
    last_id, index, refutes = 0, 0, False
    while index < len(fields):
        kind, (number, length) = fields[index][:1], first_number(fields[index][1:])
        if kind == b"d" and number >= 0:
            index, refutes = index + 1, False
        elif kind == b"a" and number > last_id:
            hints = b"".join(fields[index + 1 : index + 2])
            is_empty = len(fields[index]) == 1 + length
            refutes = is_empty and 0 < first_number(hints)[0] < number and number > clause_count
            last_id, index = number, min(index + 2, len(fields))
        else:
            break
    return index, refutes


def first_number(field: bytes) -> tuple[int, int]:
    """The signed number that starts a field, and how many bytes it takes."""
    value = length = 0
    for byte in field[:9]:
        value |= (byte & 127) << 7 * length
        length += 1
        if byte < 128:
            break
    return -(value >> 1) if value & 1 else value >> 1, length
