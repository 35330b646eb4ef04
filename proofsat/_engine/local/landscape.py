"""Weighted clauses under a total assignment, and what flipping each variable would gain.

The gain of a variable is the weight of the false clauses that hold it, less that of the clauses in
which it has the only true literal. Every variable with a positive gain is among the `gainers`.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..state.kinds import Lit, Var
    from ..state.literals import negated, var_of


# A clause's record: how many literals are true; the XOR of their variables; its weight; and while
# it is false, its place in `false_clauses`.
RECORD_WORDS = declare(Int, 4)


@final
@cclass
class Landscape:
    lits: Ints  # of all clauses, end to end
    starts: Ints  # by clause, and one more
    uses: Ints  # the clauses of all literals, end to end
    use_starts: Ints  # by literal, and one more
    records: Ints
    false_clauses: Ints
    true_lits: Ints  # by variable
    gains: Longs
    gainers: Ints
    is_gainer: Bytes
    is_stirred: Bytes  # by variable: since its last flip, a clause of it has turned true or false
    flipped_at: Longs
    flips: Long
    work: Long  # words read

    def __init__(self) -> None:
        self.lits, self.starts, self.uses, self.use_starts = Ints(), Ints(), Ints(), Ints()
        self.records, self.false_clauses = Ints(), Ints()
        self.true_lits, self.gainers = Ints(), Ints()
        self.gains, self.flipped_at = Longs(), Longs()
        self.is_gainer, self.is_stirred = Bytes(), Bytes()
        self.flips = self.work = 0
        self.starts.push(0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def clause_count(self) -> Long:
        return self.starts.size - 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_true(self, clause: Long) -> Flag:
        return self.records.at[RECORD_WORDS * clause] > 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def weight(self, clause: Long) -> Int:
        return self.records.at[RECORD_WORDS * clause + 2]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def survey(self) -> Void:
        """Once the clauses and `true_lits` are there. All weights are 0 at first."""
        count = self.true_lits.size
        self.gains.resize(count, 0)
        self.flipped_at.resize(count, 0)
        self.is_gainer.resize(count, 0)
        self.is_stirred.resize(count, 1)
        self.gainers.reserve(count)
        self.false_clauses.reserve(self.clause_count())
        self.records.resize(RECORD_WORDS * self.clause_count(), 0)
        self.uses.resize(self.lits.size, 0)
        self.use_starts.resize(2 * count + 1, 0)
        lits, use_starts, records = self.lits.at, self.use_starts.at, self.records.at
        for i in range(self.lits.size):
            use_starts[lits[i]] += 1
        for lit in range(2 * count):
            use_starts[lit + 1] += use_starts[lit]
        for clause in range(self.clause_count()):
            for i in range(self.starts.at[clause], self.starts.at[clause + 1]):
                use_starts[lits[i]] -= 1
                self.uses.at[use_starts[lits[i]]] = clause
                if self.true_lits.at[var_of(lits[i])] == lits[i]:
                    records[RECORD_WORDS * clause] += 1
                    records[RECORD_WORDS * clause + 1] ^= var_of(lits[i])
            if not self.is_true(clause):
                self.list_false(clause)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def add_weight(self, clause: Long, change: Int) -> Void:
        records = self.records.at
        record = RECORD_WORDS * clause
        records[record + 2] += change
        self.work += 4
        if records[record] == 1:
            self.add_gain(records[record + 1], -change)
        elif records[record] == 0:
            for i in range(self.starts.at[clause], self.starts.at[clause + 1]):
                self.add_gain(var_of(self.lits.at[i]), change)
            self.work += self.starts.at[clause + 1] - self.starts.at[clause]

    @cfunc
    @nogil
    @exceptval(check=False)
    def flip(self, var: Var) -> Void:
        lit: Lit = self.true_lits.at[var]
        gain = self.gains.at[var]
        records, uses, use_starts = self.records.at, self.uses.at, self.use_starts.at
        for i in range(use_starts[negated(lit)], use_starts[negated(lit) + 1]):
            record = RECORD_WORDS * uses[i]
            if records[record] == 0:
                self.unlist_false(uses[i])
                self.stir(uses[i], -records[record + 2])
            elif records[record] == 1:
                self.add_gain(records[record + 1], records[record + 2])
            records[record] += 1
            records[record + 1] ^= var
        for i in range(use_starts[lit], use_starts[lit + 1]):
            record = RECORD_WORDS * uses[i]
            records[record] -= 1
            records[record + 1] ^= var
            if records[record] == 0:
                self.list_false(uses[i])
                self.stir(uses[i], records[record + 2])
            elif records[record] == 1:
                self.add_gain(records[record + 1], -records[record + 2])
        self.add_gain(var, -gain - self.gains.at[var])
        self.true_lits.at[var] = negated(lit)
        self.is_stirred.at[var] = False
        self.flips += 1
        self.flipped_at.at[var] = self.flips
        self.work += 20 + 2 * (use_starts[2 * var + 2] - use_starts[2 * var])

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def add_gain(self, var: Var, change: Long) -> Void:
        gain = self.gains.at[var] + change
        self.gains.at[var] = gain
        if gain > 0 and not self.is_gainer.at[var]:
            self.is_gainer.at[var] = True
            self.gainers.at[self.gainers.size] = var
            self.gainers.size += 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def drop_gainer(self, index: Long) -> Void:
        self.is_gainer.at[self.gainers.at[index]] = False
        self.gainers.at[index] = self.gainers.pop()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def stir(self, clause: Long, change: Long) -> Void:
        """The clause has turned true or false."""
        for i in range(self.starts.at[clause], self.starts.at[clause + 1]):
            self.add_gain(var_of(self.lits.at[i]), change)
            self.is_stirred.at[var_of(self.lits.at[i])] = True
        self.work += 8 + self.starts.at[clause + 1] - self.starts.at[clause]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def list_false(self, clause: Long) -> Void:
        self.records.at[RECORD_WORDS * clause + 3] = self.false_clauses.size
        self.false_clauses.at[self.false_clauses.size] = clause
        self.false_clauses.size += 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def unlist_false(self, clause: Long) -> Void:
        place = self.records.at[RECORD_WORDS * clause + 3]
        last = self.false_clauses.pop()
        self.false_clauses.at[place] = last
        self.records.at[RECORD_WORDS * last + 3] = place
