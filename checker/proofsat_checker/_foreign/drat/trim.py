"""Finds the clauses that each conflict rests on, and logs them as the trimmed proof.

The log is a proof in its own right, written last step first. A literal that holds at the root
gets a unit lemma there, so that its derivation is walked, and written, only once.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.arrays import Bytes, Ints
    from ..._base.kinds import Flag, Int, Long, Void
    from ..._inference.kinds import Lit, Ref
    from .clauses import Clauses
    from .occurrences import Occurrences
    from .propagate import Propagator


@final
@cclass
class Trimmer:
    """Marks core clauses during the backward pass.

    Read from its end, the log holds for each lemma: the lemma (0 for the final empty clause), a
    count and that many clauses that no later lemma uses, a count and that many hints.
    """

    clauses: Clauses
    propagator: Propagator
    occurrences: Occurrences
    keep_steps: Flag
    keep_hints: Flag
    log: Ints
    lemma_start: Long  # where the log entry of the lemma in hand starts
    last_uses: Ints  # the clauses that the lemma in hand is the last to use
    units: Ints  # by root variable: the unit clause that stands for it, once one is needed
    seen: Bytes  # by variable: 1 if it must be explained, 2 if it is assumed
    touched: Ints  # the variables that are seen
    scratch: Ints

    def __init__(
        self, propagator: Propagator, occurrences: Occurrences, keep_steps: bool, keep_hints: bool
    ) -> None:
        self.clauses = propagator.clauses
        self.propagator = propagator
        self.occurrences = occurrences
        self.keep_steps = keep_steps or keep_hints
        self.keep_hints = keep_hints
        self.log = Ints()
        self.lemma_start = 0
        self.last_uses = Ints()
        self.units = Ints()
        self.seen = Bytes()
        self.touched = Ints()
        self.scratch = Ints()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def start(self, conflict: Ref) -> Void:
        """Log the empty clause, given a clause that is false at the root."""
        self.units.resize(self.propagator.reasons.size, 0)
        self.seen.resize(self.propagator.reasons.size, 0)
        self.touched.reserve(self.propagator.reasons.size)
        self.occurrences.restrict_to_core()
        self.explain(conflict, self.propagator.trail.size)
        self.last_uses.size = 0
        self.finish_lemma(0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def exempt(self, ref: Ref) -> Void:
        """Keep the next `explain` from explaining this clause's literals, as they are assumed."""
        self.see(ref, 2)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def explain(self, conflict: Ref, root: Long) -> Void:
        """Use a false clause and all that made it false. The trail's root ends at `root`."""
        trail = self.propagator.trail.at
        seen = self.seen.at
        self.walk(conflict, root)
        for i in range(self.touched.size):
            var = self.touched.at[i]
            if seen[var] == 1 and self.propagator.position(2 * var) < root:
                self.use_unit(trail[self.propagator.position(2 * var)])
            seen[var] = 0
        self.touched.size = 0

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def walk(self, conflict: Ref, floor: Long) -> Void:
        """Use a false clause and the reasons for that, down to a place on the trail."""
        trail = self.propagator.trail.at
        seen = self.seen.at
        self.use_with_literals(conflict)
        i: Long = self.propagator.trail.size
        while i > floor:
            i -= 1
            if seen[trail[i] >> 1] == 1:
                self.use_with_literals(self.propagator.reason(trail[i]))

    @cfunc
    @nogil
    @exceptval(check=False)
    def unsee(self, first: Long, floor: Long) -> Void:
        """Forget `touched` from `first` on, but for what is still to explain below `floor`."""
        kept: Long = first
        for i in range(first, self.touched.size):
            var = self.touched.at[i]
            if self.seen.at[var] == 1 and self.propagator.position(2 * var) < floor:
                self.touched.at[kept] = var
                kept += 1
            else:
                self.seen.at[var] = 0
        self.touched.size = kept

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def use_unit(self, lit: Lit) -> Void:
        self.use(self.unit_for(lit))

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def unit_for(self, lit: Lit) -> Ref:
        """The unit clause of a literal that is true at the root. `release` will derive it."""
        if self.units.at[lit >> 1] == 0:
            unit: Ref = self.propagator.reason(lit)
            if self.clauses.size(unit) > 1:
                self.scratch.size = 0
                self.scratch.push(lit)
                unit = self.clauses.add(self.scratch)
            self.units.at[lit >> 1] = unit
        return self.units.at[lit >> 1]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def release(self, size: Long) -> Void:
        """Derive the used root literals from `size` on. Call it before they leave the trail."""
        i: Long = self.propagator.trail.size
        while i > size:
            i -= 1
            self.release_literal(self.propagator.trail.at[i])

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def release_literal(self, lit: Lit) -> Void:
        """Derive a root literal from its reason, if it was used. Before `start`, none was."""
        if lit >> 1 < self.units.size:
            unit = self.units.at[lit >> 1]
            reason = self.propagator.reason(lit)
            if unit != 0 and unit != reason:
                self.exempt(unit)
                self.explain(reason, self.propagator.trail.size)
                self.finish_lemma(unit)
            self.units.at[lit >> 1] = 0

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def hint(self, entry: Int) -> Void:
        """Log a hint before those logged so far for this lemma."""
        if self.keep_hints:
            self.log.push(entry)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def finish_lemma(self, ref: Ref) -> Void:
        if self.keep_steps:
            self.log.push(self.log.size - self.lemma_start)
            for i in range(self.last_uses.size):
                self.log.push(self.last_uses.at[i])
            self.log.push(self.last_uses.size)
            self.log.push(ref)
            self.lemma_start = self.log.size
        self.last_uses.size = 0

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def see(self, ref: Ref, mark: Int) -> Void:
        """Mark the clause's variables that are not yet seen, without a branch to mispredict."""
        arena = self.clauses.arena.at
        seen = self.seen.at
        touched = self.touched.at
        count: Long = self.touched.size
        for i in range(ref, self.clauses.end(ref)):
            var: Long = arena[i] >> 1
            is_new: Flag = seen[var] == 0
            seen[var] += mark * is_new
            touched[count] = var
            count += is_new
        self.touched.size = count

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def see_variable(self, var: Long, mark: Int) -> Void:
        if self.seen.at[var] == 0:
            self.seen.at[var] = mark
            self.touched.push(var)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def use_with_literals(self, ref: Ref) -> Void:
        self.use(ref)
        self.see(ref, 1)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def use(self, ref: Ref) -> Void:
        self.hint(ref)
        self.mark(ref)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def mark(self, ref: Ref) -> Void:
        if not self.clauses.is_core(ref):
            self.propagator.promote(ref)
            self.occurrences.note(ref)
            self.last_uses.push(ref)
