"""Checks an SR lemma: with it falsified, the image of each clause under its witness must be RUP.

`_inference/substitution.py` says why that is enough. The backward pass looks only at core clauses,
as the trimmed proof has no others by then. Those that this check itself brings into the core count
too, so it goes on until it brings no more.

The trimmed proof also has unit lemmas for root literals, and their images need not be RUP. So no
spoiled one may be live across the step: later steps get it derived anew after this one, and this
one uses its reason.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from ..._base.arrays import Ints, Longs
    from ..._base.kinds import Flag, Long, Void
    from ..._base.sort import item_of, ranked, sort
    from ..._inference.kinds import Lit, Ref
    from ..._inference.substitution import FALSE, TRUE, Substitution
    from .clauses import Clauses
    from .propagate import Propagator
    from .trim import Trimmer
    from .twins import Twins
    from .witnesses import Witnesses


@final
@cclass
class Images:
    """What is assigned below `shared` is explained once for all the candidates.

    Until the lemma is done, the variables that need it stay seen by the trimmer.
    """

    clauses: Clauses
    propagator: Propagator
    trimmer: Trimmer
    witnesses: Witnesses
    witness: Substitution
    is_well_formed: Flag
    twins: Twins
    trim: Flag
    root: Long  # the length of the trail without assumptions
    shared: Long  # its length with the lemma falsified
    candidates: Ints
    found: Ints
    image: Ints  # of the clause in hand, without what the witness falsifies
    shared_hints: Longs  # clauses, ranked by the place on the trail of what they imply

    def __init__(self, trimmer: Trimmer, witnesses: Witnesses) -> None:
        self.clauses = trimmer.clauses
        self.propagator = trimmer.propagator
        self.trimmer = trimmer
        self.witnesses = witnesses
        self.witness = Substitution()
        self.twins = Twins(self.clauses)
        self.is_well_formed = self.trim = False
        self.root = self.shared = 0
        self.candidates = Ints()
        self.found = Ints()
        self.image = Ints()
        self.shared_hints = Longs()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def prepare(self, lemma: Ref, trim: Flag) -> Void:
        """Take up a lemma's witness, before anything is assumed."""
        start = self.witnesses.start(lemma)
        end = start + self.witnesses.size(lemma)
        limit = self.witnesses.literals.limit()
        self.is_well_formed = self.witness.read(self.witnesses.lits, start, end, limit)
        self.twins.catch_up(lemma, limit)
        self.trim = trim
        self.root = self.propagator.trail.size
        while trim and self.release_spoiled_units():
            pass

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def release_spoiled_units(self) -> Flag:
        """True if there were any, as deriving them may call for others."""
        released: Flag = False
        for i in range(self.witness.spoiled.size):
            lit: Lit = self.witness.spoiled.at[i]
            if self.propagator.value(lit) > 0 and self.trimmer.units.at[lit >> 1] != 0:
                self.trimmer.release_literal(lit)
                released = True
        return released

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def find_obstacle(self, lemma: Ref) -> Ref:
        """With the lemma falsified and propagated: it or a clause whose image fails, or 0."""
        self.shared = self.propagator.trail.size
        self.collect_candidates()
        if self.trim:
            self.trimmer.exempt(lemma)
        if not self.is_well_formed or not self.image_follows(lemma):
            return lemma
        for i in range(self.candidates.size):
            if not self.image_follows(self.candidates.at[i]):
                return self.candidates.at[i]
        return self.close_core() if self.trim else 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def collect_candidates(self) -> Void:
        """Each is taken for its first spoiled literal."""
        self.candidates.size = 0
        for i in range(self.witness.spoiled.size):
            lit: Lit = self.witness.spoiled.at[i]
            self.trimmer.occurrences.collect(lit, self.found)
            self.propagator.ticks += 1 + 4 * self.found.size
            for k in range(self.found.size):
                if self.first_spoiled(self.found.at[k]) == lit:
                    self.candidates.push(self.found.at[k])

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def first_spoiled(self, ref: Ref) -> Lit:
        for i in range(ref, self.clauses.end(ref)):
            if self.witness.spoils(self.clauses.lit(i)):
                return self.clauses.lit(i)
        return 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def close_core(self) -> Ref:
        """Explain the shared literals and check the new core clauses, until none is left."""
        explained: Long = 0
        checked: Long = 0
        self.shared_hints.size = 0
        while explained < self.trimmer.touched.size or checked < self.trimmer.last_uses.size:
            if explained < self.trimmer.touched.size:
                self.explain_shared(self.trimmer.touched.at[explained])
                explained += 1
            else:
                ref: Ref = self.trimmer.last_uses.at[checked]
                checked += 1
                if self.first_spoiled(ref) != 0 and not self.image_follows(ref):
                    return ref
        sort(self.shared_hints)
        for i in range(self.shared_hints.size - 1, -1, -1):
            self.trimmer.hint(item_of(self.shared_hints.at[i]))
        self.trimmer.unsee(0, 0)
        return 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def explain_shared(self, var: Long) -> Void:
        if self.trimmer.seen.at[var] == 1:
            place: Long = self.propagator.position(2 * var)
            lit: Lit = self.propagator.trail.at[place]
            reason: Ref = self.propagator.reason(lit)
            if place < self.root and not self.witness.spoils(lit):
                reason = self.trimmer.unit_for(lit)
            self.trimmer.mark(reason)
            self.trimmer.see(reason, 1)
            self.shared_hints.push(ranked(place, reason))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def image_follows(self, ref: Ref) -> Flag:
        true: Lit = 0
        self.image.size = 0
        for i in range(ref, self.clauses.end(ref)):
            lit: Lit = self.witness.image(self.clauses.lit(i))
            if lit == TRUE:
                return True
            if lit != FALSE:
                self.image.push(lit)
                if self.propagator.value(lit) > 0:
                    true = lit
        if true == 0 and not self.has_twin() and not self.refutes_image():
            return False
        if self.trim:
            if true != 0:
                self.trimmer.see_variable(true >> 1, 1)
            self.trimmer.hint(-ref)
        return True

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def has_twin(self) -> Flag:
        twin: Ref = self.twins.find(self.image)
        if twin != 0 and self.trim:
            self.trimmer.use(twin)
        return twin != 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def refutes_image(self) -> Flag:
        """Whether falsifying `image`, of which no literal is true yet, gives a conflict."""
        is_tautology: Flag = False
        for i in range(self.image.size):
            is_tautology |= self.propagator.value(self.image.at[i]) > 0
            if self.propagator.value(self.image.at[i]) == 0:
                self.propagator.assign(self.image.at[i] ^ 1, 0)
        conflict: Ref = 0 if is_tautology else self.propagator.propagate()
        if conflict != 0 and self.trim:
            first = self.trimmer.touched.size
            for i in range(self.image.size):
                self.trimmer.see_variable(self.image.at[i] >> 1, 2)
            self.trimmer.walk(conflict, self.shared)
            self.trimmer.unsee(first, self.shared)
        self.propagator.backtrack(self.shared)
        return is_tautology or conflict != 0
