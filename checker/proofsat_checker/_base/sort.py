"""Sorting items by rank, without the GIL."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from .arrays import Longs
    from .kinds import Int, Long, LongPtr, Void


@cfunc
@inline
@nogil
@exceptval(check=False)
def ranked(rank: Long, item: Int) -> Long:
    """A key for `sort` that carries its item. The rank must fit in 31 bits."""
    return rank << 32 | item


@cfunc
@inline
@nogil
@exceptval(check=False)
def item_of(key: Long) -> Int:
    return key & 0x7FFFFFFF


@cfunc
@nogil
def sort(keys: Longs) -> Void:
    """By ascending rank. Keys of one rank keep their order."""
    sort_from_bit(keys, 32)


@cfunc
@inline
@nogil
def sort_from_bit(keys: Longs, lowest: Int) -> Void:
    """Sort keys that are not negative, ignoring the bits below `lowest`, a multiple of 8."""
    if keys.size <= 32:
        insertion_sort(keys.at, keys.size, lowest)
    else:
        keys.reserve(2 * keys.size + 256)
        radix_sort(keys.at, keys.size, lowest)


@cfunc
@inline
@nogil
@exceptval(check=False)
def insertion_sort(keys: LongPtr, size: Long, lowest: Int) -> Void:
    for i in range(1, size):
        key = keys[i]
        place: Long = i
        while place > 0 and keys[place - 1] >> lowest > key >> lowest:
            keys[place] = keys[place - 1]
            place -= 1
        keys[place] = key


@cfunc
@nogil
@exceptval(check=False)
def radix_sort(keys: LongPtr, size: Long, lowest: Int) -> Void:
    """A byte at a time, skipping those in which all keys agree. It works behind the keys."""
    varying: Long = 0
    for i in range(size):
        varying |= keys[i] ^ keys[0]
    source: Long = 0
    places: Long = 2 * size
    for shift in range(lowest, 64, 8):
        if varying >> shift & 255:
            for digit in range(256):
                keys[places + digit] = 0
            for i in range(source, source + size):
                keys[places + (keys[i] >> shift & 255)] += 1
            place: Long = size - source
            for digit in range(256):
                count: Long = keys[places + digit]
                keys[places + digit] = place
                place += count
            for i in range(source, source + size):
                slot: Long = places + (keys[i] >> shift & 255)
                keys[keys[slot]] = keys[i]
                keys[slot] += 1
            source = size - source
    for i in range(source):
        keys[i] = keys[source + i]
