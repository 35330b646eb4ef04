"""Finding AND, XOR and if-then-else gates among the clauses, for congruence closure.

Short clauses are looked up by a hash alone. A collision would only suggest a false gate, and
nothing is derived from a gate without a proof.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.maps import LongMap
    from proofsat_checker._base.sort import item_of, ranked

    from ..state.arena import Arena
    from ..state.hashing import scatter
    from ..state.kinds import ClauseRef, Lit
    from ..state.literals import negated, positive, sign_of, var_of
    from ..state.state import State
    from ..state.watches import blocker_of, clause_of, is_binary


AND = declare(Int, 0)
XOR = declare(Int, 1)
ITE = declare(Int, 2)


@final
@cclass
class Gates:
    """A gate is a run of words: kind, output, number of inputs, of clauses, inputs, clauses."""

    words: Ints
    starts: Ints
    inputs: Ints  # of the gate being found
    refs: Ints  # its clauses
    short_clauses: LongMap  # by the sum of their literals' hashes
    halves: LongMap  # by guard and output variable: two clauses that tie it to a literal
    counts: Ints  # by literal: binary clauses in the low half of the table, others in the high

    def __init__(self) -> None:
        self.words = Ints()
        self.starts = Ints()
        self.inputs = Ints()
        self.refs = Ints()
        self.short_clauses = LongMap()
        self.halves = LongMap()
        self.counts = Ints()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add(self, kind: Int, output: Lit) -> Void:
        self.starts.push(self.words.size)
        self.words.push(kind)
        self.words.push(output)
        self.words.push(self.inputs.size)
        self.words.push(self.refs.size)
        for i in range(self.inputs.size):
            self.words.push(self.inputs.at[i])
        for i in range(self.refs.size):
            self.words.push(self.refs.at[i])

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def kind(self, gate: Int) -> Int:
        return self.words.at[gate]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def output(self, gate: Int) -> Lit:
        return self.words.at[gate + 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def arity(self, gate: Int) -> Int:
        return self.words.at[gate + 2]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def clause_count(self, gate: Int) -> Int:
        return self.words.at[gate + 3]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def operand(self, gate: Int, index: Long) -> Lit:
        return self.words.at[gate + 4 + index]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def clause(self, gate: Int, index: Long) -> ClauseRef:
        return self.words.at[gate + 4 + self.arity(gate) + index]


@cfunc
@nogil
def find_gates(s: State, g: Gates) -> Void:
    g.words.size = g.starts.size = g.counts.size = 0
    g.words.push(0)  # so that no gate is 0
    g.counts.resize(2 * s.trail.values.size, 0)
    index_short_clauses(s, g)
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        if s.arena.is_irredundant(ref) and s.arena.size(ref) > 2 and not s.must_stop():
            s.counters.ticks += 2 + s.arena.size(ref)
            find_conjunctions(s, g, ref)
            if s.arena.size(ref) == 3:
                find_choices(s, g, ref)
            elif s.arena.size(ref) == 4:
                find_parity(s, g, ref)
    g.short_clauses.clear()
    g.halves.clear()
    g.counts.discard()


@cfunc
@nogil
def index_short_clauses(s: State, g: Gates) -> Void:
    counts = g.counts.at
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        size = s.arena.size(ref)
        if size <= 4 and not s.arena.is_garbage(ref) and (size == 2 or not s.arena.is_learnt(ref)):
            for k in range(size):
                counts[s.arena.lit(ref, k) + (s.trail.values.size if size > 2 else 0)] += 1
            if size > 2:
                g.short_clauses.put(hash_flipped(s.arena, ref, 0), ref)
                s.counters.ticks += 2


@cfunc
@inline
@nogil
@exceptval(check=False)
def hash_flipped(arena: Arena, ref: ClauseRef, flips: Int) -> Long:
    """The hash of a clause, with the literals negated that have their bit set in `flips`."""
    total: Long = 0
    for i in range(arena.size(ref)):
        total += scatter(arena.lit(ref, i) ^ (flips >> i & 1))
    return total


@cfunc
@nogil
def find_conjunctions(s: State, g: Gates, ref: ClauseRef) -> Void:
    """The clause says that the inputs imply the output. Binary clauses must say the reverse."""
    size = s.arena.size(ref)
    possible: Flag = True
    for i in range(size):
        possible &= g.counts.at[negated(s.arena.lit(ref, i))] > 0
    for i in range(size if possible else 0):
        output = s.arena.lit(ref, i)
        if g.counts.at[negated(output)] >= size - 1:
            g.inputs.size = g.refs.size = 0
            for k in range(size):
                if k != i:
                    binary = find_binary(s, negated(output), negated(s.arena.lit(ref, k)))
                    if binary == 0:
                        break
                    g.inputs.push(negated(s.arena.lit(ref, k)))
                    g.refs.push(binary)
            if g.inputs.size == size - 1:
                g.refs.push(ref)
                g.add(AND, output)


@cfunc
@nogil
@exceptval(check=False)
def find_binary(s: State, a: Lit, b: Lit) -> ClauseRef:
    if s.watches.count(b) < s.watches.count(a):
        a, b = b, a
    s.counters.ticks += 1 + s.watches.count(a) // 16
    for place in range(s.watches.start(a), min(s.watches.end(a), s.watches.start(a) + 256)):
        watch = s.watches.pool.at[place]
        if is_binary(watch) and blocker_of(watch) == b:
            return clause_of(watch)
    return 0


@cfunc
@nogil
def find_choices(s: State, g: Gates, ref: ClauseRef) -> Void:
    """(guard, x, y) and (guard, -x, -y) are half a gate: unless guard, x is the negation of y."""
    longer = s.trail.values.size
    for i in range(3):
        guard = s.arena.lit(ref, i)
        x = s.arena.lit(ref, (i + 1) % 3)
        y = s.arena.lit(ref, (i + 2) % 3)
        possible: Flag = (
            g.counts.at[longer + guard] > 1 and g.counts.at[longer + negated(guard)] > 1
        )
        if possible and sign_of(min(x, y)) > 0:
            partner: ClauseRef = g.short_clauses.get(hash_flipped(s.arena, ref, 7 ^ (1 << i)))
            if partner != 0:
                join_halves(s, g, guard, x, ranked(partner, ref))
                join_halves(s, g, guard, y, ranked(partner, ref))


@cfunc
@nogil
def join_halves(s: State, g: Gates, guard: Lit, lit: Lit, half: Long) -> Void:
    output = positive(var_of(lit))
    g.halves.put(ranked(guard, output), half)
    other = g.halves.get(ranked(negated(guard), output))
    s.counters.ticks += 2
    if other != 0:
        g.inputs.size = g.refs.size = 0
        g.inputs.push(guard)
        take_branch(s.arena, g, other, negated(guard), output)
        take_branch(s.arena, g, half, guard, output)
        is_xor: Flag = g.inputs.at[1] == negated(g.inputs.at[2])
        if not is_xor or guard < g.inputs.at[1]:  # an XOR is found with either input as guard
            g.add(ITE, output)


@cfunc
@nogil
def take_branch(arena: Arena, g: Gates, half: Long, guard: Lit, output: Lit) -> Void:
    """Add the literal that `output` equals when `guard` is false, and the two clauses."""
    ref = item_of(half)
    rest: Lit = arena.lit(ref, 0) ^ arena.lit(ref, 1) ^ arena.lit(ref, 2) ^ guard
    g.inputs.push(negated(rest ^ output))
    g.refs.push(ref)
    g.refs.push(half >> 32)


@cfunc
@nogil
def find_parity(s: State, g: Gates, ref: ClauseRef) -> Void:
    """Eight clauses over four variables make each the XOR of the other three."""
    g.refs.size = 0
    for flips in range(16):
        if (flips ^ flips >> 1 ^ flips >> 2 ^ flips >> 3) & 1 == 0:
            other: ClauseRef = g.short_clauses.get(hash_flipped(s.arena, ref, flips))
            if other < ref:  # it is missing, or has had its turn
                break
            g.refs.push(other)
    for i in range(4 if g.refs.size == 8 else 0):
        g.inputs.size = 0
        for k in range(1, 4):
            g.inputs.push(s.arena.lit(ref, (i + k) % 4))
        g.add(XOR, negated(s.arena.lit(ref, i)))
