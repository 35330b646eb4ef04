"""Decides whether a lemma may be added: by RUP, or failing that by its witness or by RAT.

RUP: falsifying the lemma propagates to a conflict, so the lemma is implied.

RAT on a pivot: its resolvent with each clause that holds the negated pivot is RUP. A model that
falsifies the lemma then stays a model with the pivot flipped, so satisfiability is kept.

The backward pass takes only core clauses as RAT candidates. The trimmed proof deletes each clause
after its last use, so any other is gone by then. This check itself cannot use one, as the
assumed negation of the pivot satisfies it. Nor can a unit lemma of the trimmed proof be a
candidate, as a pivot that is false at the root is never accepted.
"""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from ..._base.arrays import Ints
    from ..._base.kinds import Flag, Long, Void
    from ..._inference.kinds import Lit, Ref
    from .clauses import Clauses
    from .images import Images
    from .occurrences import Occurrences
    from .propagate import Propagator
    from .trim import Trimmer
    from .witnesses import Witnesses


@final
@cclass
class Redundancy:
    """Checks an inactive lemma against the active clauses, and leaves the trail as it was."""

    clauses: Clauses
    propagator: Propagator
    occurrences: Occurrences
    trimmer: Trimmer
    witnesses: Witnesses
    images: Images
    allow_rat: Flag
    root: Long  # the length of the trail without assumptions
    candidates: Ints
    obstacle: (
        Ref  # after a refusal: a candidate that rules out the witness, or RAT on the first literal
    )
    rat_pivots: (
        Ints  # of the RAT lemmas in the trimmed proof, and what its witnesses spoil, negated
    )
    checked: Long
    rat_count: Long  # SR lemmas too
    sr_count: Long

    def __init__(self, trimmer: Trimmer, witnesses: Witnesses, allow_rat: bool) -> None:
        self.clauses = trimmer.clauses
        self.propagator = trimmer.propagator
        self.occurrences = trimmer.occurrences
        self.trimmer = trimmer
        self.witnesses = witnesses
        self.images = Images(trimmer, witnesses)
        self.allow_rat = allow_rat
        self.candidates = Ints()
        self.rat_pivots = Ints()
        self.root = self.obstacle = self.checked = self.rat_count = self.sr_count = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def holds(self, lemma: Ref, trim: Flag) -> Flag:
        """Check a lemma. With `trim`, also mark and log what it rests on."""
        has_witness: Flag = self.witnesses.start(lemma) != 0
        if has_witness:
            self.images.prepare(lemma, trim)
        self.root = self.propagator.trail.size
        valid: Flag = self.refutes(lemma, lemma, 0, trim)
        if not valid and self.allow_rat and self.clauses.size(lemma) > 0:
            valid = self.has_sr(lemma, trim) if has_witness else self.has_rat(lemma, trim)
            self.rat_count += valid
        elif has_witness and valid and trim:
            self.witnesses.starts.remove(lemma)
        self.propagator.backtrack(self.root)
        self.checked += valid
        if valid and trim:
            self.trimmer.finish_lemma(lemma)
        return valid

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def refutes(self, lemma: Ref, ref: Ref, kept: Lit, trim: Flag) -> Flag:
        """Whether falsifying `ref`, the lemma or a candidate, but for `kept` gives a conflict."""
        true: Lit = self.earliest_true(ref, kept)
        if true == 0:
            for i in range(ref, self.clauses.end(ref)):
                if self.propagator.value(self.clauses.lit(i)) == 0:
                    self.propagator.assign(self.clauses.lit(i) ^ 1, 0)
            conflict: Ref = self.propagator.propagate()
            if conflict != 0 and trim:
                self.explain(lemma, ref, conflict)
            return conflict != 0
        if trim and self.propagator.position(true) < self.root:
            self.trimmer.use_unit(true)
        elif trim and self.propagator.reason(true) != 0:
            self.explain(lemma, ref, self.propagator.reason(true))
        return True

    @cfunc
    @nogil
    @exceptval(check=False)
    def earliest_true(self, ref: Ref, kept: Lit) -> Lit:
        """A true literal of the clause whose derivation involves no other, or 0."""
        true: Lit = 0
        for i in range(ref, self.clauses.end(ref)):
            lit = self.clauses.lit(i)
            if lit == kept or self.propagator.value(lit) <= 0:
                continue
            if true == 0 or self.propagator.position(lit) < self.propagator.position(true):
                true = lit
        return true

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def explain(self, lemma: Ref, ref: Ref, conflict: Ref) -> Void:
        self.trimmer.exempt(lemma)
        if ref != lemma:
            self.trimmer.exempt(ref)
        self.trimmer.explain(conflict, self.root)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def has_sr(self, lemma: Ref, trim: Flag) -> Flag:
        self.obstacle = self.images.find_obstacle(lemma)
        self.sr_count += self.obstacle == 0
        for i in range(self.images.witness.spoiled.size if trim else 0):
            self.rat_pivots.push(self.images.witness.spoiled.at[i] ^ 1)
        return self.obstacle == 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def has_rat(self, lemma: Ref, trim: Flag) -> Flag:
        """With the lemma falsified, try its first literal as the pivot and then the others."""
        first = self.clauses.pivot(lemma)
        pivot: Lit = first
        self.obstacle = self.find_obstacle(lemma, first, False)
        found: Flag = self.obstacle == 0
        for i in range(lemma, self.clauses.end(lemma)):
            if not found and self.clauses.lit(i) != first:
                pivot = self.clauses.lit(i)
                found = self.find_obstacle(lemma, pivot, False) == 0
        if found and trim:
            self.clauses.pivots.at[self.clauses.index(lemma)] = pivot
            self.rat_pivots.push(pivot)
            found = self.find_obstacle(lemma, pivot, True) == 0
        return found

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def find_obstacle(self, lemma: Ref, pivot: Lit, trim: Flag) -> Ref:
        """A candidate whose resolvent is not RUP, or 0."""
        if self.propagator.position(pivot) < self.root:
            return self.propagator.reason(pivot)
        shared = self.propagator.trail.size
        self.occurrences.collect(pivot ^ 1, self.candidates)
        for i in range(self.candidates.size):
            candidate = self.candidates.at[i]
            refuted: Flag = self.refutes(lemma, candidate, pivot ^ 1, trim)
            self.propagator.backtrack(shared)
            if not refuted:
                return candidate
            if trim:
                self.trimmer.hint(-candidate)
        return 0
