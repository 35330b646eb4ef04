"""Making one worker's proof steps part of the proof of the whole run.

Every worker numbers its lemmas from the end of the input clauses, so they get new ids here. Its
deletions of input clauses are dropped, as other workers still need those. Nothing is judged: a hint
that is unknown becomes 0, which the checker refuses.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Longs
    from proofsat_checker._base.kinds import Long
    from proofsat_checker._base.maps import LongMap

    from .state import NO_LIMIT


@final
@cclass
class Renumberer:
    input_count: Long
    new_ids: LongMap  # of the worker's live lemmas

    def __init__(self, input_count: int) -> None:
        self.input_count = input_count
        self.new_ids = LongMap()

    def new_id(self, clause_id: int) -> int:
        return self.lookup(clause_id) if 0 < clause_id < 2**62 else 0

    def renumber(self, steps: bytes, first_id: int) -> tuple[bytes, int]:
        """The steps with ids from `first_id` on, and the next free id."""
        words = Longs()
        words.extend(steps)
        next_id: Long = first_id
        with cython.nogil:
            next_id = self.renumber_in_place(words, next_id)
        return words.packed(), next_id

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def lookup(self, clause_id: Long) -> Long:
        return self.new_ids.get(clause_id) if clause_id > self.input_count else clause_id

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def renumber_in_place(self, steps: Longs, next_id: Long) -> Long:
        words = steps.at
        kept: Long = 0
        start: Long = 0
        while start < steps.size:
            room: Long = steps.size - start - 3
            if (
                room < 0
                or not 0 <= words[start + 1] <= room
                or not 0 <= words[start + 2] <= room - words[start + 1]
            ):
                raise ValueError("a proof step is cut short")
            hints: Long = start + 3 + words[start + 1]
            end: Long = hints + words[start + 2]
            if words[start] > 0:
                for i in range(hints, end):
                    words[i] = self.lookup(words[i])
                self.new_ids.put(words[start], next_id)
                words[start] = next_id
                next_id += 1
            else:
                words[start] = -self.new_ids.remove(-max(words[start], -NO_LIMIT))
            for i in range(start, end if words[start] != 0 else start):
                words[kept] = words[i]
                kept += 1
            start = end
        steps.size = kept
        return next_id
