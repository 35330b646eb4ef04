"""Turns the log of the backward pass into hinted steps, in the order of the proof."""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from ..._base.arrays import Bytes, Ints, Longs
    from ..._base.kinds import Flag, Long, Void
    from ..._base.sort import item_of, ranked, sort
    from ..._inference.kinds import Ref
    from ..._inference.literals import Literals
    from .clauses import Clauses
    from .passes import DratChecker
    from .witnesses import Witnesses


@final
@cclass
class Elaborator:
    """Yields the trimmed proof of a finished check as the steps that `HintChecker` takes."""

    literals: Literals
    clauses: Clauses
    witnesses: Witnesses  # of the lemmas that need theirs
    log: Ints
    unread: Long  # the log is read from here down
    ids: Ints  # by clause index
    opposed: Bytes  # by literal: whether a RAT or SR lemma spoils it
    last_id: Long
    words: Longs
    candidates: Longs  # their places among the hints, ranked by id

    def __init__(self, checker: DratChecker, is_of_core: bool = False) -> None:
        """With `is_of_core`, the steps are for a checker that has only the inputs that are used."""
        self.literals = checker.literals
        self.clauses = checker.clauses
        self.witnesses = checker.witnesses
        self.log = checker.trimmer.log
        self.unread = self.log.size
        self.ids = Ints()
        self.ids.resize(self.clauses.pivots.size, 0)
        self.last_id = checker.input_count
        self.words = Longs()
        self.candidates = Longs()
        self.opposed = Bytes()
        self.opposed.resize(self.literals.limit(), 0)
        pivots = checker.redundancy.rat_pivots
        for i in range(0 if is_of_core else pivots.size):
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
        self.emit_hints(uses_start - 1 - hint_count, uses_start - 1)
        for i in range(uses_start, uses_end):
            self.emit_clause(-self.id_of(log[i]), log[i], 0)
        self.unread = uses_start - 1 - hint_count

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def emit_hints(self, start: Long, end: Long) -> Void:
        """Emit this part of the log backward, with the candidates by rising id for lsr-check."""
        self.candidates.size = 0
        for i in range(start, self.emit_run(start, end)):
            if self.log.at[i] < 0:
                self.candidates.push(ranked(self.id_of(-self.log.at[i]), i - start))
        sort(self.candidates)
        for i in range(self.candidates.size):
            self.words.push(-(self.candidates.at[i] >> 32))
            self.emit_run(start, start + item_of(self.candidates.at[i]))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def emit_run(self, start: Long, end: Long) -> Long:
        """Emit hints backward as far as a candidate, and return the end of what is left."""
        while end > start and self.log.at[end - 1] > 0:
            end -= 1
            self.words.push(self.id_of(self.log.at[end]))
        return end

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
        witness_size: Long = self.witnesses.size(ref) if signed_id > 0 and ref != 0 else 0
        self.words.push(signed_id)
        self.words.push(size + witness_size)
        self.words.push(hint_count)
        if size > 0:
            pivot = self.clauses.pivot(ref)
            self.words.push(self.literals.decode(pivot))
            for i in range(ref, ref + size):
                if self.clauses.lit(i) != pivot:
                    self.words.push(self.literals.decode(self.clauses.lit(i)))
        for i in range(witness_size):
            lit = self.witnesses.lits.at[self.witnesses.start(ref) + i]
            self.words.push(self.literals.decode(lit))

    @cfunc
    @nogil
    @exceptval(check=False)
    def id_of(self, ref: Ref) -> Long:
        return self.ids.at[self.clauses.index(ref)]
