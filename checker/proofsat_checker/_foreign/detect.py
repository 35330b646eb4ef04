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
ANSWER_WORDS = {b"s", b"v", b"result:", b"assignment:", b"indet", b"indeterminate", b"unknown"}
ANSWER_WORDS |= {b"sat", b"satisfiable", b"unsat", b"unsatisfiable"}
BINARY_LETTERS = {b"o": "frat-binary", b"i": "lidrup-binary", b"q": "lidrup-binary"}
SR_BYTES = {b"\1": "dsr-binary", b"\2": "dsr-binary", b"\3": "lsr-binary", b"\4": "lsr-binary"}


def detect(chunks: Iterator[bytes], clause_count: int) -> tuple[str, Iterator[bytes]]:
    """The format, and the chunks again. Long comments or deletions call for a longer look."""
    size = FIRST_LOOK
    while True:
        head, chunks = peek(chunks, size)
        is_all = len(head) < size or size >= LONGEST_LOOK
        found: str | None
        if head[:1] in SR_BYTES:
            found = SR_BYTES[head[:1]]
        elif head[:1] in BINARY_LETTERS and not is_text_step(head):
            found = BINARY_LETTERS[head[:1]]
        elif is_binary(head) and not is_frat_addition(head):
            found = binary_format(head, is_all, clause_count)
        else:
            found = text_format(statements(head, is_all), is_all, clause_count)
        if found:
            return found, chunks
        size *= 8


def without_rup_header(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Make a comment of the line `%RUPD32 ...` with which PicoSAT opens its proofs."""
    head, chunks = peek(chunks, 4)
    if head == b"%RUP":
        yield b"c"
    yield from chunks


def is_frat_addition(head: bytes) -> bool:
    return b"\0" not in head and bool(re.match(rb"a[ \t]+\d+[-\d \t]*[ \t]0\s", head))


def is_text_step(head: bytes) -> bool:
    """A binary step ends in a zero byte, and a very long one has other low bytes."""
    return bool(re.match(rb".[ \t][-\d \t]*0[ \t]*[\r\n]", head)) or min(head) > 8


def is_binary(head: bytes) -> bool:
    """Only a deletion can start either kind. A text one is numbers up to a 0, with no zero byte."""
    if not head.startswith(b"d"):
        return head.startswith(b"a")
    looks_like_text = re.match(rb"d[ \t][-\d\s]*?\s0\s", head)
    return not looks_like_text and (b"\0" in head or not head.isascii())


def statements(head: bytes, is_all: bool) -> list[list[bytes]]:
    """The tokens of each whole line that is not blank or a comment."""
    lines = head.splitlines()[: None if is_all else -1]
    return [tokens for line in lines if (tokens := line.partition(b"c")[0].split())]


def text_format(rows: list[list[bytes]], is_all: bool, clause_count: int) -> str | None:
    """The format that the first statement shows, or if need be the second."""
    if not rows:
        return "drat" if is_all else None
    first = rows[0]
    if first[0].lower() in ANSWER_WORDS:
        return "model"
    if first[0] in (b"i", b"q", b"l") or first[:2] == [b"p", b"lidrup"]:
        return "lidrup"
    if first[0] in (b"o", b"a", b"f"):
        return "frat"
    if not fits_lrat(first):
        return "drat"
    if first[1] == b"d" or any(map(fits_lrat, rows[1:2])):
        return "lrat"
    if len(rows) == 1 and not is_all:
        return None
    is_input_id = len(first[0]) < 20 and int(first[0]) <= clause_count
    return "drat" if is_input_id or first[-2:] == [b"0", b"0"] else "lrat"  # as in `2 0 0`


def fits_lrat(tokens: list[bytes]) -> bool:
    return tokens[0].isdigit() and (tokens[1:2] == [b"d"] or tokens.count(b"0") == 2)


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
