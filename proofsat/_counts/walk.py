"""Local search on rows, after feasibility jump (Luteberget and Sartor, 2023).

Each step takes a broken row, and makes that literal of it true which lowers the weighted shortfall
of all rows most. Where none lowers it, the broken rows get heavier. It only proposes solutions.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Floats, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .._engine.state.kinds import Lit
    from .._engine.state.literals import negated, positive, sign_of, signed_lit, var_of
    from .._engine.state.random import Random


@cclass
class Walker:
    lits: Ints  # of all rows, end to end
    weights: Longs
    starts: Longs  # by row, and one more
    last_terms: Longs  # by variable: its last place in `lits`
    sure_weight: Long  # what the row being added has whatever the values
    slacks: Longs  # by row: what its true literals weigh, less its bound
    units: Floats  # by row: one over its mean weight, less the largest, which may be a guard
    penalties: Floats
    first_use: Longs  # by literal, and one more: where its uses start
    use_rows: Ints
    use_weights: Longs
    is_true: Bytes  # by literal
    is_fixed: Bytes  # by variable
    free_at: Longs  # by variable: the step from which it may flip again
    broken: Ints
    places: Ints  # by row: its place in `broken`, plus 1
    flipped: Ints  # the literals that were made true since the last solution
    steps: Long
    ticks: Long
    random: Random

    def __init__(self, seed: int) -> None:
        self.lits, self.weights, self.starts, self.slacks = Ints(), Longs(), Longs(), Longs()
        self.units, self.penalties = Floats(), Floats()
        self.first_use, self.use_rows, self.use_weights = Longs(), Ints(), Longs()
        self.is_true, self.is_fixed, self.free_at = Bytes(), Bytes(), Longs()
        self.broken, self.places, self.flipped = Ints(), Ints(), Ints()
        self.last_terms = Longs()
        self.steps = self.ticks = self.sure_weight = 0
        self.random = Random(seed)
        self.starts.push(0)

    def add_rows(self, rows: bytes) -> None:
        """All rows and clauses come before `start`."""
        words = Longs()
        words.extend(rows)
        at: Long = 0
        while at < words.size:
            size = words.at[at]
            for i in range(at + 2, at + 2 + size):
                self.add_term(self.encoded(words.at[i]), words.at[i + size])
            self.end_row(words.at[at + 1])
            at += 2 + 2 * size

    def add_clauses(self, literals: bytes) -> None:
        numbers = Ints()
        numbers.extend(literals)
        for i in range(numbers.size):
            if numbers.at[i] == 0:
                self.end_row(1)
            else:
                self.add_term(self.encoded(numbers.at[i]), 1)

    def start(self, model: bytes) -> None:
        """Go on from these values."""
        numbers = Ints()
        numbers.extend(model)
        for i in range(numbers.size):
            self.encoded(numbers.at[i])
        if self.first_use.size != self.is_true.size + 1:
            self.index()
        for i in range(numbers.size):
            lit = self.encoded(numbers.at[i])
            if not self.is_true.at[lit]:
                self.flip(lit)
        self.flipped.size = 0

    def hold(self, literals: bytes) -> None:
        """From now on, only the variables of these never flip."""
        numbers = Ints()
        numbers.extend(literals)
        for var in range(self.is_fixed.size):
            self.is_fixed.at[var] = 0
        for i in range(numbers.size):
            lit = self.encoded(numbers.at[i])
            self.is_fixed.at[var_of(lit)] = 1

    def repair(self, number: int, most_flips: int) -> bytes:
        """How a solution with this false literal differs from the last. If none is found, b""."""
        lit = self.encoded(number)
        if self.is_fixed.at[var_of(lit)] or self.is_true.at[lit]:
            return b""
        self.is_fixed.at[var_of(lit)] = 1
        self.flip(lit)
        is_found = self.walk(self.steps + most_flips, 2**62)
        self.is_fixed.at[var_of(lit)] = 0
        if not is_found:
            self.undo()
        return self.changes()

    @final
    @cfunc
    def changes(self) -> bytes:
        numbers = Ints()
        for i in range(self.flipped.size):
            lit = self.flipped.at[i]
            if self.is_true.at[lit]:
                numbers.push(sign_of(lit) * var_of(lit))
        self.flipped.size = 0
        return numbers.packed()

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def undo(self) -> Void:
        while self.flipped.size:
            self.flip(negated(self.flipped.pop()))
            self.flipped.size -= 1

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def encoded(self, number: Long) -> Lit:
        """A new variable is false."""
        var: Int = number if number > 0 else -number
        while self.is_fixed.size <= var:
            self.is_true.push(0)
            self.is_true.push(1)
            self.is_fixed.push(0)
            self.free_at.push(0)
            self.last_terms.push(-1)
        return signed_lit(var, 1 if number > 0 else -1)

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add_term(self, lit: Lit, weight: Long) -> Void:
        """A row holds each variable once, or `gain` would be wrong."""
        place = self.last_terms.at[var_of(lit)]
        if place < self.starts.at[self.starts.size - 1]:
            self.last_terms.at[var_of(lit)] = self.lits.size
            self.lits.push(lit)
            self.weights.push(weight)
        elif self.lits.at[place] == lit:
            self.weights.at[place] = self.weights.at[place] + weight
        else:
            common = min(weight, self.weights.at[place])
            self.sure_weight += common
            self.weights.at[place] = self.weights.at[place] + weight - 2 * common
            if weight > common:
                self.lits.at[place] = lit

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def end_row(self, bound: Long) -> Void:
        row, start = self.slacks.size, self.starts.at[self.starts.size - 1]
        total: Long = 0
        largest: Long = 0
        self.slacks.push(0)
        self.places.push(0)
        for i in range(start, self.lits.size):
            total += self.weights.at[i]
            largest = max(largest, self.weights.at[i])
            bound -= self.weights.at[i] * self.is_true.at[self.lits.at[i]]
        self.units.resize(row + 1, max(self.lits.size - start, 1) / (total - largest + 1.0))
        self.penalties.resize(row + 1, self.units.at[row])
        self.starts.push(self.lits.size)
        self.shift(row, self.sure_weight - bound)
        self.sure_weight = 0

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def index(self) -> Void:
        self.first_use.size = 0
        self.first_use.resize(self.is_true.size + 1, 0)
        self.use_rows.resize(self.lits.size, 0)
        self.use_weights.resize(self.lits.size, 0)
        first = self.first_use.at
        for i in range(self.lits.size):
            first[self.lits.at[i]] += 1
        for lit in range(self.is_true.size):
            first[lit + 1] += first[lit]
        for row in range(self.slacks.size):
            for i in range(self.starts.at[row], self.starts.at[row + 1]):
                first[self.lits.at[i]] -= 1
                self.use_rows.at[first[self.lits.at[i]]] = row
                self.use_weights.at[first[self.lits.at[i]]] = self.weights.at[i]

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def walk(self, last_step: Long, last_tick: Long) -> Flag:
        """Whether all rows hold at the end."""
        while self.broken.size and self.steps < last_step and self.ticks < last_tick:
            self.steps += 1
            lit = self.best_of(self.broken.at[self.random.below(self.broken.size)])
            if lit != 0:
                self.flip(lit)
                self.free_at.at[var_of(lit)] = self.steps + 3 + self.random.below(8)
        return self.broken.size == 0

    @final
    @cfunc
    @nogil
    @exceptval(check=False)
    def best_of(self, row: Long) -> Lit:
        """Among some of its false literals. One that has just flipped is the last choice."""
        start, end = self.starts.at[row], self.starts.at[row + 1]
        best: Lit = 0
        best_gain, tries = -1e300, 24
        place = start + self.random.below(end - start)
        for _ in range(end - start):
            place = place + 1 if place + 1 < end else start
            lit = self.lits.at[place]
            if not (self.is_true.at[lit] or self.is_fixed.at[var_of(lit)]):
                gain = -1e200 if self.free_at.at[var_of(lit)] > self.steps else self.gain(lit)
                if gain > best_gain:
                    best, best_gain = lit, gain
                tries -= 1
                if tries == 0:
                    break
        self.ticks += 1 + (end - start >> 4)
        for i in range(self.broken.size if best_gain <= 0 else 0):
            row = self.broken.at[i]
            self.penalties.at[row] = self.penalties.at[row] + self.units.at[row]
        return best

    @final
    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def gain(self, lit: Lit) -> float:
        first, rows, weights = self.first_use.at, self.use_rows.at, self.use_weights.at
        slacks, penalties = self.slacks.at, self.penalties.at
        gain = 0.0
        for i in range(first[lit], first[lit + 1]):
            if slacks[rows[i]] < 0:
                gain += penalties[rows[i]] * min(weights[i], -slacks[rows[i]])
        for i in range(first[negated(lit)], first[negated(lit) + 1]):
            if slacks[rows[i]] < weights[i]:
                gain -= penalties[rows[i]] * (weights[i] - max(slacks[rows[i]], 0))
        self.ticks += 1 + (first[positive(var_of(lit)) + 2] - first[positive(var_of(lit))] >> 2)
        return gain

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def flip(self, lit: Lit) -> Void:
        """Make this false literal true."""
        first = self.first_use.at
        self.is_true.at[lit], self.is_true.at[negated(lit)] = 1, 0
        self.flipped.push(lit)
        for i in range(first[lit], first[lit + 1]):
            self.shift(self.use_rows.at[i], self.use_weights.at[i])
        for i in range(first[negated(lit)], first[negated(lit) + 1]):
            self.shift(self.use_rows.at[i], -self.use_weights.at[i])

    @final
    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def shift(self, row: Long, change: Long) -> Void:
        slack = self.slacks.at[row] + change
        self.slacks.at[row] = slack
        place = self.places.at[row]
        if slack < 0 and place == 0:
            self.broken.push(row)
            self.places.at[row] = self.broken.size
        elif slack >= 0 and place != 0:
            last = self.broken.pop()
            self.broken.at[place - 1] = last
            self.places.at[last] = place
            self.places.at[row] = 0
