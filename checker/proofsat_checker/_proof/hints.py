"""Checks lemmas by their hints, as in LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann, Schneider-Kamp).

Until a RAT step is accepted, every live clause follows from the inputs. After one, the live
clauses are still satisfiable if the inputs are. Either way an empty clause refutes the inputs.
A RAT step changes a model only in its pivot, so a clause without any pivot still follows.
The same holds of an SR step, whose pivots are all the variables that its witness sets or maps.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

from proofsat_checker._errors import ProofError

if not cython.compiled:
    from .._base.arrays import Bytes, Ints, Longs
    from .._base.kinds import Flag, Int, Long, Void, prefetch
    from .._base.maps import LongMap, VarMap
    from .account import Account
    from .holders import Holders
    from .kinds import Lit, Ref
    from .literals import Literals, is_literal
    from .store import ClauseStore
    from .substitution import FALSE, TRUE, Substitution, witness_start

# What is in hand, for the wording of a refusal.
NO_CLAUSE = declare(Int, 0)
INPUT_CLAUSE = declare(Int, 1)
LEMMA = declare(Int, 2)
ASSUMPTIONS = declare(Int, 3)

ITSELF = declare(Ref, 1)  # the lemma as its own candidate; no stored clause starts here


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_id(number: Long) -> Flag:
    return number > 0 and number >> 62 == 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_negated_id(number: Long) -> Flag:
    return number >> 62 == -1


@final
@cclass
class HintChecker:
    """Holds the live clauses and checks each step against them. It trusts none of its input.

    A call that fails, for whatever cause, makes every later call fail. Calls may come from any
    thread, but one at a time.
    """

    allow_rat: Flag
    allow_sr: Flag  # a repeat of a lemma's first literal begins a witness; implies `allow_rat`
    ids_increase: Flag  # else an id only has to differ from the live ones
    last_id: Long
    step_count: Long
    lemma_count: Long
    rat_count: Long  # SR steps too
    sr_count: Long
    witness_count: Long
    pivots: VarMap  # the dense variables that a RAT step may have flipped
    failure: str  # why no call can succeed; also set while one runs, in case it is cut short
    literals: Literals
    store: ClauseStore
    occurrences: Ints  # by literal: the live clauses that hold it, counted only if RAT is allowed
    holders: Holders
    possible: Bytes  # by literal: 0 if it is false, else -1; all -1 between steps
    falsified: Ints  # the false literals, in order

    # The step in hand.
    words: Longs
    kind: Int
    clause_id: Long
    clause: Ints  # without repeats
    hints: Ints  # as clauses, negated for RAT candidates
    candidates: LongMap  # the named ones
    opposing: Ints  # all candidates, if some are not named
    written: Ints  # the literals of the witness
    witness: Substitution
    account: Account

    def __init__(
        self, allow_rat: bool = False, allow_sr: bool = False, *, ids_increase: bool = True
    ) -> None:
        self.ids_increase = ids_increase
        self.allow_rat = allow_rat or allow_sr
        self.allow_sr = allow_sr
        self.last_id = self.step_count = self.lemma_count = self.rat_count = self.sr_count = 0
        self.witness_count = 0
        self.failure = ""
        self.pivots = VarMap()
        self.literals = Literals()
        self.store = ClauseStore()
        self.occurrences = Ints()
        self.holders = Holders(self.store)
        self.possible = Bytes()
        self.falsified = Ints()
        self.words = Longs()
        self.kind = NO_CLAUSE
        self.clause_id = 0
        self.clause = Ints()
        self.hints = Ints()
        self.candidates = LongMap()
        self.opposing = Ints()
        self.written = Ints()
        self.witness = Substitution()
        self.account = Account(self.holders, self.witness)

    @property
    def steps(self) -> int:
        """How many additions and deletions were accepted."""
        return self.step_count

    @property
    def lemmas(self) -> int:
        """How many lemmas were checked."""
        return self.lemma_count

    @property
    def rat_lemmas(self) -> int:
        """How many of them needed RAT or a witness."""
        return self.rat_count

    @property
    def sr_lemmas(self) -> int:
        """How many of them needed a witness."""
        return self.sr_count

    @property
    def met_witness(self) -> bool:
        return self.witness_count > 0

    def add_inputs(self, literals: bytes, first_id: int) -> None:
        """Take zero-terminated int32 clauses as given, numbered from `first_id`."""
        self.begin(len(literals), 4)
        if self.rat_count:
            self.refuse("input clauses cannot follow a RAT step", 0)
        if not 0 < first_id < 2**62:
            self.refuse("the id of an input clause is out of range", 0)
        numbers = Ints()
        numbers.extend(literals)
        clause_id: Long = first_id
        with cython.nogil:
            self.take_inputs(numbers, clause_id)
        self.failure = ""

    def check_steps(self, steps: bytes) -> None:
        """Check and apply whole steps, given as int64 words.

        An addition is `id, nlits, nhints, lits..., hints...`. A deletion is
        `-id, nlits, 0, lits...`, and its literals are ignored. If SR is allowed, the `lits` of
        an addition are `clause [pivot true-literals [pivot variable image ...]]`.
        """
        self.begin(len(steps), 8)
        self.words.size = 0
        self.words.extend(steps)
        start: Long = 0
        with cython.nogil:
            while start < self.words.size:
                start = self.check_step(start)
                self.step_count += 1
        if start > 1 << 18:  # a rare large batch need not keep its room
            self.words.discard()
        self.failure = ""

    def confirm(self, clause_id: int, assumptions: bytes) -> None:
        """Raise unless this clause is live and the int32 assumptions falsify it."""
        self.begin(len(assumptions), 4)
        ref: Ref = self.store.index.get(clause_id) if 0 < clause_id < 2**62 else 0
        if ref == 0:
            self.refuse(f"the final clause, {clause_id}, is not live", 0)
        assumed = set(memoryview(assumptions).cast("i"))
        for i in range(ref, ref + self.store.size(ref)):
            number: Long = self.literals.decode(self.store.arena.at[i])
            if -number not in assumed:
                self.refuse("the final clause holds {}, which no assumption falsifies", number)
            if self.pivots.get(self.store.arena.at[i] >> 1):
                self.refuse("a RAT step on {} says nothing under an assumption of it", abs(number))
        self.failure = ""

    @cfunc
    def begin(self, length: Long, width: Long) -> Void:
        if self.failure:
            raise ProofError(self.failure)
        self.failure = "an earlier call to the checker did not finish"
        self.kind = NO_CLAUSE
        if length % width:
            self.refuse("the buffer ends inside a number", 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def refuse(self, why: str, detail: Long) -> Void:
        """Raise ProofError, with `detail` in place of the braces in `why`."""
        with cython.gil:
            self.failure = self.subject() + why.format(detail)
            raise ProofError(self.failure)

    @cfunc
    def subject(self) -> str:
        if self.kind == NO_CLAUSE:
            return ""
        if self.kind == INPUT_CLAUSE:
            return f"input clause {self.clause_id}: "
        sign: Int = -1 if self.kind == ASSUMPTIONS else 1
        shown = [
            str(sign * self.literals.decode(self.clause.at[i])) for i in range(self.clause.size)
        ]
        if len(shown) > 20:
            shown[20:] = ["..."]
        if self.kind == ASSUMPTIONS:
            return f"the refutation of the assumptions ({' '.join(shown)}): "
        return f"lemma {self.clause_id} ({' '.join(shown) or 'the empty clause'}): "

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def take_inputs(self, numbers: Ints, first_id: Long) -> Void:
        self.kind = INPUT_CLAUSE
        self.clause_id = first_id
        self.clause.size = 0
        for i in range(numbers.size):
            if numbers.at[i] != 0:
                self.take_literal(numbers.at[i])
            else:
                self.require_new_id()
                self.keep_clause()
                self.clause_id += 1
        if self.clause.size:
            self.refuse("it lacks its final 0", 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_step(self, start: Long) -> Long:
        """Check the step at `start` in `words`, and return where the next one starts."""
        words = self.words.at
        self.kind = NO_CLAUSE
        room = self.words.size - start - 3
        if room < 0:
            self.refuse("a step is cut short", 0)
        clause_id = words[start]
        size = words[start + 1]
        hint_count = words[start + 2]
        if not (0 <= size <= room and 0 <= hint_count <= room - size):
            self.refuse("step {} has lengths that do not fit its buffer", clause_id)
        if is_id(clause_id):
            self.check_lemma(clause_id, start + 3, size, hint_count)
        elif is_negated_id(clause_id) and hint_count == 0:
            self.delete(-clause_id)
        else:
            self.refuse("step {} is neither an addition nor a deletion", clause_id)
        return start + 3 + size + hint_count

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def delete(self, clause_id: Long) -> Void:
        ref = self.store.index.get(clause_id)
        if ref == 0:
            self.refuse("clause {} is deleted, but it is not live", clause_id)
        if self.allow_rat:
            occurrences = self.occurrences.at
            for i in range(ref, ref + self.store.size(ref)):
                occurrences[self.store.arena.at[i]] -= 1
        self.store.remove(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_lemma(self, clause_id: Long, start: Long, size: Long, hint_count: Long) -> Void:
        self.clause_id = clause_id
        self.kind = LEMMA
        end: Long = start + size
        cut: Long = witness_start(self.words, start, end) if self.allow_sr else end
        tautology: Flag = self.take_clause(start, cut - start)
        self.require_new_id()
        if end - cut <= 1:  # the pivot alone is plain RAT
            self.justify(tautology, end, hint_count)
        else:
            self.take_witness(cut, end)
            self.find_hints(end, hint_count)
            if not tautology and not self.reaches_conflict(0):
                self.check_sr()
            self.witness.reset(0)
        self.keep_clause()
        self.lemma_count += 1

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_refutation(self, start: Long, size: Long, hint_count: Long) -> Void:
        """Check a clause of negated assumptions as a lemma, but do not keep it."""
        self.kind = ASSUMPTIONS
        tautology: Flag = self.take_clause(start, size)
        if self.allow_rat:
            self.refuse("a proof with RAT steps says nothing under assumptions", 0)
        self.justify(tautology, start + size, hint_count)
        self.backtrack(0)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_clause(self, start: Long, size: Long) -> Flag:
        """Falsify the literals at `start` in `words`; true if they are a tautology."""
        self.clause.size = 0
        tautology: Flag = False
        for i in range(start, start + size):
            lit: Lit = self.take_literal(self.words.at[i])
            tautology |= self.is_true(lit)
        return tautology

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def justify(self, tautology: Flag, start: Long, hint_count: Long) -> Void:
        """A lemma holds if falsifying it leads to a conflict; a tautology is one by itself."""
        self.find_hints(start, hint_count)
        if not tautology and not self.reaches_conflict(0):
            self.check_rat()

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_literal(self, number: Long) -> Lit:
        """Add a literal to the clause in hand and falsify it, unless it is a repeat."""
        lit = self.encode(number)
        if self.possible.at[lit]:
            self.clause.push(lit)
            self.falsify(lit)
        return lit

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def encode(self, number: Long) -> Lit:
        if not is_literal(number):
            self.refuse("{} is not a literal", number)
        lit = self.literals.encode(number)
        if lit >= self.possible.size:
            self.possible.resize(self.literals.limit(), -1)
            if self.allow_rat:
                self.occurrences.resize(self.literals.limit(), 0)
        return lit

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def require_new_id(self) -> Void:
        if (self.ids_increase and self.clause_id <= self.last_id) or not is_id(self.clause_id):
            self.refuse("its id must be above {}, the last one used", self.last_id)
        if not self.ids_increase and self.store.index.get(self.clause_id) != 0:
            self.refuse("its id is that of a live clause", 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def keep_clause(self) -> Void:
        self.backtrack(0)
        self.store.add(self.clause_id, self.clause)
        self.last_id = self.clause_id
        if self.allow_rat:
            occurrences = self.occurrences.at
            for i in range(self.clause.size):
                occurrences[self.clause.at[i]] += 1
        self.clause.size = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def find_hints(self, start: Long, count: Long) -> Void:
        """Look up all hints before using any, so that their cache misses overlap."""
        self.hints.reserve(count)
        self.hints.size = count
        words = self.words.at
        hints = self.hints.at
        arena = self.store.arena.at
        for i in range(count):
            hint = words[start + i]
            ref: Ref = 0
            if hint > 0:
                ref = self.store.index.get(hint)
                prefetch(cython.address(arena[ref]))
            elif is_negated_id(hint):
                ref = -self.store.index.get(-hint)
            if ref == 0:
                if hint != -self.clause_id or self.witness.domain.size == 0:
                    self.refuse("hint {} is not a live clause", hint)
                ref = -ITSELF
            hints[i] = ref

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_true(self, lit: Lit) -> Flag:
        return self.possible.at[lit ^ 1] == 0

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def falsify(self, lit: Lit) -> Void:
        if self.possible.at[lit]:
            self.possible.at[lit] = 0
            self.falsified.push(lit)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def backtrack(self, size: Long) -> Void:
        possible = self.possible.at
        falsified = self.falsified.at
        for i in range(size, self.falsified.size):
            possible[falsified[i]] = -1
        self.falsified.size = size

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def reaches_conflict(self, start: Long) -> Flag:
        """Follow the hints from `start` to the next RAT candidate; true if one is false.

        A hint with one literal that is not false makes that literal true. No literal is ever
        both, and the inner loop has no branch but its own.
        """
        arena = self.store.arena.at
        possible = self.possible.at
        hints = self.hints.at
        for h in range(start, self.hints.size):
            ref: Ref = hints[h]
            if ref < 0:
                break
            left: Int = 0
            unit: Lit = 0
            for i in range(ref, ref + self.store.size(ref)):
                lit: Lit = arena[i]
                left -= possible[lit]
                unit |= lit & possible[lit]
            if left == 0:
                return True
            if left > 1:
                self.refuse("hint {} is neither unit nor false", self.store.id_of(ref))
            self.falsify(unit ^ 1)
        return False

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_rat(self) -> Void:
        """Require a conflict for the resolvent with every live clause that opposes the pivot.

        Then a model of the live clauses that falsifies the lemma stays one with the pivot flipped.
        """
        if not self.allow_rat or self.clause.size == 0:
            self.refuse("its hints end without a conflict", 0)
        opposite: Lit = self.clause.at[0] ^ 1
        self.candidates.clear()
        for h in range(self.hints.size):
            if self.hints.at[h] < 0:
                self.check_candidate(-self.hints.at[h], opposite, h + 1)
        if self.candidates.count != self.occurrences.at[opposite]:
            self.check_omitted(opposite)
        self.rat_count += 1
        self.pivots.put(opposite >> 1, 1)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_candidate(self, ref: Ref, opposite: Lit, start: Long) -> Void:
        if not self.store.holds(ref, opposite):
            self.refuse("RAT candidate {} lacks the negated pivot", self.store.id_of(ref))
        self.candidates.put(ref, 1)
        shared = self.falsified.size
        if not self.falsify_rest(ref, opposite) and not self.reaches_conflict(start):
            self.refuse(
                "the hints for RAT candidate {} end without a conflict", self.store.id_of(ref)
            )
        self.backtrack(shared)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_omitted(self, opposite: Lit) -> Void:
        """A candidate may go unnamed only if it needs no hints."""
        shared = self.falsified.size
        self.holders.collect(opposite, self.opposing)
        for i in range(self.opposing.size - 1, -1, -1):
            ref: Ref = self.opposing.at[i]
            if not self.candidates.get(ref):
                if not self.falsify_rest(ref, opposite):
                    self.refuse(
                        "its hints end without a conflict, and as a RAT step it omits clause {}",
                        self.store.id_of(ref),
                    )
                self.backtrack(shared)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def falsify_rest(self, ref: Ref, kept: Lit) -> Flag:
        """Falsify all of a clause but `kept`; true if that is a conflict by itself."""
        for i in range(ref, ref + self.store.size(ref)):
            lit = self.store.arena.at[i]
            if lit != kept:
                if self.is_true(lit):
                    return True
                self.falsify(lit)
        return False

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def take_witness(self, start: Long, end: Long) -> Void:
        self.witness_count += 1
        self.written.size = 0
        for i in range(start, end):
            self.written.push(self.encode(self.words.at[i]))
        if not self.witness.read(self.written, 0, end - start, self.literals.limit()):
            self.refuse("its witness gives {} no image", self.words.at[end - 1])

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_sr(self) -> Void:
        """Require the image of the lemma and of every live clause. `substitution` says why."""
        self.account.begin(self.occurrences)
        own_hints: Long = self.hints.size
        for h in range(self.hints.size):
            ref: Ref = -self.hints.at[h]
            if ref == ITSELF:
                own_hints = h + 1
            elif ref > 0:
                self.account.settle(ref)
                if not self.image_follows(self.store.arena, ref, self.store.size(ref), h + 1):
                    self.refuse(
                        "the hints for the image of clause {} end without a conflict",
                        self.store.id_of(ref),
                    )
        if not self.image_follows(self.clause, 0, self.clause.size, own_hints):
            self.refuse("its witness does not satisfy it", 0)
        self.account.finish(self.opposing)
        for i in range(self.opposing.size):
            ref = self.opposing.at[i]
            if not self.image_follows(self.store.arena, ref, self.store.size(ref), self.hints.size):
                self.refuse("it omits clause {}, which its witness changes", self.store.id_of(ref))
        self.rat_count += 1
        self.sr_count += 1
        for i in range(self.witness.domain.size):
            self.pivots.put(self.witness.domain.at[i] >> 1, 1)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def image_follows(self, lits: Ints, start: Long, size: Long, first_hint: Long) -> Flag:
        """True if falsifying a clause's image is a conflict, by itself or with these hints."""
        shared = self.falsified.size
        follows: Flag = False
        for i in range(start, start + size):
            image: Lit = self.witness.image(lits.at[i])
            if image == TRUE or self.is_true(image):
                follows = True
                break
            if image != FALSE:
                self.falsify(image)
        follows = follows or self.reaches_conflict(first_hint)
        self.backtrack(shared)
        return follows
