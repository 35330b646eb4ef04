"""Making one worker's proof steps part of the proof of the whole run.

Every worker numbers its lemmas from the end of the input clauses, so they get new ids here. Its
deletions of input clauses are dropped, as other workers still need those. Nothing is judged: a hint
that is unknown becomes 0, which the checker refuses.

A shared lemma is copied, so that it lives as long as others may cite it, whatever its finder does.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Long, Void
    from proofsat_checker._base.maps import LongMap

    from ..search.share import SHARED
    from .steps import cited_id, end_of_step, first_hint


def split_records(lemmas: bytes) -> tuple[bytes, bytes, bytes]:
    """Of lemmas as share.py writes them: their 64-bit ids, packed clauses, and 32-bit glues."""
    records, ids, clauses, glues = Longs(), Longs(), Ints(), Ints()
    records.extend(lemmas)
    start: Long = 0
    while start < records.size:
        if records.size - start < 4 or not 0 < records.at[start + 1] <= records.size - start - 3:
            raise ValueError("a shared lemma is cut short")
        ids.push(records.at[start])
        glues.push(max(min(records.at[start + 2], 0xFFFF), 0))
        for i in range(start + 3, start + 3 + records.at[start + 1]):
            if records.at[i] == 0 or not -0x7FFFFFFF <= records.at[i] <= 0x7FFFFFFF:
                raise ValueError("a shared lemma holds a number that is no literal")
            clauses.push(records.at[i])
        clauses.push(0)
        start += 3 + records.at[start + 1]
    return ids.packed(), clauses.packed(), glues.packed()


@final
@cclass
class SharedIds:
    ids: LongMap  # of the live copies, by the hint that stands for each

    def __init__(self) -> None:
        self.ids = LongMap()

    def drop(self, lemmas: bytes, first_number: int) -> bytes:
        """The steps that delete the copies of these lemmas."""
        words = Longs()
        words.extend(lemmas)
        hint: Long = SHARED + first_number
        start: Long = 0
        while start < words.size:
            words.at[start] = -self.ids.remove(hint)
            words.at[start + 2] = 0
            hint += 1
            start += 3 + words.at[start + 1]
        return words.packed()


@final
@cclass
class Renumberer:
    input_count: Long
    input_shift: Long  # from an input's id at the worker to its id in the proof
    new_ids: LongMap  # of the worker's live lemmas
    shared: SharedIds

    def __init__(self, input_count: int, shared: SharedIds, first_input: int = 1) -> None:
        self.input_count = input_count
        self.input_shift = first_input - 1
        self.new_ids = LongMap()
        self.shared = shared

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

    def share(self, lemmas: bytes, first_number: int, first_id: int) -> tuple[bytes, int]:
        """The steps that copy the worker's shared lemmas, and the next free id.

        `split_records` must have taken them.
        """
        records, steps = Longs(), Longs()
        records.extend(lemmas)
        hint: Long = SHARED + first_number
        next_id: Long = first_id
        start: Long = 0
        while start < records.size:
            self.copy_lemma(records, start, steps, next_id)
            self.shared.ids.put(hint, next_id)
            hint += 1
            next_id += 1
            start += 3 + records.at[start + 1]
        return steps.packed(), next_id

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def copy_lemma(self, records: Longs, start: Long, steps: Longs, clause_id: Long) -> Void:
        size = records.at[start + 1]
        steps.push(clause_id)
        steps.push(size)
        steps.push(1)
        for i in range(start + 3, start + 3 + size):
            steps.push(records.at[i])
        steps.push(self.lookup(records.at[start]))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def lookup(self, clause_id: Long) -> Long:
        if clause_id >= SHARED:
            return self.shared.ids.get(clause_id)
        if clause_id > self.input_count:
            return self.new_ids.get(clause_id)
        return clause_id + self.input_shift if clause_id > 0 else clause_id

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def renumber_in_place(self, steps: Longs, next_id: Long) -> Long:
        words = steps.at
        kept: Long = 0
        start: Long = 0
        while start < steps.size:
            end: Long = end_of_step(steps, start)
            hints = first_hint(steps, start)
            if words[start] > 0:
                for i in range(hints, end):
                    hint = self.lookup(cited_id(words[i]))
                    words[i] = hint if words[i] >= 0 else -hint
                self.new_ids.put(words[start], next_id)
                words[start] = next_id
                next_id += 1
            else:
                words[start] = -self.new_ids.remove(cited_id(words[start]))
            for i in range(start, end if words[start] != 0 else start):
                words[kept] = words[i]
                kept += 1
            start = end
        steps.size = kept
        return next_id
