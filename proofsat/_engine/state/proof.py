"""The one stream of proof steps that feeds the checker and every proof file.

A step is a run of 64-bit words, with literals in the user's numbering:

    a lemma      id, number of literals, number of hints, literals..., hints...
    a deletion  -id, number of literals, 0, literals...

The hints are clause ids as in LRAT: with the lemma falsified, each is unit in turn, until the last
is false. In a RAT step, a negative hint names a clause to resolve with.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, IntPtr, Long, Void

    from .host import Host
    from .kinds import ClauseId
    from .variables import Variables


STEP_BATCH = declare(Long, 1 << 15)


@final
@cclass
class Proof:
    enabled: Flag  # when false, ids are still handed out but nothing is written
    is_complete: Flag  # nothing follows the empty clause
    steps: Longs  # those not yet taken by the host
    hints: Longs  # for the next lemma
    next_id: ClauseId
    first_deletable: ClauseId
    first_prompt: ClauseId  # the deletion of an earlier clause is put off
    put_off: Ints  # for each of those: its literals, their number, and its id
    lemmas: Long
    deletions: Long
    batch_size: Long  # the host is called to take the steps once they have this many words
    variables: Variables
    host: Host

    def __init__(self, variables: Variables, host: Host, enabled: Flag) -> None:
        self.enabled = enabled
        self.is_complete = False
        self.steps = Longs()
        self.hints = Longs()
        self.next_id = self.first_deletable = self.first_prompt = 1
        self.put_off = Ints()
        self.lemmas = 0
        self.deletions = 0
        self.batch_size = STEP_BATCH
        self.variables = variables
        self.host = host

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def hint(self, clause_id: ClauseId) -> Void:
        self.hints.push(clause_id)

    def take_steps(self) -> bytes:
        steps = self.steps.packed()
        self.steps.size = 0
        if self.steps.capacity > 8 * STEP_BATCH:
            self.steps.discard()
        return steps

    def log_put_off(self) -> bool:
        """Log a batch of the deletions that were put off. Returns whether there are more."""
        waiting = self.put_off
        last: Long = max(waiting.size - STEP_BATCH, 0)
        while waiting.size > last:
            clause_id, size = waiting.pop(), waiting.pop()
            waiting.size -= size
            self.deletions += not self.is_complete
            if self.enabled:
                self.steps.push(-clause_id)
                self.steps.push(size)
                self.steps.push(0)
                for i in range(size):
                    self.steps.push(waiting.at[waiting.size + i])
        waiting.trim_if_sparse()
        return waiting.size > 0

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def add(self, lits: Ints) -> ClauseId:
        """Log a lemma with the hints given since the last one, and return its id."""
        return self.add_step(lits, False)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def add_exported(self, lits: Ints) -> ClauseId:
        """The same for literals in the user's numbering."""
        return self.add_step(lits, True)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def delete(self, clause_id: ClauseId, lits: IntPtr, start: Long, size: Long) -> Void:
        if clause_id >= max(self.first_deletable, self.first_prompt):
            self.deletions += not self.is_complete
            if self.enabled:
                self.write(-clause_id, lits, start, size, False)
        elif clause_id >= self.first_deletable:
            for i in range(size):
                self.put_off.push(self.variables.exported(lits[start + i]))
            self.put_off.push(size)
            self.put_off.push(clause_id)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def delete_exported(self, clause_id: ClauseId, lits: Ints) -> Void:
        if self.enabled:
            self.write(-clause_id, lits.at, 0, lits.size, True)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add_step(self, lits: Ints, is_exported: Flag) -> ClauseId:
        clause_id = self.next_id
        self.next_id += 1
        self.lemmas += 1
        self.is_complete |= lits.size == 0
        if self.enabled:
            self.write(clause_id, lits.at, 0, lits.size, is_exported)
        self.hints.size = 0
        self.enabled &= not self.is_complete
        return clause_id

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def write(self, head: Long, lits: IntPtr, start: Long, size: Long, is_exported: Flag) -> Void:
        hint_count: Long = self.hints.size if head > 0 else 0
        end = self.steps.size
        self.steps.reserve(end + 3 + size + hint_count)
        words = self.steps.at
        words[end] = head
        words[end + 1] = size
        words[end + 2] = hint_count
        end += 3
        for i in range(size):
            lit = lits[start + i]
            words[end + i] = lit if is_exported else self.variables.exported(lit)
        end += size
        hints = self.hints.at
        for i in range(hint_count):
            words[end + i] = hints[i]
        self.steps.size = end + hint_count
        if self.steps.size >= self.batch_size:
            self.host.breathe()
