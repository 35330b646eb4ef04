"""Going through a run of steps, as `state/proof.py` writes them, that may be damaged."""

import cython
from cython import cfunc, exceptval, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Longs
    from proofsat_checker._base.kinds import Long, Void

    from ..state.state import NO_LIMIT


@cfunc
@inline
@nogil
@exceptval(-1, check=False)
def end_of_step(steps: Longs, start: Long) -> Long:
    room: Long = steps.size - start - 3
    if (
        room < 0
        or not 0 <= steps.at[start + 1] <= room
        or not 0 <= steps.at[start + 2] <= room - steps.at[start + 1]
    ):
        raise ValueError("a proof step is cut short")
    return first_hint(steps, start) + steps.at[start + 2]


@cfunc
@inline
@nogil
@exceptval(check=False)
def first_hint(steps: Longs, start: Long) -> Long:
    return start + 3 + steps.at[start + 1]


@cfunc
@inline
@nogil
@exceptval(check=False)
def cited_id(word: Long) -> Long:
    """Of a hint or a deletion."""
    return word if word >= 0 else -max(word, -NO_LIMIT)


@cfunc
@nogil
@exceptval(-1, check=False)
def copy_words(source: Longs, start: Long, end: Long, target: Longs) -> Void:
    size = target.size
    target.reserve(size + end - start)
    for i in range(end - start):
        target.at[size + i] = source.at[start + i]
    target.size = size + end - start


@cfunc
@nogil
@exceptval(-1, check=False)
def write_deletion(steps: Longs, start: Long, target: Longs) -> Void:
    """Of the lemma at `start`."""
    target.push(-steps.at[start])
    target.push(steps.at[start + 1])
    target.push(0)
    copy_words(steps, start + 3, first_hint(steps, start), target)
