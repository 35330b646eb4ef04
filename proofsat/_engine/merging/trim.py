"""Leaving out of a merged proof what its last clause does not rest on.

One pass goes backward over the lemmas, and notes the last use of each. One goes forward, and gives
those that have a use, each deleted after its last. Clauses from before `first_id` just stay.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Longs
    from proofsat_checker._base.kinds import Long

    from ..state.state import NO_LIMIT
    from .steps import cited_id, copy_words, end_of_step, first_hint, write_deletion


@final
@cclass
class Trimmer:
    first_id: Long
    final_id: Long
    last_uses: Longs  # by slot: the id of the last lemma that cites it, or 0
    starts: Longs  # by slot: where it is in `kept`
    kept: Longs  # the lemmas so far, without their hints

    def __init__(self, first_id: int, final_id: int) -> None:
        self.first_id = first_id
        self.final_id = final_id
        self.last_uses = Longs()
        self.last_uses.resize(max(final_id - first_id + 2, 1), 0)
        self.starts = Longs()
        self.starts.resize(self.last_uses.size, 0)
        self.kept = Longs()
        self.last_uses.at[self.slot(final_id)] = NO_LIMIT
        self.last_uses.at[0] = 0

    def note_uses(self, batch: bytes) -> None:
        """Each batch of steps, from the last to the first."""
        steps, lemmas = Longs(), Longs()
        steps.extend(batch)
        start: Long = 0
        while start < steps.size:
            lemmas.push(start)
            start = end_of_step(steps, start)
        while lemmas.size > 0:
            start = lemmas.pop()
            if self.last_uses.at[self.slot(steps.at[start])] != 0:
                for i in range(first_hint(steps, start), end_of_step(steps, start)):
                    slot = self.slot(cited_id(steps.at[i]))
                    if slot != 0 and self.last_uses.at[slot] == 0:
                        self.last_uses.at[slot] = steps.at[start]

    def sift(self, batch: bytes) -> bytes:
        """Then each from the first to the last."""
        steps, needed = Longs(), Longs()
        steps.extend(batch)
        start: Long = 0
        while start < steps.size:
            clause_id, end = steps.at[start], end_of_step(steps, start)
            if self.last_uses.at[self.slot(clause_id)] != 0:
                copy_words(steps, start, end, needed)
                self.starts.at[self.slot(clause_id)] = self.kept.size
                copy_words(steps, start, first_hint(steps, start), self.kept)
                for i in range(first_hint(steps, start), end if clause_id < self.final_id else 0):
                    slot = self.slot(cited_id(steps.at[i]))
                    if self.last_uses.at[slot] == clause_id > cited_id(steps.at[i]):
                        write_deletion(self.kept, self.starts.at[slot], needed)
                        self.last_uses.at[slot] = NO_LIMIT
            start = end
        return needed.packed()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def slot(self, clause_id: Long) -> Long:
        """0 for a deletion, and for a clause outside the range."""
        return clause_id - self.first_id + 1 if self.first_id <= clause_id <= self.final_id else 0
