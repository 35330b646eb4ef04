"""Rows as they cross to compiled code: 64-bit words `size, bound, literals..., weights...`."""

from array import array
from collections.abc import Iterable

from proofsat_checker._interface import Row


def fits(row: Row) -> bool:
    return sum(row.weights.values()) + abs(row.bound) < 2**61


def packed_rows(rows: Iterable[Row]) -> bytes:
    words: list[int] = []
    for weights, bound, _ in rows:
        words += (len(weights), bound, *weights, *weights.values())
    return array("q", words).tobytes()
