"""The clauses that unit propagation leaves open, in a third of the memory that an engine takes.

Nothing is learnt or logged here, so propagation just counts each clause's literals that are not
false. The lists for that are kept only while they are used.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..state.host import Host
    from ..state.kinds import Lit
    from ..state.literals import negated
    from ..state.variables import Variables
    from .rows import Rows


@final
@cclass
class Residue:
    variables: Variables
    host: Host
    ticks: Long
    breath_interval: Long
    clauses: Rows
    values: Bytes  # by literal: whether it is true
    trail: Ints  # after loading: only what follows from a probe
    propagated: Long  # so many of the trail
    starts: Ints  # by literal, and one more: where its clauses are in `listed`
    listed: Ints
    chances: Ints  # by clause: its literals, less those that are propagated as false

    def __init__(self, callback: object, breath_interval: Long) -> None:
        self.variables = Variables()
        self.host = Host()
        self.host.callback = callback
        self.ticks = self.propagated = 0
        self.breath_interval = breath_interval
        self.clauses = Rows()
        self.values = Bytes()
        self.trail = Ints()
        self.starts = Ints()
        self.listed = Ints()
        self.chances = Ints()

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def may_go_on(self, tick_limit: Long) -> Flag:
        if self.ticks >= self.host.next_breath:
            self.host.next_breath = self.ticks + self.breath_interval
            self.host.breathe()
        return self.ticks < tick_limit and not self.host.stopped

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def make_true(self, lit: Lit) -> Void:
        self.values.at[lit] = 1
        self.trail.push(lit)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def list_clauses(self) -> Void:
        self.starts.resize(self.values.size + 1, 0)
        self.listed.resize(self.clauses.lits.size, 0)
        self.chances.resize(self.clauses.bounds.size, 0)
        starts, lits = self.starts.at, self.clauses.lits.at
        for i in range(self.clauses.lits.size):
            starts[lits[i]] += 1
        for lit in range(1, self.starts.size):
            starts[lit] += starts[lit - 1]
        for row in range(self.clauses.bounds.size):
            self.chances.at[row] = self.clauses.size(row)
            for i in range(self.clauses.start(row), self.clauses.end(row)):
                starts[lits[i]] -= 1
                self.listed.at[starts[lits[i]]] = row

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def forget_lists(self) -> Void:
        self.starts.discard()
        self.listed.discard()
        self.chances.discard()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def propagate(self) -> Flag:
        """Returns false after a conflict."""
        chances, lits = self.chances.at, self.clauses.lits.at
        holds: Flag = True
        while holds and self.propagated < self.trail.size:
            lit = negated(self.trail.at[self.propagated])
            self.propagated += 1
            self.ticks += 1 + self.starts.at[lit + 1] - self.starts.at[lit]
            for place in range(self.starts.at[lit], self.starts.at[lit + 1]):
                row = self.listed.at[place]
                chances[row] -= 1
                holds &= chances[row] > 0
                if chances[row] == 1:
                    for i in range(self.clauses.start(row), self.clauses.end(row)):
                        if not (self.values.at[lits[i]] or self.values.at[negated(lits[i])]):
                            self.make_true(lits[i])
        return holds

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def unassign_all(self) -> Void:
        chances = self.chances.at
        for position in range(self.propagated):
            lit = negated(self.trail.at[position])
            for place in range(self.starts.at[lit], self.starts.at[lit + 1]):
                chances[self.listed.at[place]] += 1
        for position in range(self.trail.size):
            self.values.at[self.trail.at[position]] = 0
        self.trail.size = self.propagated = 0


@cfunc
@nogil
def load_residue(r: Residue) -> Flag:
    """`clauses.lits` has the user's, each ended by 0. Returns false after a conflict."""
    r.variables.admit(r.clauses.lits, 0)
    r.variables.admitted.discard()
    r.variables.ascending.discard()
    r.values.resize(2 * r.variables.count + 2, 0)
    import_residue(r)
    for row in range(r.clauses.bounds.size):
        if r.clauses.size(row) == 0:
            return False
        first = r.clauses.lits.at[r.clauses.start(row)]
        if r.clauses.size(row) == 1 and not (r.values.at[first] or r.values.at[negated(first)]):
            r.make_true(first)
    if r.trail.size > 0:
        r.list_clauses()
        if not r.propagate():
            return False
        r.forget_lists()
        drop_assigned(r)
    return True


@cfunc
@nogil
def import_residue(r: Residue) -> Void:
    """In place, and without repeated literals or tautologies."""
    lits, seen = r.clauses.lits.at, r.values.at
    size = r.clauses.lits.size
    r.clauses.clear()
    is_needed: Flag = True
    for i in range(size):
        if lits[i] != 0:
            lit = r.variables.imported(lits[i])
            is_needed &= not seen[negated(lit)]
            if not seen[lit]:
                seen[lit] = 1
                r.clauses.lits.push(lit)
        else:
            for k in range(r.clauses.start(r.clauses.bounds.size), r.clauses.lits.size):
                seen[lits[k]] = 0
            r.clauses.close_or_drop(is_needed)
            is_needed = True


@cfunc
@nogil
def drop_assigned(r: Residue) -> Void:
    """In place: the satisfied clauses and the false literals."""
    lits, values = r.clauses.lits.at, r.values.at
    count = r.clauses.bounds.size
    r.clauses.clear()
    end: Long = 0
    for row in range(count):
        start, end = end, r.clauses.end(row)
        is_needed: Flag = True
        for i in range(start, end):
            is_needed &= not values[lits[i]]
            if not values[negated(lits[i])]:
                r.clauses.lits.push(lits[i])
        r.clauses.close_or_drop(is_needed)
    r.clauses.trim()
    r.trail.size = r.propagated = 0
