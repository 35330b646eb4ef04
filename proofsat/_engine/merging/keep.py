"""A worker's own part of the proof. A lemma is sent only once something that leaves rests on it.

So its deletion must wait until no lemma that may still be sent cites it. Now and then a sweep finds
those, and forgets the deleted lemmas that were never needed. A copy of a shared lemma is sent at
once, as the coordinator holds the original only for a while.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Longs
    from proofsat_checker._base.kinds import Int, Long, Void
    from proofsat_checker._base.maps import LongMap
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..search.share import SHARED
    from .steps import cited_id, copy_words, end_of_step, first_hint, write_deletion

# What is known of a lemma.
SENT = declare(Int, 1)
DELETED = declare(Int, 2)
CITED = declare(Int, 4)  # during a sweep


@final
@cclass
class Keeper:
    words: Longs  # the lemmas' steps
    starts: Longs  # by place, from 1
    states: Bytes  # by place
    places: LongMap  # by id
    wanted: Longs  # the places that are about to be sent, as keys for sorting
    room: Long  # words until the next sweep

    def __init__(self, room: int) -> None:
        self.words = Longs()
        self.starts = Longs()
        self.starts.push(0)
        self.states = Bytes()
        self.states.push(SENT)
        self.places = LongMap()
        self.wanted = Longs()
        self.room = room

    def add_steps(self, steps: bytes) -> None:
        given = Longs()
        given.extend(steps)
        start: Long = 0
        while start < given.size:
            end = end_of_step(given, start)
            if given.at[start] > 0:
                self.keep(given, start, end, 0)
                if end > first_hint(given, start) and given.at[end - 1] >= SHARED:
                    self.want(given.at[start])
            else:
                self.mark(cited_id(given.at[start]), DELETED)
            start = end

    def take_steps(self, ids: bytes) -> bytes:
        """The lemmas with these 64-bit ids, and all behind them that is not sent yet."""
        roots, steps = Longs(), Longs()
        roots.extend(ids)
        with cython.nogil:
            for i in range(roots.size):
                self.want(roots.at[i])
                self.mark(roots.at[i], CITED)
            self.send_wanted(steps)
            if self.words.size > self.room:
                self.sweep(steps)
        return steps.packed()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def keep(self, steps: Longs, start: Long, end: Long, state: Int) -> Void:
        self.places.put(steps.at[start], self.starts.size)
        self.starts.push(self.words.size)
        self.states.push(state)
        copy_words(steps, start, end, self.words)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def mark(self, clause_id: Long, state: Int) -> Long:
        """Returns its place, or 0 if it is unknown or was so marked."""
        place: Long = self.places.get(clause_id) if clause_id > 0 else 0
        before: Int = self.states.at[place]
        self.states.at[place] = before | state
        return 0 if before & state else place

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def want(self, clause_id: Long) -> Void:
        place = self.mark(clause_id, SENT)
        if place != 0:
            self.wanted.push(ranked(place, place))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def send_wanted(self, steps: Longs) -> Void:
        done: Long = 0
        while done < self.wanted.size:
            start = self.starts.at[item_of(self.wanted.at[done])]
            for i in range(first_hint(self.words, start), end_of_step(self.words, start)):
                self.want(cited_id(self.words.at[i]))
            done += 1
        sort(self.wanted)
        for i in range(self.wanted.size):
            start = self.starts.at[item_of(self.wanted.at[i])]
            copy_words(self.words, start, end_of_step(self.words, start), steps)
            self.words.at[start + 2] = 0  # its hints need be kept no longer
        self.wanted.size = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def sweep(self, steps: Longs) -> Void:
        for place in range(self.starts.size - 1, 0, -1):
            if self.states.at[place] & (DELETED | CITED) != DELETED:
                start = self.starts.at[place]
                for i in range(first_hint(self.words, start), end_of_step(self.words, start)):
                    self.mark(cited_id(self.words.at[i]), CITED)
        count: Long = self.starts.size
        self.places.clear()
        self.starts.size = self.states.size = 1
        self.words.size = 0  # what stays moves down
        for place in range(1, count):
            start, state = self.starts.at[place], self.states.at[place]
            if state & (DELETED | CITED) != DELETED:
                end = first_hint(self.words, start) + self.words.at[start + 2]
                self.keep(self.words, start, end, state & ~CITED)
            elif state & SENT:
                write_deletion(self.words, start, steps)
        self.room = max(self.room, 2 * self.words.size)
