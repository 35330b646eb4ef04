"""Gives proof steps the ids of an LRAT file, in which all input clauses come before any lemma."""

import cython
from cython import cclass, cfunc, final

if not cython.compiled:
    from ..._base.arrays import Longs
    from ..._base.kinds import Long


@final
@cclass
class InputsFirst:
    """The inputs become 1, 2, ... in their order, and the lemmas move up to make room."""

    firsts: Longs  # by batch of inputs: the id of its first clause
    before: Longs  # by batch, and once more at the end: how many inputs came before it
    last_lemma: Long  # the highest id of a lemma that was renumbered, as it was given

    def __init__(self) -> None:
        self.firsts = Longs()
        self.before = Longs()
        self.before.push(0)
        self.last_lemma = 0

    def add_inputs(self, first_id: int, count: int) -> None:
        """Batches come in the order of their ids."""
        if count:
            self.before.push(self.before.at[self.firsts.size] + count)
            self.firsts.push(first_id)

    def renumber(self, steps: bytes, room: int) -> bytes:
        """These well-formed steps, with the ids up to `room` left to input clauses."""
        shift: Long = room
        words = Longs()
        words.extend(steps)
        start: Long = 0
        while start < words.size:
            hints = start + 3 + words.at[start + 1]
            end = hints + words.at[start + 2]
            self.last_lemma = max(self.last_lemma, words.at[start])
            words.at[start] = self.moved(words.at[start], shift)
            for i in range(hints, end):
                words.at[i] = self.moved(words.at[i], shift)
            start = end
        return words.packed()

    def new_id(self, clause_id: int, room: int) -> int:
        return self.moved(clause_id, room)

    def unused_id(self, room: int) -> int:
        """One above all that `renumber` has given."""
        return self.last_lemma + room + 1

    @cfunc
    def moved(self, signed_id: Long, shift: Long) -> Long:
        old: Long = abs(signed_id)
        new: Long = old + shift
        batch = self.batches_up_to(old) - 1
        if batch >= 0:
            place = self.before.at[batch] + old - self.firsts.at[batch] + 1
            if place <= self.before.at[batch + 1]:
                new = place
        return new if signed_id > 0 else -new

    @cfunc
    def batches_up_to(self, clause_id: Long) -> Long:
        low: Long = 0
        high: Long = self.firsts.size
        while low < high:
            middle: Long = (low + high) >> 1
            if self.firsts.at[middle] <= clause_id:
                low = middle + 1
            else:
                high = middle
        return low
