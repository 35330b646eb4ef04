"""Proof steps in half the room, while they are held back. So early, every id fits in 32 bits."""

import cython

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs


def narrowed(steps: bytes) -> bytes:
    wide, narrow = Longs(), Ints()
    wide.extend(steps)
    narrow.resize(wide.size, 0)
    for i in range(wide.size):
        narrow.at[i] = wide.at[i]
    return narrow.packed()


def widened(steps: bytes) -> bytes:
    wide, narrow = Longs(), Ints()
    narrow.extend(steps)
    wide.resize(narrow.size, 0)
    for i in range(narrow.size):
        wide.at[i] = narrow.at[i]
    return wide.packed()
