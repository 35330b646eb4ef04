"""Local search for better phases: ProbSAT (Balint and Schöning, 2012) on the irredundant clauses.

It starts from the saved phases and leaves there the assignment with the fewest false clauses. Only
phases change, so nothing is logged. The watch lists hold clause numbers meanwhile. It serves the
engines whose clauses keep changing; a one-shot search has local/ instead.
"""

import cython
from cython import cclass, cfunc, final, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Floats, Ints
    from proofsat_checker._base.kinds import Int, Long, Void

    from ..state.kinds import ClauseRef, Lit
    from ..state.literals import negated, positive
    from ..state.phases import copy_phases
    from ..state.state import State
    from .collect import rewatch, settle


@final
@cclass
class Walker:
    values: Bytes  # by literal
    refs: Ints  # by clause number
    true_counts: Ints
    false_clauses: Ints
    places: Ints  # by clause number: its place in `false_clauses`
    flips: Ints  # the literals made true since the best assignment
    weights: Floats  # by the number of clauses that a flip would break
    scores: Floats
    last_ticks: Long

    def __init__(self) -> None:
        self.values = Bytes()
        self.refs = Ints()
        self.true_counts = Ints()
        self.false_clauses = Ints()
        self.places = Ints()
        self.flips = Ints()
        self.weights = Floats()
        self.scores = Floats()
        self.last_ticks = 0


@cfunc
@nogil
def walk(s: State, w: Walker) -> Void:
    start = s.counters.ticks
    budget: Long = (s.counters.search_ticks() - w.last_ticks) // 20
    if budget >= s.settings.walk_setup * s.arena.clauses.size and settle(s):
        s.counters.walks += 1
        w.last_ticks = s.counters.search_ticks()
        set_up_walk(s, w)
        limit = s.counters.ticks + budget
        fewest = w.false_clauses.size
        while w.false_clauses.size > 0 and s.counters.ticks < limit and not s.must_stop():
            clause = w.false_clauses.at[s.random.below(w.false_clauses.size)]
            make_true(s, w, pick_flip(s, w, w.refs.at[clause]))
            if w.false_clauses.size < fewest:
                fewest = w.false_clauses.size
                copy_phases(w.flips.at, w.flips.size, s.phases.saved.at)
                w.flips.size = 0
        rewatch(s)
    s.counters.side_ticks += s.counters.ticks - start


@cfunc
@nogil
def set_up_walk(s: State, w: Walker) -> Void:
    w.values.resize(s.trail.values.size, 0)
    for var in range(1, s.variables.count + 1):
        w.values.at[positive(var)] = s.phases.saved.at[var]
        w.values.at[negated(positive(var))] = -s.phases.saved.at[var]
    w.refs.size = w.true_counts.size = w.false_clauses.size = w.places.size = w.flips.size = 0
    s.watches.clear(s.trail.values.size)
    literals: Long = 0
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        if s.arena.is_irredundant(ref):
            count: Int = 0
            for k in range(s.arena.size(ref)):
                s.watches.push(s.arena.lit(ref, k), w.refs.size)
                count += w.values.at[s.arena.lit(ref, k)] > 0
            literals += s.arena.size(ref)
            w.places.push(w.false_clauses.size)
            if count == 0:
                w.false_clauses.push(w.refs.size)
            w.true_counts.push(count)
            w.refs.push(ref)
    s.counters.ticks += literals
    # The best base grows with the clause length: about 2.5 for 3-SAT and 5 for 6-SAT.
    length: float = min(literals / max(w.refs.size, 1), 7.0)
    base: float = 2.0 if s.counters.walks % 2 == 0 else max(2.0, 1.4 + 0.11 * length * length)
    w.weights.resize(64, 1.0)
    for i in range(1, 64):
        w.weights.at[i] = w.weights.at[i - 1] / base


@cfunc
@nogil
def pick_flip(s: State, w: Walker, ref: ClauseRef) -> Lit:
    size = s.arena.size(ref)
    w.scores.resize(size, 0.0)
    pool = s.watches.pool.at
    true_counts = w.true_counts.at
    total: float = 0.0
    for i in range(size):
        true_lit = negated(s.arena.lit(ref, i))
        breaks: Long = 0
        for k in range(s.watches.start(true_lit), s.watches.end(true_lit)):
            breaks += true_counts[pool[k]] == 1
        s.counters.ticks += 1 + s.watches.count(true_lit) // 4
        total += w.weights.at[min(breaks, 63)]
        w.scores.at[i] = total
    threshold: float = total * s.random.below(1 << 30) / 1073741824.0
    chosen: Long = 0
    while chosen + 1 < size and w.scores.at[chosen] <= threshold:
        chosen += 1
    return s.arena.lit(ref, chosen)


@cfunc
@nogil
def make_true(s: State, w: Walker, lit: Lit) -> Void:
    w.flips.push(lit)
    pool = s.watches.pool.at
    true_counts = w.true_counts.at
    for k in range(s.watches.start(lit), s.watches.end(lit)):
        true_counts[pool[k]] += 1
        if true_counts[pool[k]] == 1:
            last = w.false_clauses.pop()
            w.places.at[last] = w.places.at[pool[k]]
            w.false_clauses.at[w.places.at[last]] = last
    for k in range(s.watches.start(negated(lit)), s.watches.end(negated(lit))):
        true_counts[pool[k]] -= 1
        if true_counts[pool[k]] == 0:
            w.places.at[pool[k]] = w.false_clauses.size
            w.false_clauses.push(pool[k])
    s.counters.ticks += 2 + (s.watches.count(lit) + s.watches.count(negated(lit))) // 4
