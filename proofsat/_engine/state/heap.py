"""A binary max-heap of variables by score.

With `bump` and `decay` it is VSIDS (Moskewicz et al., 2001) in MiniSat's exponential form: rather
than age every score, each bump is worth more than the one before.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Floats, Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .kinds import Var


@final
@cclass
class Heap:
    order: Ints  # the heap itself, from index 1
    places: Ints  # by variable: its index in `order`, or 0
    scores: Floats
    increment: float

    def __init__(self) -> None:
        self.order = Ints()
        self.order.push(0)
        self.places = Ints()
        self.scores = Floats()
        self.increment = 1.0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self, count: Int) -> Void:
        self.order.reserve(count + 1)
        self.places.resize(count + 1, 0)
        self.scores.resize(count + 1, 0.0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_empty(self) -> Flag:
        return self.order.size == 1

    @cfunc
    @nogil
    @exceptval(check=False)
    def clear(self) -> Void:
        while not self.is_empty():
            self.places.at[self.order.pop()] = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def top(self) -> Var:
        return self.order.at[1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def insert(self, var: Var) -> Void:
        if self.places.at[var] == 0:
            self.order.size += 1
            self.rise(var, self.order.size - 1)

    @cfunc
    @nogil
    @exceptval(check=False)
    def remove(self, var: Var) -> Void:
        place = self.places.at[var]
        if place != 0:
            last = self.order.pop()
            self.places.at[var] = 0
            if last != var:
                self.sink(last, place)
                self.rise(last, self.places.at[last])

    @cfunc
    @nogil
    @exceptval(check=False)
    def set_score(self, var: Var, score: float) -> Void:
        higher: Flag = score > self.scores.at[var]
        self.scores.at[var] = score
        place = self.places.at[var]
        if place != 0 and higher:
            self.rise(var, place)
        elif place != 0:
            self.sink(var, place)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def bump(self, var: Var) -> Void:
        self.set_score(var, self.scores.at[var] + self.increment)

    @cfunc
    @nogil
    @exceptval(check=False)
    def decay(self) -> Void:
        self.increment /= 0.95
        if self.increment > 1e150:
            for var in range(self.scores.size):
                self.scores.at[var] = self.scores.at[var] / self.increment
            self.increment = 1.0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def rise(self, var: Var, place: Long) -> Void:
        order = self.order.at
        places = self.places.at
        scores = self.scores.at
        score = scores[var]
        while place > 1 and scores[order[place >> 1]] < score:
            order[place] = order[place >> 1]
            places[order[place]] = place
            place >>= 1
        order[place] = var
        places[var] = place

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def sink(self, var: Var, place: Long) -> Void:
        order = self.order.at
        places = self.places.at
        scores = self.scores.at
        score = scores[var]
        size = self.order.size
        while 2 * place < size:
            child: Long = 2 * place
            if child + 1 < size:
                child += scores[order[child + 1]] > scores[order[child]]
            if scores[order[child]] <= score:
                break
            order[place] = order[child]
            places[order[place]] = place
            place = child
        order[place] = var
        places[var] = place
