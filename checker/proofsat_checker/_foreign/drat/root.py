"""Keeps the root at the fixpoint of unit propagation when reasons leave in any order.

Only what rests on the lost reason leaves the trail, so the cost follows that part and not the whole
root. A clause that then fails to propagate was satisfied by one of the lost literals, so attaching
their clauses anew restores the fixpoint.
"""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from ..._base.arrays import Ints, Longs
    from ..._base.kinds import Flag, Long, Void
    from ..._base.maps import LongMap
    from ..._base.sort import sort_from_bit
    from ..._inference.kinds import Lit, Ref
    from ..._inference.literals import Literals
    from .clauses import Clauses
    from .occurrences import Occurrences
    from .propagate import Propagator
    from .trim import Trimmer


@final
@cclass
class Root:
    """`occurrences` must be told of each clause that becomes active."""

    clauses: Clauses
    propagator: Propagator
    trimmer: Trimmer
    occurrences: Occurrences
    found: Ints
    cone: Longs  # the places on the trail of the literals that are leaving
    in_cone: LongMap  # by literal
    lost: Ints  # the literals that left since the last `restore`

    def __init__(self, literals: Literals, trimmer: Trimmer) -> None:
        self.clauses = trimmer.clauses
        self.propagator = trimmer.propagator
        self.trimmer = trimmer
        self.occurrences = Occurrences(literals, self.clauses)
        self.found = Ints()
        self.cone = Longs()
        self.in_cone = LongMap()
        self.lost = Ints()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def drop_reason(self, lit: Lit) -> Void:
        """Do without the reason of `lit`, which is still active."""
        other: Ref = self.other_reason(lit)
        if other != 0:
            self.trimmer.release_literal(lit)
            self.reattach(other)
            self.propagator.set_reason(lit, other)
        else:
            self.retract_cone(lit)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def retract_cone(self, lit: Lit) -> Void:
        """Take from the trail `lit` and all that was derived from it, latest first."""
        self.find_cone(lit)
        for i in range(self.cone.size - 1, -1, -1):
            leaving: Lit = self.propagator.trail.at[self.cone.at[i]]
            self.trimmer.release_literal(leaving)
            self.propagator.unassign(leaving)
            self.lost.push(leaving)
        self.propagator.close_gaps()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def restore(self) -> Void:
        """Derive all that the active clauses imply."""
        while self.lost.size:
            lit: Lit = self.lost.pop()
            self.collect(lit)
            for i in range(self.found.size):
                if self.propagator.value(lit) <= 0:
                    self.reattach(self.found.at[i])

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def other_reason(self, lit: Lit) -> Ref:
        """Another clause that implies `lit` at its place on the trail, or 0."""
        rank: Long = self.occurrences.count(lit)
        while rank > 0:
            rank -= 1
            self.propagator.ticks += 1
            ref: Ref = self.occurrences.active_at(lit, rank)
            if ref != 0 and ref != self.propagator.reason(lit) and self.implies(ref, lit):
                return ref
        return 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def implies(self, ref: Ref, lit: Lit) -> Flag:
        place = self.propagator.position(lit)
        for i in range(ref, self.clauses.end(ref)):
            other = self.clauses.lit(i)
            is_false: Flag = self.propagator.value(other) < 0
            if other != lit and not (is_false and self.propagator.position(other) < place):
                return False
        return True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def find_cone(self, lit: Lit) -> Void:
        """Put in `cone`, in order, the places of `lit` and of all that was derived from it."""
        self.in_cone.clear()
        self.cone.size = 0
        self.cone.push(self.propagator.position(lit))
        done: Long = 0
        while done < self.cone.size:
            self.collect(self.propagator.trail.at[self.cone.at[done]] ^ 1)
            done += 1
            for i in range(self.found.size):
                implied: Lit = self.propagator.implied_by(self.found.at[i])
                if implied != 0 and self.in_cone.get(implied) == 0:
                    self.in_cone.put(implied, 1)
                    self.cone.push(self.propagator.position(implied))
        sort_from_bit(self.cone, 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def collect(self, lit: Lit) -> Void:
        self.occurrences.collect(lit, self.found)
        self.propagator.ticks += 1 + self.found.size

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def reattach(self, ref: Ref) -> Void:
        """Choose the clause's watches afresh. No conflict can come of it, as none came before."""
        self.propagator.detach(ref)
        self.propagator.attach(ref)
