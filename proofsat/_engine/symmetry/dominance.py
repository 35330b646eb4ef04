"""Breaking a symmetry with unit and binary clauses (Anders, Codel and Heule, 2026).

If a symmetry takes the *leader* to a *rival*, then any model with the rival true has an image with
the leader true. So (leader, -rival) keeps the formula satisfiable. It is an SR step whose witness
makes the leader true and is otherwise the symmetry. Each clause that this changes has its image as
its hint; those with the leader are satisfied, and among them are the earlier such steps.

A clause of the leader then needs none of its rivals. They often become pure or fail, and a clause
of nothing but rivals leaves the leader as a unit.
"""

import cython
from cython import cclass, cfunc, declare, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..search.clauses import derive_clause, mark_clause, set_pair, shorten_clause, store_clause
    from ..search.collect import rewatch
    from ..search.propagate import propagate
    from ..simplify.probe import probe_literal
    from ..state.flags import FROZEN
    from ..state.hashing import wrapped
    from ..state.kinds import Lit
    from ..state.literals import negated, sign_of, var_of
    from ..state.state import State
    from .automorphism import Matcher, find_mapping, mend_mapping
    from .colouring import Colouring
    from .incidence import AHEAD, Incidence


MOST_MENDINGS = declare(Int, 100)
BLOCK = declare(Int, 16)


@final
@cclass
class Dominance:
    leader: Lit
    clause: Long  # of the leader and its rivals, or -1
    rivals: Ints
    beaten: Ints  # the binary clauses so far
    counts: Ints  # by cell or by literal; all 0 between uses
    shifts: Longs  # by clause: how the symmetry in hand changes its hash, plus 1; or else 0
    blocks: Bytes  # by run of `BLOCK` clauses: whether any has a shift
    changed: Ints  # those clauses, ascending
    image_ids: Longs  # by place among them
    misfit: Long  # a clause that has no image

    def __init__(self) -> None:
        self.leader = self.clause = self.misfit = 0
        self.rivals = Ints()
        self.beaten = Ints()
        self.counts = Ints()
        self.shifts = Longs()
        self.blocks = Bytes()
        self.changed = Ints()
        self.image_ids = Longs()


@cfunc
@nogil
def choose_leader(g: Incidence, c: Colouring, d: Dominance) -> Void:
    """The most rivals in one clause, then the fewest others there, then the most occurrences.

    For a colouring that picks a clique greedily. A long clause of nothing but rivals goes first, as
    it leaves a unit, which spoils less symmetry. If no clause has rivals, the largest cell does.
    """
    d.leader, d.clause, d.rivals.size = 0, -1, 0
    d.counts.resize(c.order.size, 0)
    best: Long = 2 << 40
    for clause in range(g.refs.size):
        if g.clauses.size(clause) >= (best >> 40 & 0x1FFFFF if best >> 61 else min(best >> 40, 3)):
            best = consider_clause(g, c, d, clause, best)
    for lit in range(c.order.size if d.clause < 0 else 0):
        d.leader = lit if c.cell_size(lit) > c.cell_size(d.leader) else d.leader
    cell: Long = c.cells.at[d.leader]
    if c.cells.at[negated(d.leader)] == cell:
        d.rivals.push(negated(d.leader))
    elif d.clause < 0:
        for place in range(cell, cell + c.lengths.at[cell]):
            add_if_rival(c, d, c.order.at[place])
    else:
        for i in range(g.clauses.start(d.clause), g.clauses.end(d.clause)):
            add_if_rival(c, d, g.clauses.lits.at[i])


@cfunc
@inline
@nogil
def consider_clause(g: Incidence, c: Colouring, d: Dominance, clause: Long, best: Long) -> Long:
    counts = d.counts.at
    for i in range(g.clauses.start(clause), g.clauses.end(clause)):
        lit = g.clauses.lits.at[i]
        counts[c.cells.at[lit]] += 1
        count: Long = counts[c.cells.at[lit]]
        fewness: Long = 0xFFFF - min(g.clauses.size(clause) - count, 0xFFFF)
        is_whole: Long = count == g.clauses.size(clause) > 2
        score: Long = is_whole << 61 | count << 40 | fewness << 24
        score |= min(g.degree(negated(lit)), 0xFFFFFF)
        if score > best:
            best, d.leader, d.clause = score, lit, clause
    for i in range(g.clauses.start(clause), g.clauses.end(clause)):
        counts[c.cells.at[g.clauses.lits.at[i]]] = 0
    return best


@cfunc
@inline
@nogil
def add_if_rival(c: Colouring, d: Dominance, lit: Lit) -> Void:
    if lit != d.leader and c.cells.at[lit] == c.cells.at[d.leader]:
        d.rivals.push(lit)


@cfunc
@nogil
def find_images(s: State, g: Incidence, m: Matcher, d: Dominance) -> Flag:
    """Whether the mapping in hand is a symmetry. Clauses that hold the leader need no image."""
    shift_hashes(g, m, d)
    hash_images(g, d)
    s.counters.ticks += 2 * d.changed.size + d.blocks.size // 16
    image_ids = d.image_ids.at
    for i in range(d.changed.size):
        g.ids.prefetch_slot(image_ids[min(i + AHEAD, d.changed.size - 1)])
        image_ids[i] = g.ids.get(image_ids[i])
        if image_ids[i] == 0:
            d.misfit = d.changed.at[i]
            return False
    return True


@cfunc
@nogil
def shift_hashes(g: Incidence, m: Matcher, d: Dominance) -> Void:
    """A hash is a sum of even codes, so no clause needs to be read."""
    d.blocks.resize(g.refs.size // BLOCK + 1, 0)
    d.shifts.resize(BLOCK * d.blocks.size, 0)
    shifts, blocks, listed = d.shifts.at, d.blocks.at, g.listed.at
    for i in range(m.support.size):
        lit = m.support.at[i]
        shift = wrapped(g.codes.at[m.images.at[lit]] - g.codes.at[lit])
        for k in range(g.starts.at[lit], g.starts.at[lit + 1]):
            clause = listed[k]
            shifts[clause] = wrapped(shifts[clause] + shift) | 1
            blocks[clause // BLOCK] = 1
    for k in range(g.starts.at[d.leader], g.starts.at[d.leader + 1]):
        shifts[listed[k]] = 0


@cfunc
@nogil
def hash_images(g: Incidence, d: Dominance) -> Void:
    """List the shifted clauses with the hashes of their images, and clear the shifts."""
    d.changed.reserve(d.shifts.size)
    d.image_ids.reserve(d.shifts.size)
    shifts, blocks, hashes = d.shifts.at, d.blocks.at, g.hashes.at
    changed, image_ids = d.changed.at, d.image_ids.at
    count: Long = 0
    for block in range(d.blocks.size):
        if blocks[block]:
            blocks[block] = 0
            for clause in range(BLOCK * block, min(BLOCK * (block + 1), g.refs.size)):
                changed[count] = clause
                image_ids[count] = wrapped(hashes[clause] + shifts[clause] - 1)
                count += shifts[clause] & 1
                shifts[clause] = 0
    d.changed.size = d.image_ids.size = count


@cfunc
@nogil
def find_symmetry(s: State, g: Incidence, m: Matcher, d: Dominance, rival: Lit, back: Flag) -> Flag:
    is_mapped: Flag = find_mapping(s, g, m, d.leader, rival, back)
    for _ in range(MOST_MENDINGS):
        if not is_mapped or find_images(s, g, m, d):
            return is_mapped
        is_mapped = mend_mapping(s, g, m, d.misfit)
    return False


@cfunc
@nogil
def beat_rival(s: State, g: Incidence, m: Matcher, d: Dominance) -> Void:
    """After `find_images`. The rival is the leader's image."""
    set_pair(s.clause, d.leader, negated(m.images.at[d.leader]))
    size = s.clause.size
    s.clause.push(d.leader)
    for i in range(m.support.size):
        lit = m.support.at[i]
        if sign_of(lit) > 0 and var_of(lit) != var_of(d.leader):
            if s.clause.size == size + 1:
                s.clause.push(d.leader)
            s.clause.push(lit)
            s.clause.push(m.images.at[lit])
    for i in range(d.changed.size):
        s.proof.hint(-g.own_ids.at[d.changed.at[i]])
        s.proof.hint(d.image_ids.at[i])
    clause_id = s.proof.add(s.clause)
    s.clause.size = size
    ref = store_clause(s, clause_id, False, 0)
    if ref != 0:
        d.beaten.push(ref)


@cfunc
@nogil
def use_dominance(s: State, g: Incidence, d: Dominance) -> Void:
    """Strengthen the leader's clause, and see which rivals now fail."""
    d.rivals.size = 0
    for i in range(d.beaten.size):
        d.rivals.push(negated(s.arena.lit(d.beaten.at[i], 1)))
    if d.clause >= 0 and d.beaten.size > 0:
        ref = g.refs.at[d.clause]
        for i in range(d.beaten.size):
            s.proof.hint(s.arena.id_of(d.beaten.at[i]))
            s.lit_marks.at[d.rivals.at[i]] = 1
        s.proof.hint(s.arena.id_of(ref))
        s.clause.size = 0
        for i in range(s.arena.size(ref)):
            if not s.lit_marks.at[s.arena.lit(ref, i)]:
                s.clause.push(s.arena.lit(ref, i))
        mark_clause(s, ref, 0)
        shorten_clause(s, ref)
    d.beaten.size = 0
    rewatch(s)
    propagate(s)
    for i in range(d.rivals.size):
        if s.empty_id == 0 and s.trail.value(d.leader) == 0 == s.trail.value(d.rivals.at[i]):
            probe_literal(s, d.rivals.at[i])


@cfunc
@nogil
def fix_pure_literals(s: State, d: Dominance) -> Flag:
    """At the tidied root. Each is RAT, with nothing to resolve. Returns whether there were any."""
    d.counts.resize(s.trail.values.size, 0)
    counts = d.counts.at
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        for k in range(s.arena.size(ref)):
            counts[s.arena.lit(ref, k)] = 1
    before = s.trail.lits.size
    for lit in range(2, d.counts.size):
        if counts[lit] and not counts[negated(lit)] and not s.flags.has(var_of(lit), FROZEN):
            set_pair(s.clause, lit, lit)
            derive_clause(s, False, 0)
    d.counts.size = 0
    return s.trail.lits.size > before
