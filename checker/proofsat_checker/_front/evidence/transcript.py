"""The format of `transcript.bin`: the calls that a search made on a `Relaxer`'s offers.

No sequence of those calls leads to a wrong answer, so to check it is to make them again.

A record is its call's letter, a channel in one byte, a length in four, and so many bytes of zlib.
Numbers are little-endian: literals have 32 bits, ids and steps 64. Costs are in hexadecimal text.

    s LITERALS     offer_solution
    c, n, h, t     charge, add_counts, harden, tighten
    o LITERALS     ask_without, until its `e`
    i [COST]       ask_within, until its `e`
    a              within a question: ask_aside, until its `e`
    g IDS          hand_over: the first id of each batch of inputs, or 0 to skip one of rows
    p STEPS        add_steps, as `HintChecker` or `RowChecker` takes them
    r ID LITERALS  offer_refutation
    z COST BOUND   the last: what is claimed, with `inf` if there is no solution

The channel says who gets `g`, `p` and `r`: 0 is the dialogue, 1 the judge of the open `a`, and each
other one a `RowOffers` of its own. Literals are numbered as by the `Relaxer`.

Stored folders must verify for ever. A new call, or a new meaning, needs a new version in folder.py.
"""

import zlib
from collections.abc import Iterator
from enum import Enum
from math import inf
from struct import Struct
from typing import IO

from .stored_rules import RefusalError

HEADER = Struct("<cBI")
MAIN_CHANNEL, ASIDE_CHANNEL = 0, 1
LONGEST_RECORD = 1 << 27  # bytes, packed or not


class Call(Enum):
    SOLUTION = b"s"
    CHARGE = b"c"
    ADD_COUNTS = b"n"
    HARDEN = b"h"
    TIGHTEN = b"t"
    ASK_WITHOUT = b"o"
    ASK_WITHIN = b"i"
    ASK_ASIDE = b"a"
    END = b"e"
    HAND_OVER = b"g"
    STEPS = b"p"
    REFUTATION = b"r"
    CLAIM = b"z"


def as_record(call: Call, data: bytes = b"", channel: int = MAIN_CHANNEL) -> bytes:
    body = data and zlib.compress(data, 3)
    return HEADER.pack(call.value, channel, len(body)) + body


def read_records(file: IO[bytes]) -> Iterator[tuple[Call, bytes, int]]:
    """The arguments of `as_record`. Raises `ValueError` if the file is damaged."""
    while header := file.read(HEADER.size):
        if len(header) < HEADER.size:
            raise RefusalError("it is cut short")
        letter, channel, size = HEADER.unpack(header)
        unpacker = zlib.decompressobj()
        try:
            data = unpacker.decompress(file.read(min(size, LONGEST_RECORD)), LONGEST_RECORD)
        except zlib.error as error:
            raise RefusalError("a record is damaged") from error
        if size and (not unpacker.eof or unpacker.unused_data):
            raise RefusalError("a record is cut short, or too long")
        yield Call(letter), data, channel


def cost_text(cost: float) -> bytes:
    return b"inf" if cost == inf else b"%x" % int(cost)


def cost_of(text: bytes) -> float:
    return inf if text == b"inf" else int(text, 16)
