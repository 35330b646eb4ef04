"""The two passes over a DRAT or DSR proof (Wetzler, Heule and Hunt).

The forward pass applies the steps until unit propagation at the root finds a conflict. The backward
pass undoes them, and checks each lemma that the conflict turns out to rest on.

Any policy for deletions is sound if RUP and RAT both see the same clauses. So a deletion that is
ignored leaves its clause fully active, and one that is honoured retracts what the clause implied.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, nogil

if not cython.compiled:
    from ..._base.arrays import Ints, Longs
    from ..._base.kinds import Flag, Int, Long, Void
    from ..._inference.kinds import Lit, Ref
    from ..._inference.literals import Literals
    from ..._inference.substitution import witness_start
    from .clauses import Clauses
    from .lookup import Lookup
    from .occurrences import Occurrences
    from .propagate import Propagator
    from .redundancy import Redundancy
    from .root import Root
    from .trim import Trimmer
    from .witnesses import Witnesses


TICKS_A_CALL = declare(Long, 1 << 23)  # between looks at signals and the clock
NEARBY_STEPS = declare(Long, 8)


@final
@cclass
class DratChecker:
    """Checks the steps that a proof reader yields. Each pass works in short slices.

    Call `add_inputs` first. Then `load` each batch and call `advance` until it returns false, until
    `has_conflict`. Then call `retreat` until it returns false. The formula is refuted if there is
    no `failure` by then; with `check_all`, the backward pass is needed only for trimming.
    """

    literals: Literals
    clauses: Clauses
    lookup: Lookup
    propagator: Propagator
    occurrences: Occurrences
    trimmer: Trimmer
    root: Root
    witnesses: Witnesses
    redundancy: Redundancy
    allow_sr: Flag  # a repeat of a lemma's first literal begins a witness
    check_all: Flag
    honour_deletions: Flag

    words: Longs  # the batch in hand
    origins: Longs
    next_word: Long
    next_origin: Long

    input_count: Long
    history: Ints  # by step: the clause added, the negated clause deleted, or 0 for no change
    places: Longs  # by lemma: its line or byte
    layered: Flag  # no reason was deleted, so undoing a lemma restores the trail before it
    last_lemma: Ref  # once going back: it led to the conflict, and is undone as if layered
    going_back: Flag
    undone: Int  # the entry of `history` that was undone last
    conflict: Ref
    failed: Ref
    ignored_count: Long
    unmatched_count: Long

    def __init__(
        self,
        *,
        check_all: bool,
        allow_rat: bool,
        honour_deletions: bool,
        keep_steps: bool,
        keep_hints: bool,
        allow_sr: bool = False,
    ) -> None:
        self.literals = Literals()
        self.clauses = Clauses()
        self.lookup = Lookup(self.literals, self.clauses)
        self.propagator = Propagator(self.clauses)
        self.occurrences = Occurrences(self.literals, self.clauses)
        self.trimmer = Trimmer(self.propagator, self.occurrences, keep_steps, keep_hints)
        self.root = Root(self.literals, self.trimmer)
        self.witnesses = Witnesses(self.literals)
        self.redundancy = Redundancy(self.trimmer, self.witnesses, allow_rat)
        self.allow_sr = allow_sr
        self.check_all = check_all
        self.honour_deletions = honour_deletions
        self.words = Longs()
        self.origins = Longs()
        self.next_word = self.next_origin = self.input_count = 0
        self.history = Ints()
        self.places = Longs()
        self.layered = True
        self.going_back = False
        self.conflict = self.failed = self.last_lemma = self.undone = 0
        self.ignored_count = self.unmatched_count = 0

    def add_inputs(self, literals: bytes) -> None:
        """Take more of a `Formula`'s zero-terminated clauses. A piece may end inside one."""
        numbers = Ints()
        numbers.extend(literals)
        with cython.nogil:
            for i in range(numbers.size):
                if numbers.at[i] != 0:
                    self.lookup.gather(numbers.at[i])
                else:
                    self.add_input()

    def load(self, steps: bytes, origins: bytes) -> None:
        """Take a batch from a `ProofReader`, which has checked its form."""
        self.words.size = self.origins.size = self.next_word = self.next_origin = 0
        self.words.extend(steps)
        self.origins.extend(origins)

    def advance(self) -> bool:
        """Apply some of the batch, and return whether there is more to do."""
        limit = self.propagator.ticks + TICKS_A_CALL
        with cython.nogil:
            while self.can_advance() and self.propagator.ticks < limit:
                self.apply_step()
        return self.can_advance()

    def retreat(self) -> bool:
        """Undo some of the steps, and return whether there is more to do."""
        limit = self.propagator.ticks + TICKS_A_CALL
        with cython.nogil:
            if not self.going_back:
                self.turn_back()
            while self.history.size and self.failed == 0 and self.propagator.ticks < limit:
                self.undo_step()
            if self.history.size == 0 and self.failed == 0:
                self.retract(0)
        return self.history.size > 0 and self.failed == 0

    @property
    def checks_all(self) -> bool:
        return self.check_all

    @property
    def has_conflict(self) -> bool:
        return self.conflict != 0

    @property
    def steps(self) -> int:
        """How many steps are applied and not undone."""
        return self.history.size

    @property
    def lemmas(self) -> int:
        """How many lemmas the latest pass has checked."""
        return self.redundancy.checked

    @property
    def rat_lemmas(self) -> int:
        return self.redundancy.rat_count

    @property
    def sr_lemmas(self) -> int:
        return self.redundancy.sr_count

    @property
    def met_witness(self) -> bool:
        return self.witnesses.lits.size > 0

    @property
    def witness_failed(self) -> bool:
        return self.failed != 0 and self.witnesses.start(self.failed) != 0

    @property
    def ignored_deletions(self) -> int:
        return self.ignored_count

    @property
    def unmatched_deletions(self) -> int:
        return self.unmatched_count

    def failure(self) -> tuple[int, int, list[int], list[int]] | None:
        """The refused step, its place, its lemma and the candidate against RAT, if any."""
        if self.failed == 0:
            return None
        place = self.places.at[self.clauses.index(self.failed) - self.input_count]
        obstacle = self.spell(self.redundancy.obstacle) if self.clauses.size(self.failed) else []
        return self.history.size + 1, place, self.spell(self.failed), obstacle

    def core(self) -> list[int]:
        """The 1-based numbers of the input clauses that the backward pass has used."""
        numbers = []
        ref: Ref = self.clauses.first()
        for index in range(self.input_count):
            if self.clauses.is_core(ref):
                numbers.append(index + 1)
            ref = self.clauses.after(ref)
        return numbers

    @cfunc
    def spell(self, ref: Ref) -> list[int]:
        """A clause in the user's numbers: its first literal, then the others by variable."""
        if ref == 0 or self.clauses.size(ref) == 0:
            return []
        first = self.literals.decode(self.clauses.pivot(ref))
        lits = [
            self.literals.decode(self.clauses.lit(i)) for i in range(ref, self.clauses.end(ref))
        ]
        lits.remove(first)
        return [first, *sorted(lits, key=abs)]

    @cfunc
    @nogil
    @exceptval(check=False)
    def can_advance(self) -> Flag:
        return self.next_word < self.words.size and self.conflict == 0 and self.failed == 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add_input(self) -> Void:
        """A tautology is stored for the sake of the numbering, but is never active."""
        ref = self.store()
        self.input_count += 1
        if self.lookup.has_repeats:
            self.clauses.set_had_repeats(ref)
        if self.conflict == 0 and not self.lookup.is_tautology:
            self.lookup.file(ref)
            self.conflict = self.activate(ref)
        self.lookup.clear()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def apply_step(self) -> Void:
        start = self.next_word + 3
        is_deletion: Flag = self.words.at[start - 3] < 0
        self.next_word = start + self.words.at[start - 2]
        self.next_origin += 2
        end: Long = self.next_word
        if self.allow_sr and not is_deletion:
            end = witness_start(self.words.at, start, end)
        for i in range(start, end):
            self.lookup.gather(self.words.at[i])
        if self.lookup.is_tautology:
            self.history.push(0)
        elif is_deletion:
            self.history.push(-self.apply_deletion())
        else:
            self.apply_addition(end)
        self.lookup.clear()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def apply_addition(self, witness: Long) -> Void:
        """The rest of the step starts at `witness` in `words`. The pivot alone is plain RAT."""
        ref = self.store()
        if self.next_word - witness > 1:
            self.witnesses.add(ref, self.words, witness, self.next_word)
            self.propagator.cover(self.literals.limit())
        self.places.push(self.origins.at[self.next_origin - 1])
        self.root.restore()
        if self.check_all and not self.redundancy.holds(ref, False):
            self.failed = ref
        else:
            self.history.push(ref)
            self.lookup.file(ref)
            self.conflict = self.activate(ref)
            self.occurrences.note(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def apply_deletion(self) -> Ref:
        """Return the clause that was deleted, or 0."""
        ref = self.lookup.withdraw()
        if ref == 0:
            self.unmatched_count += 1
            return 0
        is_reason: Flag = self.propagator.implied_by(ref) != 0
        if not self.honour_deletions and (is_reason or self.clauses.size(ref) == 1):
            self.ignored_count += 1
            return 0
        self.layered &= not is_reason
        self.deactivate(ref)
        return ref

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def turn_back(self) -> Void:
        self.going_back = True
        self.last_lemma = self.history.at[self.history.size - 1] if self.history.size else 0
        self.redundancy.checked = self.redundancy.rat_count = self.redundancy.sr_count = 0
        self.trimmer.start(self.conflict)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def undo_step(self) -> Void:
        ref: Int = self.history.pop()
        self.propagator.ticks += 16
        if ref < 0:
            self.activate(-ref)
        elif ref > 0:
            self.deactivate(ref)
            if self.clauses.is_core(ref):
                self.root.restore()
                self.suggest_nearby()
                if not self.redundancy.holds(ref, True):
                    self.failed = ref
                self.propagator.nearby.size = 0
        self.undone = ref

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def suggest_nearby(self) -> Void:
        """A lemma often rests on the clause deleted right after it, and on the lemmas before it."""
        if self.undone < 0:
            self.suggest(-self.undone)
        for i in range(self.history.size - 1, max(self.history.size - NEARBY_STEPS, 0) - 1, -1):
            if self.history.at[i] > 0:
                self.suggest(self.history.at[i])

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def suggest(self, ref: Ref) -> Void:
        if self.clauses.size(ref) > 1 and not self.clauses.is_core(ref):
            self.propagator.nearby.push(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def store(self) -> Ref:
        self.propagator.cover(self.literals.limit())
        return self.clauses.add(self.lookup.lits)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def activate(self, ref: Ref) -> Ref:
        """Return a conflict, or 0. Only the last step of the forward pass can find one."""
        self.root.occurrences.note(ref)
        return self.propagator.attach(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def deactivate(self, ref: Ref) -> Void:
        implied: Lit = self.propagator.implied_by(ref)
        if implied != 0 and (self.layered or ref == self.last_lemma):
            self.retract(self.propagator.position(implied))
        elif implied != 0:
            self.root.drop_reason(implied)
        self.propagator.detach(ref)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def retract(self, size: Long) -> Void:
        self.trimmer.release(size)
        self.propagator.backtrack(size)
