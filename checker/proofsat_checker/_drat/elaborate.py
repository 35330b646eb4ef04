"""Turns the log of the backward pass into hinted steps, in the order of the proof."""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from .._base.arrays import Bytes, Ints, Longs
    from .._base.kinds import Flag, Long, Void
    from .._proof.kinds import Ref
    from .._proof.literals import Literals
    from .clauses import Clauses
    from .passes import DratChecker


@final
@cclass
class Elaborator:
    """Yields the trimmed proof of a finished check as the steps that `HintChecker` takes."""

    literals: Literals
    clauses: Clauses
    log: Ints
    unread: Long  # the log is read from here down
    ids: Ints  # by clause index
    opposed: Bytes  # by literal: whether its negation is the pivot of a RAT lemma
    last_id: Long
    words: Longs

    def __init__(self, checker: DratChecker) -> None:
        self.literals = checker.literals
        self.clauses = checker.clauses
        self.log = checker.trimmer.log
        self.unread = self.log.size
        self.ids = Ints()
        self.ids.resize(self.clauses.pivots.size, 0)
        self.last_id = checker.input_count
        self.words = Longs()
        self.opposed = Bytes()
        self.opposed.resize(self.literals.limit(), 0)
        pivots = checker.redundancy.rat_pivots
        for i in range(pivots.size):
            self.opposed.at[pivots.at[i] ^ 1] = 1
        self.prepare_inputs(checker.input_count)

    def take(self) -> bytes:
        """The next batch of steps, which is empty at the end."""
        with cython.nogil:
            while self.unread > 0 and self.words.size < 1 << 17:
                self.emit_entry()
        batch = self.words.packed()
        self.words.size = 0
        return batch

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def prepare_inputs(self, count: Long) -> Void:
        """Unused inputs must not be RAT candidates, and cake_lpr refuses hints with repeats."""
        ref: Ref = self.clauses.first()
        for index in range(count):
            self.ids.at[index] = index + 1
            if not self.clauses.is_core(ref):
                if self.opposes_a_pivot(ref):
                    self.emit_clause(-index - 1, ref, 0)
            elif self.clauses.had_repeats(ref):
                self.emit_lemma(ref, 1)
                self.words.push(index + 1)
                self.emit_clause(-index - 1, ref, 0)
            ref = self.clauses.after(ref)

    @cfunc
    @nogil
    @exceptval(check=False)
    def opposes_a_pivot(self, ref: Ref) -> Flag:
        found: Flag = False
        for i in range(ref, self.clauses.end(ref)):
            found |= self.opposed.at[self.clauses.lit(i)] != 0
        return found

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def emit_entry(self) -> Void:
        log = self.log.at
        uses_end = self.unread - 2
        uses_start = uses_end - log[uses_end]
        hint_count = log[uses_start - 1]
        self.emit_lemma(log[self.unread - 1], hint_count)
        for i in range(hint_count):
            hint = log[uses_start - 2 - i]
            self.words.push(self.id_of(hint) if hint > 0 else -self.id_of(-hint))
        for i in range(uses_start, uses_end):
            self.emit_clause(-self.id_of(log[i]), log[i], 0)
        self.unread = uses_start - 1 - hint_count

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def emit_lemma(self, ref: Ref, hint_count: Long) -> Void:
        self.last_id += 1
        if ref != 0:
            self.ids.at[self.clauses.index(ref)] = self.last_id
        self.emit_clause(self.last_id, ref, hint_count)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def emit_clause(self, signed_id: Long, ref: Ref, hint_count: Long) -> Void:
        """Emit a step up to its hints, pivot first. Clause 0 is the empty one."""
        size: Long = self.clauses.size(ref) if ref != 0 else 0
        self.words.push(signed_id)
        self.words.push(size)
        self.words.push(hint_count)
        if size > 0:
            pivot = self.clauses.pivot(ref)
            self.words.push(self.literals.decode(pivot))
            for i in range(ref, ref + size):
                if self.clauses.lit(i) != pivot:
                    self.words.push(self.literals.decode(self.clauses.lit(i)))

    @cfunc
    @nogil
    @exceptval(check=False)
    def id_of(self, ref: Ref) -> Long:
        return self.ids.at[self.clauses.index(ref)]
