"""Congruence closure (Biere, Fazekas, Fleury and Froleyks, 2024).

Gates that compute one function of equivalent inputs have equivalent outputs. A gate of up to four
inputs is known by its truth table, so ANDs, XORs and if-then-elses that collapse are matched alike.
Each equivalence is proved from the two gates' clauses and the earlier equivalences, and kept as two
binary clauses for substitute.py.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.maps import LongMap
    from proofsat_checker._base.sort import item_of, ranked, sort

    from ..search.clauses import set_pair
    from ..search.propagate import propagate
    from ..state.hashing import scatter
    from ..state.kinds import ClauseRef, Lit, Var
    from ..state.literals import negated, positive, sign_of, var_of
    from ..state.state import NO_LIMIT, State
    from .gates import AND, ITE, Gates, find_gates
    from .prove import prove


TRUE_TABLE = declare(Int, 0xFFFF)


@final
@cclass
class Closure:
    gates: Gates
    parents: Ints  # by variable: an equivalent literal nearer the representative, or 0
    edges: Ints  # by literal: the two binary clauses that tie a variable to its parent
    sizes: Ints  # by representative: of its class
    first_uses: Ints  # by representative: a list of the gates with an input in its class
    uses: Ints  # a gate, then where its list goes on
    pending: Ints  # gates to look at again
    table: LongMap  # a gate's output, by a hash of its function and inputs
    support: Longs  # of the gate in hand
    goal: Ints
    premises: Ints

    def __init__(self) -> None:
        self.gates = Gates()
        self.parents = Ints()
        self.edges = Ints()
        self.sizes = Ints()
        self.first_uses = Ints()
        self.uses = Ints()
        self.pending = Ints()
        self.table = LongMap()
        self.support = Longs()
        self.goal = Ints()
        self.premises = Ints()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def find(self, lit: Lit) -> Lit:
        while self.parents.at[var_of(lit)] != 0:
            lit = self.parents.at[var_of(lit)] ^ (lit & 1)
        return lit

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def revisit_uses(self, var: Var, heir: Var) -> Void:
        """Queue the gates that use a class, and move them to the list of `heir`."""
        use: Int = self.first_uses.at[var]
        self.first_uses.at[var] = 0
        while use != 0:
            following: Int = self.uses.at[use + 1]
            self.pending.push(self.uses.at[use])
            self.uses.at[use + 1] = self.first_uses.at[heir]
            self.first_uses.at[heir] = use
            use = following

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def discard(self) -> Void:
        self.table.clear()
        self.gates.words.discard()
        self.gates.starts.discard()
        self.parents.discard()
        self.edges.discard()
        self.sizes.discard()
        self.first_uses.discard()
        self.uses.discard()
        self.pending.discard()


@cfunc
@nogil
def close_congruences(s: State, c: Closure) -> Void:
    find_gates(s, c.gates)
    set_up_closure(s, c, c.gates)
    done: Long = 0
    fixed: Long = s.trail.lits.size
    while done < c.pending.size and s.may_go_on(NO_LIMIT):
        match_gate(s, c, c.pending.at[done])
        done += 1
        while fixed < s.trail.lits.size:
            c.revisit_uses(var_of(s.trail.lits.at[fixed]), 0)
            fixed += 1
    c.discard()


@cfunc
@nogil
def set_up_closure(s: State, c: Closure, g: Gates) -> Void:
    c.parents.resize(s.variables.count + 1, 0)
    c.sizes.resize(s.variables.count + 1, 1)
    c.first_uses.resize(s.variables.count + 1, 0)
    c.edges.resize(s.trail.values.size, 0)
    c.uses.resize(2, 0)
    for i in range(g.starts.size):
        gate = g.starts.at[i]
        c.pending.push(gate)
        for k in range(g.arity(gate)):
            c.uses.push(gate)
            c.uses.push(c.first_uses.at[var_of(g.operand(gate, k))])
            c.first_uses.at[var_of(g.operand(gate, k))] = c.uses.size - 2


@cfunc
@nogil
def match_gate(s: State, c: Closure, gate: Int) -> Void:
    s.counters.ticks += 3 + c.gates.arity(gate)
    if list_open_inputs(s, c, gate):
        if drop_repeats(c.support, 32) > 4:
            match_function(s, c, gate, c.gates.output(gate), 0)
        else:
            match_small_gate(s, c, gate)


@cfunc
@nogil
def list_open_inputs(s: State, c: Closure, gate: Int) -> Flag:
    """Returns false for an AND with a false input, which propagation has dealt with."""
    c.support.size = 0
    for i in range(c.gates.arity(gate)):
        lit = c.find(c.gates.operand(gate, i))
        if s.trail.value(lit) == 0:
            c.support.push(ranked(lit, 0))
        elif s.trail.value(lit) < 0 and c.gates.kind(gate) == AND:
            return False
    sort(c.support)
    return True


@cfunc
@nogil
def match_small_gate(s: State, c: Closure, gate: Int) -> Void:
    output = c.gates.output(gate)
    drop_repeats(c.support, 1)
    table = reduced_table(s, c, gate)
    if table & 1:
        table ^= TRUE_TABLE
        output = negated(output)
    if c.support.size > 1:
        match_function(s, c, gate, output, table)
    else:
        merge(s, c, gate, 0, output, positive(c.support.at[0]) if c.support.size else 0)


@cfunc
@nogil
@exceptval(check=False)
def drop_repeats(numbers: Longs, shift: Int) -> Long:
    """Shift sorted numbers right, and keep one of each. Returns how many that is."""
    kept: Long = 0
    for i in range(numbers.size):
        number = numbers.at[i] >> shift
        if kept == 0 or numbers.at[kept - 1] != number:
            numbers.at[kept] = number
            kept += 1
    numbers.size = kept
    return kept


@cfunc
@inline
@nogil
@exceptval(check=False)
def column(index: Long) -> Int:
    """The truth table of the variable at this index of the support."""
    return 0xAAAA if index == 0 else 0xCCCC if index == 1 else 0xF0F0 if index == 2 else 0xFF00


@cfunc
@nogil
@exceptval(check=False)
def reduced_table(s: State, c: Closure, gate: Int) -> Int:
    """The gate's truth table, after the variables that do not matter have left the support."""
    table: Int = truth_table(s, c, gate)
    kept: Long = 0
    for i in range(c.support.size):
        c.support.at[kept] = c.support.at[i]
        kept += (table & column(i)) >> (1 << i) != table & ~column(i)
    if kept == c.support.size:
        return table
    c.support.size = kept
    return truth_table(s, c, gate)


@cfunc
@nogil
@exceptval(check=False)
def truth_table(s: State, c: Closure, gate: Int) -> Int:
    kind = c.gates.kind(gate)
    if kind == ITE:
        test = operand_table(s, c, gate, 0)
        return test & operand_table(s, c, gate, 1) | ~test & operand_table(s, c, gate, 2)
    table: Int = TRUE_TABLE if kind == AND else 0
    for i in range(c.gates.arity(gate)):
        operand = operand_table(s, c, gate, i)
        table = table & operand if kind == AND else table ^ operand
    return table


@cfunc
@inline
@nogil
@exceptval(check=False)
def operand_table(s: State, c: Closure, gate: Int, index: Long) -> Int:
    lit = c.find(c.gates.operand(gate, index))
    table: Int = TRUE_TABLE if s.trail.value(positive(var_of(lit))) > 0 else 0
    for i in range(c.support.size):
        if c.support.at[i] == var_of(lit):
            table = column(i)
    return table if sign_of(lit) > 0 else table ^ TRUE_TABLE


@cfunc
@nogil
def match_function(s: State, c: Closure, gate: Int, output: Lit, table: Int) -> Void:
    """`output` is this function of the support; table 0 is the AND of more than four literals."""
    key: Long = scatter(ranked(table, 0)) << 20
    for i in range(c.support.size):
        key += scatter(c.support.at[i])
    known = c.table.get(key)
    if known == 0:
        c.table.put(key, ranked(gate, output))
    elif known >> 32 != gate:
        merge(s, c, gate, known >> 32, output, item_of(known))


@cfunc
@nogil
def merge(s: State, c: Closure, gate: Int, twin: Int, first: Lit, second: Lit) -> Void:
    """By these gates, the literals are equivalent; if `second` is 0, `first` is false."""
    a = c.find(first)
    b = c.find(second)
    if a != b and not (s.trail.value(a) < 0 and b == 0):
        c.premises.size = 0
        gather_premises(c, gate)
        gather_premises(c, twin)
        forward = prove_pair(s, c, negated(a), b if b != 0 else negated(a))
        backward = prove_pair(s, c, a, negated(b)) if b != 0 else 0
        s.counters.congruent += forward != 0 or backward != 0
        if forward > 1 and backward > 1:
            if c.sizes.at[var_of(a)] > c.sizes.at[var_of(b)]:
                a, b = b, a
            c.parents.at[var_of(a)] = b ^ (a & 1)
            c.sizes.at[var_of(b)] = c.sizes.at[var_of(b)] + c.sizes.at[var_of(a)]
            c.edges.at[a] = forward
            c.edges.at[negated(a)] = backward
            c.revisit_uses(var_of(a), var_of(b))


@cfunc
@nogil
def gather_premises(c: Closure, gate: Int) -> Void:
    if gate != 0:
        for i in range(c.gates.clause_count(gate)):
            c.premises.push(c.gates.clause(gate, i))
        gather_edges(c, var_of(c.gates.output(gate)))
        for i in range(c.gates.arity(gate)):
            gather_edges(c, var_of(c.gates.operand(gate, i)))


@cfunc
@nogil
def gather_edges(c: Closure, var: Var) -> Void:
    while c.parents.at[var] != 0:
        c.premises.push(c.edges.at[positive(var)])
        c.premises.push(c.edges.at[negated(positive(var))])
        var = var_of(c.parents.at[var])


@cfunc
@nogil
def prove_pair(s: State, c: Closure, a: Lit, b: Lit) -> ClauseRef:
    """As `prove`, for the clause (a, b). The result is watched or propagated."""
    if s.empty_id != 0 or s.trail.value(a) > 0 or s.trail.value(b) > 0:
        return 0
    set_pair(c.goal, a, b)
    ref = prove(s, c.goal, c.premises)
    if ref > 1:
        s.watches.attach(s.arena, ref)
    if s.empty_id == 0:
        propagate(s)
    return ref
