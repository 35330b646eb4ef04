"""Checks lemmas by their hints, as in LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann, Schneider-Kamp).

Until a RAT step is accepted, every live clause follows from the inputs. After one, the live
clauses are still satisfiable if the inputs are. Either way an empty clause refutes the inputs.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

from proofsat_checker._errors import ProofError

if not cython.compiled:
    from array import array

    from .._base.arrays import Ints, Longs
    from .._base.kinds import Flag, Long, LongPtr, Text, Void, prefetch
    from .deduction import Deduction
    from .kinds import Lit, Ref
    from .literals import Literals, is_literal
    from .redundancy import SHARING, Redundancy
    from .step import ASSUMPTIONS, INPUT_CLAUSE, LEMMA, NO_CLAUSE, Step, is_id, is_negated_id
    from .store import ClauseStore
    from .substitution import witness_start


@final
@cclass
class HintChecker:
    """Holds the live clauses and checks each step against them. It trusts none of its input.

    A call that fails, for whatever cause, makes every later call fail. Calls may come from any
    thread, but one at a time.
    """

    allow_sr: Flag  # a repeat of a lemma's first literal begins a witness; implies `allow_rat`
    ids_increase: Flag  # else an id only has to differ from the live ones
    last_id: Long
    step_count: Long
    lemma_count: Long
    witness_count: Long
    literals: Literals
    store: ClauseStore
    written: Ints  # the literals of a witness
    step: Step
    deduction: Deduction
    redundancy: Redundancy

    def __init__(
        self, allow_rat: bool = False, allow_sr: bool = False, *, ids_increase: bool = True
    ) -> None:
        self.allow_sr = allow_sr
        self.ids_increase = ids_increase
        self.last_id = self.step_count = self.lemma_count = self.witness_count = 0
        self.literals = Literals()
        self.store = ClauseStore()
        self.written = Ints()
        self.step = Step(self.literals)
        self.deduction = Deduction(self.step, self.store)
        self.redundancy = Redundancy(self.deduction, allow_rat or allow_sr)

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
        return self.redundancy.rat_count

    @property
    def sr_lemmas(self) -> int:
        """How many of them needed a witness."""
        return self.redundancy.sr_count

    @property
    def met_witness(self) -> bool:
        return self.witness_count > 0

    @property
    def next_id(self) -> int:
        return self.last_id + 1

    def add_inputs(self, literals: bytes, first_id: int) -> None:
        """Take zero-terminated int32 clauses as given, numbered from `first_id`."""
        self.begin(len(literals), 4)
        if self.redundancy.rat_count:
            self.step.refuse("input clauses cannot follow a RAT step", 0)
        self.add_given(literals, first_id)

    def add_shared(self, literals: bytes, first_id: int) -> None:
        """The same for what another checker's `shared_clauses` gave."""
        self.begin(len(literals), 4)
        numbers = Ints()
        numbers.extend(literals)
        for i in range(numbers.size):
            if numbers.at[i] != 0:
                self.require_unflipped(self.encode(numbers.at[i]))
        self.add_given(literals, first_id)

    def shared_clauses(self, ids: bytes) -> bytes:
        """The clauses with these int64 ids, packed. The first call begins the sharing."""
        self.begin(len(ids), 8)
        self.redundancy.era = SHARING
        wanted, numbers = Longs(), Ints()
        wanted.extend(ids)
        for k in range(wanted.size):
            ref: Ref = self.store.index.get(wanted.at[k]) if is_id(wanted.at[k]) else 0
            if ref == 0:
                self.step.refuse("clause {} is shared, but it is not live", wanted.at[k])
            for i in range(ref, ref + self.store.size(ref)):
                self.require_unflipped(self.store.arena.at[i])
                numbers.push(self.literals.decode(self.store.arena.at[i]))
            numbers.push(0)
        self.step.failure = ""
        return numbers.packed()

    def check_steps(self, steps: bytes) -> None:
        """Check and apply whole steps, given as int64 words.

        An addition is `id, nlits, nhints, lits..., hints...`. A deletion is
        `-id, nlits, 0, lits...`, and its literals are ignored. If SR is allowed, the `lits` of
        an addition are `clause [pivot true-literals [pivot variable image ...]]`.
        """
        self.begin(len(steps), 8)
        text: Text = steps
        if cython.compiled:
            words: LongPtr = cython.cast(LongPtr, text)
        else:
            words = array("q", text)
        end: Long = len(steps) // 8
        start: Long = 0
        fetched: Long = 0
        with cython.nogil:
            while start < end:
                while fetched < min(start + 512, end):  # the steps have waited, and left the cache
                    prefetch(cython.address(words[fetched]))
                    fetched += 8
                start = self.check_step(words, start, end)
                self.step_count += 1
        self.step.failure = ""

    def confirm(self, clause_id: int, assumptions: bytes) -> None:
        """Raise unless this clause is live and the int32 assumptions falsify it."""
        self.begin(len(assumptions), 4)
        ref: Ref = self.store.index.get(clause_id) if 0 < clause_id < 2**62 else 0
        if ref == 0:
            self.step.refuse(f"the final clause, {clause_id}, is not live", 0)
        assumed = set(memoryview(assumptions).cast("i"))
        for i in range(ref, ref + self.store.size(ref)):
            number: Long = self.literals.decode(self.store.arena.at[i])
            if -number not in assumed:
                self.step.refuse("the final clause holds {}, which no assumption falsifies", number)
            if self.redundancy.pivots.get(self.store.arena.at[i] >> 1):
                self.step.refuse(
                    "a RAT step on {} says nothing under an assumption of it", abs(number)
                )
        self.step.failure = ""

    @cfunc
    def add_given(self, literals: bytes, first_id: int) -> Void:
        if not 0 < first_id < 2**62:
            self.step.refuse("the id of an input clause is out of range", 0)
        numbers = Ints()
        numbers.extend(literals)
        clause_id: Long = first_id
        with cython.nogil:
            self.take_inputs(numbers, clause_id)
        self.step.failure = ""

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def require_unflipped(self, lit: Lit) -> Void:
        if self.redundancy.pivots.get(lit >> 1) == SHARING:
            self.step.refuse("a shared clause holds {}, a RAT pivot", self.literals.decode(lit))

    @cfunc
    def begin(self, length: Long, width: Long) -> Void:
        if self.step.failure:
            raise ProofError(self.step.failure)
        self.step.failure = "an earlier call to the checker did not finish"
        self.step.kind = NO_CLAUSE
        if length % width:
            self.step.refuse("the buffer ends inside a number", 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def take_inputs(self, numbers: Ints, first_id: Long) -> Void:
        self.step.kind = INPUT_CLAUSE
        self.step.clause_id = first_id
        self.step.clause.size = 0
        for i in range(numbers.size):
            if numbers.at[i] != 0:
                self.take_literal(numbers.at[i])
            else:
                self.require_new_id()
                self.keep_clause()
                self.step.clause_id += 1
        if self.step.clause.size:
            self.step.refuse("it lacks its final 0", 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_step(self, words: LongPtr, start: Long, end: Long) -> Long:
        """Check the step at `start` in `words`, and return where the next one starts."""
        self.step.kind = NO_CLAUSE
        room = end - start - 3
        if room < 0:
            self.step.refuse("a step is cut short", 0)
        clause_id = words[start]
        size = words[start + 1]
        hint_count = words[start + 2]
        if not (0 <= size <= room and 0 <= hint_count <= room - size):
            self.step.refuse("step {} has lengths that do not fit its buffer", clause_id)
        if is_id(clause_id):
            self.check_lemma(words, clause_id, start + 3, size, hint_count)
        elif is_negated_id(clause_id) and hint_count == 0:
            self.delete(-clause_id)
        else:
            self.step.refuse("step {} is neither an addition nor a deletion", clause_id)
        return start + 3 + size + hint_count

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def delete(self, clause_id: Long) -> Void:
        ref = self.store.index.get(clause_id)
        if ref == 0:
            self.step.refuse("clause {} is deleted, but it is not live", clause_id)
        self.redundancy.count(self.store.arena, ref, self.store.size(ref), -1)
        self.store.remove(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_lemma(
        self, words: LongPtr, clause_id: Long, start: Long, size: Long, hint_count: Long
    ) -> Void:
        self.step.clause_id = clause_id
        self.step.kind = LEMMA
        end: Long = start + size
        cut: Long = witness_start(words, start, end) if self.allow_sr else end
        tautology: Flag = self.take_clause(words, start, cut - start)
        self.require_new_id()
        if end - cut <= 1:  # the pivot alone is plain RAT
            self.justify(words, tautology, end, hint_count)
        else:
            self.take_witness(words, cut, end)
            self.deduction.find_hints(words, end, hint_count, True)
            if not tautology and not self.deduction.reaches_conflict(0):
                self.redundancy.check_sr()
            self.redundancy.witness.reset(0)
        self.keep_clause()
        self.lemma_count += 1

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def check_refutation(self, words: LongPtr, start: Long, size: Long, hint_count: Long) -> Void:
        """Check a clause of negated assumptions as a lemma, but do not keep it."""
        self.step.kind = ASSUMPTIONS
        tautology: Flag = self.take_clause(words, start, size)
        if self.redundancy.is_allowed:
            self.step.refuse("a proof with RAT steps says nothing under assumptions", 0)
        self.justify(words, tautology, start + size, hint_count)
        self.deduction.backtrack(0)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_clause(self, words: LongPtr, start: Long, size: Long) -> Flag:
        """Falsify the literals at `start` in `words`; true if they are a tautology."""
        self.step.clause.size = 0
        tautology: Flag = False
        for i in range(start, start + size):
            lit: Lit = self.take_literal(words[i])
            tautology |= self.deduction.is_true(lit)
        return tautology

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def justify(self, words: LongPtr, tautology: Flag, start: Long, hint_count: Long) -> Void:
        """A lemma holds if falsifying it leads to a conflict; a tautology is one by itself."""
        self.deduction.find_hints(words, start, hint_count, False)
        if not tautology and not self.deduction.reaches_conflict(0):
            self.redundancy.check_rat()

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def take_literal(self, number: Long) -> Lit:
        """Add a literal to the clause in hand and falsify it, unless it is a repeat."""
        lit = self.encode(number)
        if self.deduction.possible.at[lit]:
            self.step.clause.push(lit)
            self.deduction.falsify(lit)
        return lit

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def encode(self, number: Long) -> Lit:
        if not is_literal(number):
            self.step.refuse("{} is not a literal", number)
        lit = self.literals.encode(number)
        if lit >= self.deduction.possible.size:
            self.deduction.possible.resize(self.literals.limit(), -1)
            if self.redundancy.is_allowed:
                self.redundancy.occurrences.resize(self.literals.limit(), 0)
        return lit

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def require_new_id(self) -> Void:
        if (self.ids_increase and self.step.clause_id <= self.last_id) or not is_id(
            self.step.clause_id
        ):
            self.step.refuse("its id must be above {}, the last one used", self.last_id)
        if not self.ids_increase and self.store.index.get(self.step.clause_id) != 0:
            self.step.refuse("its id is that of a live clause", 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def keep_clause(self) -> Void:
        self.deduction.backtrack(0)
        self.store.add(self.step.clause_id, self.step.clause)
        self.last_id = self.step.clause_id
        self.redundancy.count(self.step.clause, 0, self.step.clause.size, 1)
        self.step.clause.size = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def take_witness(self, words: LongPtr, start: Long, end: Long) -> Void:
        self.witness_count += 1
        self.written.size = 0
        for i in range(start, end):
            self.written.push(self.encode(words[i]))
        if not self.redundancy.witness.read(self.written, 0, end - start, self.literals.limit()):
            self.step.refuse("its witness gives {} no image", words[end - 1])
