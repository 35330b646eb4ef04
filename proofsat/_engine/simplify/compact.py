"""Renumbering the variables so that the active ones lie close together in memory.

It is a permutation of internal numbers, which the proof never sees.
"""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Floats, Ints, Longs
    from proofsat_checker._base.kinds import IntPtr, Long, Void
    from proofsat_checker._base.sort import item_of, ranked

    from ..search.collect import rewatch
    from ..state.kinds import Var
    from ..state.literals import sign_of, signed_lit, var_of
    from ..state.state import State
    from ..state.variables import Variables


@final
@cclass
class Compactor:
    new_vars: Ints  # by old variable
    scores: Floats
    span: Long  # how many variables were active after the last time

    def __init__(self) -> None:
        self.new_vars = Ints()
        self.scores = Floats()
        self.span = 0


@cfunc
@nogil
def compact(s: State, c: Compactor) -> Void:
    """At the tidied root."""
    s.counters.compactions += 1
    number_active_first(s, c)
    new_vars = c.new_vars.at
    rename_variables(s, s.variables, new_vars)
    rename_literals(s.trail.lits.at, 0, s.trail.lits.size, new_vars)
    rename_literals(s.assumptions.at, 0, s.assumptions.size, new_vars)
    rename_literals(s.extension.lits.at, 0, s.extension.lits.size, new_vars)
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        rename_literals(s.arena.words.at, ref, s.arena.size(ref), new_vars)
    move_bytes(s.trail.values, 2, s.keys, new_vars)
    move_ints(s.trail.records, 4, s.keys, new_vars)
    move_longs(s.trail.unit_ids, s.keys, new_vars)
    move_bytes(s.flags.bits, 1, s.keys, new_vars)
    move_bytes(s.phases.preferred, 1, s.keys, new_vars)
    move_bytes(s.phases.saved, 1, s.keys, new_vars)
    move_bytes(s.phases.target, 1, s.keys, new_vars)
    move_bytes(s.phases.best, 1, s.keys, new_vars)
    rename_decision_order(s, c)
    c.new_vars.discard()
    c.scores.discard()
    rewatch(s)


@cfunc
@nogil
def number_active_first(s: State, c: Compactor) -> Void:
    c.new_vars.resize(s.variables.count + 1, 0)
    c.span = 0
    last: Long = s.variables.count
    for var in range(1, s.variables.count + 1):
        if s.is_active(var):
            c.span += 1
            c.new_vars.at[var] = c.span
        else:
            c.new_vars.at[var] = last
            last -= 1


@cfunc
@nogil
@exceptval(check=False)
def rename_literals(lits: IntPtr, start: Long, size: Long, new_vars: IntPtr) -> Void:
    for i in range(start, start + size):
        lits[i] = signed_lit(new_vars[var_of(lits[i])], sign_of(lits[i]))


@cfunc
@nogil
def rename_variables(s: State, variables: Variables, new_vars: IntPtr) -> Void:
    move_ints(variables.external, 1, s.keys, new_vars)
    for i in range(variables.free.size):
        variables.free.at[i] = new_vars[variables.free.at[i]]
    for i in range(variables.ascending.size):
        number = variables.ascending.at[i] >> 32
        var = new_vars[item_of(variables.ascending.at[i])]
        variables.ascending.at[i] = ranked(number, var)
        variables.internal.put(number, var)


@cfunc
@nogil
def rename_decision_order(s: State, c: Compactor) -> Void:
    s.keys.size = 0
    var: Var = s.queue.newer(0)
    while var != 0:
        s.keys.push(c.new_vars.at[var])
        var = s.queue.newer(var)
    s.queue.clear()
    s.heap.clear()
    c.scores.resize(c.new_vars.size, 0.0)
    for var in range(c.new_vars.size):
        c.scores.at[c.new_vars.at[var]] = s.heap.scores.at[var]
    for var in range(c.new_vars.size):
        s.heap.scores.at[var] = c.scores.at[var]
    for i in range(s.keys.size):
        s.queue.append(s.keys.at[i])
        s.heap.insert(s.keys.at[i])
    s.queue.rewind()


@cfunc
@nogil
def move_bytes(items: Bytes, width: Long, spare: Longs, new_vars: IntPtr) -> Void:
    spare.reserve(items.size)
    for i in range(items.size):
        spare.at[width * new_vars[i // width] + i % width] = items.at[i]
    for i in range(items.size):
        items.at[i] = spare.at[i]


@cfunc
@nogil
def move_ints(items: Ints, width: Long, spare: Longs, new_vars: IntPtr) -> Void:
    spare.reserve(items.size)
    for i in range(items.size):
        spare.at[width * new_vars[i // width] + i % width] = items.at[i]
    for i in range(items.size):
        items.at[i] = spare.at[i]


@cfunc
@nogil
def move_longs(items: Longs, spare: Longs, new_vars: IntPtr) -> Void:
    spare.reserve(items.size)
    for i in range(items.size):
        spare.at[new_vars[i]] = items.at[i]
    for i in range(items.size):
        items.at[i] = spare.at[i]
