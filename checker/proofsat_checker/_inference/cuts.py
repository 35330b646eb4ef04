"""Checks cutting planes (Cook, Coullard and Turán, 1987): sums of rows, rounded and saturated.

A row says that its true literals weigh its bound or more. Every kept row follows from the inputs.
Inputs are int64 pairs `literal, weight`, and `0, bound` ends a row. Steps are int64 triples, which
work on one total that starts as `0 >= 0`:

    ADD id times       add a row, and cap the weights of its variables at the bound
    WEAKEN lit times   add `-lit >= 0`, which takes so much from `lit` and from the bound
    DIVIDE by 0        divide, round every number up, and cap every weight at the bound
    KEEP id 0          cap every weight, store the total under a new id, and start again
    DROP id 0          forget a row

No number reaches 2^62, so none overflows.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Bytes, Ints, Longs
    from .._base.kinds import Int, Long, Void
    from .._base.maps import VarMap
    from .kinds import Lit, Ref
    from .literals import Literals, is_literal
    from .step import Step, is_id
    from .store import ClauseStore


ADD = declare(Int, 1)
WEAKEN = declare(Int, 2)
DIVIDE = declare(Int, 3)
KEEP = declare(Int, 4)
DROP = declare(Int, 5)
LARGEST = declare(Long, 0x3FFFFFFFFFFFFFFF)


@final
@cclass
class RowChecker:
    """It is fed as a `HintChecker` is. After a refusal it must not be used again."""

    literals: Literals
    step: Step
    store: ClauseStore  # a row is triples of a literal and the halves of its weight; first 0, bound
    last_id: Long
    weights: Longs  # of the total, by literal. Of a variable's two, one is 0
    bound: Long
    variables: Ints
    is_listed: Bytes
    triples: Ints

    def __init__(self) -> None:
        self.literals, self.store = Literals(), ClauseStore()
        self.step = Step(self.literals)
        self.last_id = self.bound = 0
        self.weights, self.variables, self.is_listed = Longs(), Ints(), Bytes()
        self.triples = Ints()

    def add_inputs(self, rows: bytes, first_id: int) -> None:
        """The numbers of each add up to less than 2^60."""
        words = Longs()
        words.extend(rows)
        row_id: Long = first_id
        self.start_again()
        for i in range(0, words.size - 1, 2):
            if words.at[i] != 0:
                self.add_term(self.encode(words.at[i]), words.at[i + 1])
            else:
                self.bound += words.at[i + 1]
                self.keep(row_id)
                row_id += 1

    def check_steps(self, steps: bytes) -> None:
        words = Longs()
        words.extend(steps)
        with cython.nogil:
            for i in range(0, words.size - 2, 3):
                self.check_step(words.at[i], words.at[i + 1], words.at[i + 2])

    def confirm(self, row_id: int, assumptions: bytes) -> None:
        """Raise unless this row is live, and cannot hold under the int32 assumptions."""
        ref, assumed = self.find(row_id), set(memoryview(assumptions).cast("i"))
        missing = self.number(ref)
        for i in range(ref + 3, ref + self.store.size(ref), 3):
            if missing > 0 and -self.literals.decode(self.store.arena.at[i]) not in assumed:
                missing -= self.number(i)
        if missing <= 0:
            self.step.refuse("the final row, {}, can hold under the assumptions", row_id)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_step(self, kind: Long, subject: Long, times: Long) -> Void:
        if times < 0 or times > LARGEST:
            self.step.refuse("the multiplier {} is out of range", times)
        if kind == ADD:
            self.add_row(self.find(subject), times)
        elif kind == WEAKEN:
            self.add_term(self.encode(subject) ^ 1, times)
        elif kind == DIVIDE:
            self.divide(subject)
        elif kind == KEEP:
            self.keep(subject)
        elif kind == DROP:
            self.store.remove(self.find(subject))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add_row(self, ref: Ref, times: Long) -> Void:
        """No weight of a stored row is above its bound."""
        arena, end = self.store.arena.at, ref + self.store.size(ref)
        if times > 1 and self.number(ref) > LARGEST // times:
            self.step.refuse("a row times {} is too large", times)
        self.bound += times * self.number(ref)
        self.require_small(self.bound)
        for i in range(ref + 3, end, 3):
            self.add_term(arena[i], times * self.number(i))
        for i in range(ref + 3, end, 3):
            self.cap(arena[i])
            self.cap(arena[i] ^ 1)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def add_term(self, lit: Lit, weight: Long) -> Void:
        """A literal and its negation together weigh 1."""
        weights = self.weights.at
        if not self.is_listed.at[lit >> 1]:
            self.is_listed.at[lit >> 1] = 1
            self.variables.push(lit >> 1)
        common = min(weight, weights[lit ^ 1])
        weights[lit ^ 1] -= common
        weights[lit] += weight - common
        self.bound -= common
        self.require_small(max(weights[lit], -self.bound))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def cap(self, lit: Lit) -> Void:
        self.weights.at[lit] = min(self.weights.at[lit], max(self.bound, 0))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def divide(self, by: Long) -> Void:
        if by < 1 or by > LARGEST:
            self.step.refuse("the divisor {} is out of range", by)
        self.bound = (max(self.bound, 0) + by - 1) // by
        for i in range(self.variables.size):
            lit: Lit = self.weighty(self.variables.at[i])
            self.weights.at[lit] = (self.weights.at[lit] + by - 1) // by
            self.cap(lit)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def keep(self, row_id: Long) -> Void:
        if row_id <= self.last_id or not is_id(row_id):
            self.step.refuse("the id of a row must be above {}, the last one used", self.last_id)
        self.last_id, self.triples.size = row_id, 0
        self.push(0, max(self.bound, 0))
        for i in range(self.variables.size):
            lit: Lit = self.weighty(self.variables.at[i])
            self.cap(lit)
            if self.weights.at[lit] != 0:
                self.push(lit, self.weights.at[lit])
        self.store.add(row_id, self.triples)
        self.start_again()

    @cfunc
    @nogil
    @exceptval(check=False)
    def start_again(self) -> Void:
        while self.variables.size:
            var = self.variables.pop()
            self.weights.at[2 * var] = self.weights.at[2 * var + 1] = self.is_listed.at[var] = 0
        self.bound = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def weighty(self, var: Int) -> Lit:
        return 2 * var + (self.weights.at[2 * var] == 0)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def push(self, lit: Lit, number: Long) -> Void:
        self.triples.push(lit)
        self.triples.push(number >> 31)
        self.triples.push(number & 0x7FFFFFFF)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def number(self, place: Long) -> Long:
        high: Long = self.store.arena.at[place + 1]
        return high << 31 | self.store.arena.at[place + 2]

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def require_small(self, number: Long) -> Void:
        if number > LARGEST:
            self.step.refuse("the number {} is too large", number)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def find(self, row_id: Long) -> Ref:
        ref: Ref = self.store.index.get(row_id) if is_id(row_id) else 0
        if ref == 0:
            self.step.refuse("row {} is not live", row_id)
        return ref

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def encode(self, number: Long) -> Lit:
        if not is_literal(number):
            self.step.refuse("{} is not a literal", number)
        lit = self.literals.encode(number)
        if lit >= self.weights.size:
            self.weights.resize(self.literals.limit(), 0)
            self.is_listed.resize(self.literals.limit(), 0)
        return lit


def broken_rows(rows: bytes, model: bytes) -> list[int]:
    """The places of those inputs that do not hold in a model. What it leaves out is not true."""
    words, numbers, true = Longs(), Ints(), VarMap()
    words.extend(rows)
    numbers.extend(model)
    for i in range(numbers.size):
        number: Long = numbers.at[i]  # -2^31 has no opposite in 32 bits
        true.put(abs(number), numbers.at[i])
    broken: list[int] = []
    place: Long = 0
    total: Long = 0
    for i in range(0, words.size - 1, 2):
        if words.at[i] == 0:
            if total < words.at[i + 1]:
                broken.append(place)
            place, total = place + 1, 0
        elif true.get(abs(words.at[i])) == words.at[i]:
            total += words.at[i + 1]
    return broken
