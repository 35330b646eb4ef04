"""The steps that keep the live clauses satisfiable but may drop models: RAT and SR.

A RAT step changes a model only in its pivot, so a clause without any pivot still follows from the
inputs. The same holds of an SR step, whose pivots are all the variables that its witness sets or
maps.

Checkers may pass each other clauses that follow from those that were live when sharing began. By
the same argument, a clause without any later pivot may both leave and enter.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Ints
    from .._base.kinds import Flag, Int, Long, Void
    from .._base.maps import LongMap, VarMap
    from .account import Account
    from .deduction import ITSELF, Deduction
    from .holders import Holders
    from .kinds import Lit, Ref
    from .step import Step
    from .store import ClauseStore
    from .substitution import FALSE, TRUE, Substitution

# The eras of a checker.
ALONE = declare(Int, 1)
SHARING = declare(Int, 2)


@final
@cclass
class Redundancy:
    is_allowed: Flag
    step: Step
    store: ClauseStore
    deduction: Deduction
    rat_count: Long  # SR steps too
    sr_count: Long
    pivots: VarMap  # the dense variables that a step may have flipped, with its era
    era: Int
    occurrences: Ints  # by literal: the live clauses that hold it, counted only if `is_allowed`
    holders: Holders
    candidates: LongMap  # the named ones
    opposing: Ints  # all candidates, if some are not named
    witness: Substitution
    account: Account

    def __init__(self, deduction: Deduction, is_allowed: bool) -> None:
        self.is_allowed = is_allowed
        self.step = deduction.step
        self.store = deduction.store
        self.deduction = deduction
        self.rat_count = self.sr_count = 0
        self.pivots = VarMap()
        self.era = ALONE
        self.occurrences = Ints()
        self.holders = Holders(self.store)
        self.candidates = LongMap()
        self.opposing = Ints()
        self.witness = Substitution()
        self.account = Account(self.holders, self.witness)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def count(self, lits: Ints, start: Long, size: Long, change: Long) -> Void:
        """A clause comes or goes."""
        if self.is_allowed:
            occurrences = self.occurrences.at
            for i in range(start, start + size):
                occurrences[lits.at[i]] += change

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_rat(self) -> Void:
        """Require a conflict for the resolvent with every live clause that opposes the pivot.

        Then a model of the live clauses that falsifies the lemma stays one with the pivot flipped.
        """
        if not self.is_allowed or self.step.clause.size == 0:
            self.step.refuse("its hints end without a conflict", 0)
        opposite: Lit = self.step.clause.at[0] ^ 1
        self.candidates.clear()
        for h in range(self.deduction.hints.size):
            if self.deduction.hints.at[h] < 0:
                self.check_candidate(-self.deduction.hints.at[h], opposite, h + 1)
        if self.candidates.count != self.occurrences.at[opposite]:
            self.check_omitted(opposite)
        self.rat_count += 1
        self.pivots.put(opposite >> 1, self.era)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_candidate(self, ref: Ref, opposite: Lit, start: Long) -> Void:
        if not self.store.holds(ref, opposite):
            self.step.refuse("RAT candidate {} lacks the negated pivot", self.store.id_of(ref))
        self.candidates.put(ref, 1)
        shared = self.deduction.falsified.size
        if not self.deduction.falsify_rest(ref, opposite) and not self.deduction.reaches_conflict(
            start
        ):
            self.step.refuse(
                "the hints for RAT candidate {} end without a conflict", self.store.id_of(ref)
            )
        self.deduction.backtrack(shared)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_omitted(self, opposite: Lit) -> Void:
        """A candidate may go unnamed only if it needs no hints."""
        shared = self.deduction.falsified.size
        self.holders.collect(opposite, self.opposing)
        for i in range(self.opposing.size - 1, -1, -1):
            ref: Ref = self.opposing.at[i]
            if not self.candidates.get(ref):
                if not self.deduction.falsify_rest(ref, opposite):
                    self.step.refuse(
                        "its hints end without a conflict, and as a RAT step it omits clause {}",
                        self.store.id_of(ref),
                    )
                self.deduction.backtrack(shared)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_sr(self) -> Void:
        """Require the image of the lemma and of every live clause. `substitution` says why."""
        self.account.begin(self.occurrences)
        own_hints: Long = self.deduction.hints.size
        for h in range(self.deduction.hints.size):
            ref: Ref = -self.deduction.hints.at[h]
            if ref == ITSELF:
                own_hints = h + 1
            elif ref > 0:
                self.account.settle(ref)
                if not self.image_follows(self.store.arena, ref, self.store.size(ref), h + 1):
                    self.step.refuse(
                        "the hints for the image of clause {} end without a conflict",
                        self.store.id_of(ref),
                    )
        if not self.image_follows(self.step.clause, 0, self.step.clause.size, own_hints):
            self.step.refuse("its witness does not satisfy it", 0)
        self.account.finish(self.opposing)
        for i in range(self.opposing.size):
            ref = self.opposing.at[i]
            if not self.image_follows(
                self.store.arena, ref, self.store.size(ref), self.deduction.hints.size
            ):
                self.step.refuse(
                    "it omits clause {}, which its witness changes", self.store.id_of(ref)
                )
        self.rat_count += 1
        self.sr_count += 1
        for i in range(self.witness.domain.size):
            self.pivots.put(self.witness.domain.at[i] >> 1, self.era)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def image_follows(self, lits: Ints, start: Long, size: Long, first_hint: Long) -> Flag:
        """True if falsifying a clause's image is a conflict, by itself or with these hints."""
        shared = self.deduction.falsified.size
        follows: Flag = False
        for i in range(start, start + size):
            image: Lit = self.witness.image(lits.at[i])
            if image == TRUE or self.deduction.is_true(image):
                follows = True
                break
            if image != FALSE:
                self.deduction.falsify(image)
        follows = follows or self.deduction.reaches_conflict(first_hint)
        self.deduction.backtrack(shared)
        return follows
