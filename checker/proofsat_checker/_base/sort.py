"""Sorting without the GIL."""

import cython
from cython import cfunc, nogil

if not cython.compiled:
    from .arrays import Longs
    from .kinds import Flag, Long, LongPtr, Void


@cfunc
@nogil
def sort(keys: Longs) -> Void:
    """Sort ascending. To sort items by a rank, pack each as `rank << 32 | item`.

    A merge sort over short insertion-sorted runs. The array's spare capacity is its work space.
    """
    size = keys.size
    run: Long = 12
    start: Long = 0
    while start < size:
        insertion_sort(keys.at, start, min(start + run, size))
        start += run
    if size > run:
        keys.reserve(size + size)
    while run < size:
        start = 0
        while start + run < size:
            merge_runs(keys.at, start, start + run, min(start + 2 * run, size), size)
            start += 2 * run
        run *= 2


@cfunc
@nogil
def insertion_sort(keys: LongPtr, start: Long, end: Long) -> Void:
    for i in range(start + 1, end):
        key = keys[i]
        place = i
        while place > start and keys[place - 1] > key:
            keys[place] = keys[place - 1]
            place -= 1
        keys[place] = key


@cfunc
@nogil
def merge_runs(keys: LongPtr, start: Long, middle: Long, end: Long, spare: Long) -> Void:
    if keys[middle - 1] > keys[middle]:
        for i in range(middle - start):
            keys[spare + i] = keys[start + i]
        left: Long = spare
        left_end = spare + middle - start
        right: Long = middle
        while left < left_end and right < end:
            take_right: Flag = keys[right] < keys[left]
            keys[start] = keys[right] if take_right else keys[left]
            right += take_right
            left += 1 - take_right
            start += 1
        for i in range(left_end - left):
            keys[start + i] = keys[left + i]
