"""A second search, on clauses and on XOR equations that it eliminates among as it goes.

Where a row of the matrix implies a literal or is false, the clause that says so becomes the reason
or the conflict, and learning goes on as ever. Such a clause is not watched, and goes once it is no
reason. The search logs nothing into the real proof. Its own log, if asked for, has these clauses
as steps without hints; `proofsat/_structure/retelling.py` proves those that a refutation needs.
"""

from collections.abc import Mapping

import cython
from cython import cclass, cfunc, declare, exceptval, final, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..search.clauses import derive_clause
    from ..search.collect import collect_garbage
    from ..search.decide import decide
    from ..search.learn import learn_from
    from ..search.load import import_literals, load_clauses
    from ..search.mode import should_switch_mode, switch_mode
    from ..search.propagate import hint_root_reason, propagate
    from ..search.reduce import reduce, should_reduce
    from ..search.rephase import rephase, should_rephase
    from ..search.restart import restart, should_restart
    from ..search.walk import Walker
    from ..state.kinds import ClauseId, ClauseRef, Lit, Outcome, lowest_bit
    from ..state.literals import negated, signed_lit
    from ..state.state import NO_LIMIT, SEARCHING, UNSATISFIABLE, State
    from .extractor import second_state
    from .matrix import WORD_BITS, Matrix


ROOM_FOR_REASONS = declare(Long, 1 << 16)  # words, beyond as many as the other clauses take


@final
@cclass
class GaussSearch:
    s: State
    matrix: Matrix
    walker: Walker  # idle, as it would not heed the rows
    first_reason: ClauseId  # from here on, a clause that is not learnt came from the matrix
    room: Long  # for the arena, until those are cleared out
    balance: Long  # in this run: up for each conflict that rests on a row, down for the others

    def __init__(self, options: Mapping[str, int], clauses: bytes, rows: bytes, log: bool) -> None:
        """The clauses have the ids from 1 on. matrix.py explains the rows."""
        s = self.s = second_state(options, clauses, 1, None)
        s.settings.chrono = s.settings.otfs = s.settings.walk = False
        self.walker = Walker()
        s.proof.enabled = log
        s.proof.batch_size = s.proof.first_deletable = s.conflict_limit = NO_LIMIT
        terms, lits = Ints(), Ints()
        terms.extend(rows)
        for i in range(terms.size):
            if terms.at[i] != 0:
                lits.push(terms.at[i])
        import_literals(s, lits)
        for i in range(terms.size):
            if terms.at[i] != 0:
                terms.at[i] = s.variables.imported(terms.at[i])
        self.matrix = Matrix(terms, s.variables.count)
        load_clauses(s)
        self.balance = 0
        self.first_reason = s.proof.next_id
        self.room = 2 * s.arena.words.size + ROOM_FOR_REASONS

    def run(self, ticks: Long) -> int:
        """Go on for so long. Returns 10 for satisfiable, 20 for unsatisfiable, and else 0."""
        self.balance = 0
        with cython.nogil:
            outcome = search_with_matrix(self.s, self, self.s.counters.ticks + ticks)
        return int(outcome)

    def needed_rows(self) -> bool:
        """Whether a quarter of the last run's conflicts did."""
        return self.balance >= 0

    def conflicts(self) -> int:
        return self.s.counters.conflicts

    def take_steps(self) -> bytes:
        return self.s.proof.take_steps()

    def model(self) -> bytes:
        s, lits = self.s, Ints()
        for position in range(s.trail.lits.size):
            lits.push(s.variables.exported(s.trail.lits.at[position]))
        return lits.packed()


@cfunc
@nogil
def search_with_matrix(s: State, g: GaussSearch, tick_limit: Long) -> Outcome:
    outcome: Outcome = SEARCHING
    while outcome == SEARCHING and s.counters.ticks < tick_limit:
        conflict = propagate_both(s, g.matrix)
        if s.empty_id != 0:
            outcome = UNSATISFIABLE
        elif conflict != 0:
            outcome = learn_from(s, conflict)
            g.balance += 3 if rested_on_row(s, g) else -1
        elif should_reduce(s) or s.arena.words.size > g.room:
            clear_out(s, g)
        elif should_switch_mode(s):
            switch_mode(s)
        elif should_restart(s):
            restart(s)
        elif should_rephase(s):
            rephase(s, g.walker)
        else:
            outcome = decide(s)
    return outcome


@cfunc
@nogil
def propagate_both(s: State, m: Matrix) -> ClauseRef:
    while True:
        conflict = propagate(s)
        if conflict == 0:
            conflict = propagate_rows(s, m)
            if conflict != 0 and s.trail.level == 0:
                s.clause.size = 0
                hint_root_reason(s, conflict, 0)
                derive_clause(s, False, 0)
        if conflict != 0 or s.trail.propagated == s.trail.lits.size:
            return conflict


@cfunc
@nogil
def propagate_rows(s: State, m: Matrix) -> ClauseRef:
    """It misses nothing, so a reason or a conflict has two literals of the current level."""
    m.read_values(s.trail)
    rows = m.basics.size
    s.counters.ticks += 1 + m.variables.size // 8 + rows * (2 + m.width) // 8
    for row in range(rows):
        if not m.is_open(m.basics.at[row]):
            column = m.spare_column(row)
            if column != 0:
                m.pivot(row, column)
                s.counters.ticks += rows * (1 + m.width) // 12
    for row in range(rows):
        if not m.is_open(m.basics.at[row]) and m.is_odd(row):
            return clause_of_row(s, m, row, 0)
    for row in range(rows):
        if m.is_open(m.basics.at[row]) and m.spare_column(row) == 0:
            implied = signed_lit(m.variables.at[m.basics.at[row]], 1 if m.is_odd(row) else -1)
            s.trail.assign(implied, clause_of_row(s, m, row, implied))
    return 0


@cfunc
@nogil
def clause_of_row(s: State, m: Matrix, row: Long, implied: Lit) -> ClauseRef:
    """The implied literal, if any, and the false ones."""
    s.clause.size = 0
    if implied != 0:
        s.clause.push(implied)
    for word in range(m.width):
        bits: Long = m.words.at[row * m.width + word] & ~m.open.at[word]
        bits &= ~1 if word == 0 else bits
        while bits != 0:
            var = m.variables.at[word * WORD_BITS + lowest_bit(bits)]
            s.clause.push(negated(s.trail.true_lit(var)))
            bits &= bits - 1
    s.counters.ticks += 1 + s.clause.size // 2
    return s.arena.add(s.clause, s.proof.add(s.clause), False, 0)


@cfunc
@nogil
@exceptval(check=False)
def is_of_row(s: State, g: GaussSearch, ref: ClauseRef) -> Flag:
    return s.arena.is_irredundant(ref) and s.arena.id_of(ref) >= g.first_reason


@cfunc
@nogil
@exceptval(check=False)
def rested_on_row(s: State, g: GaussSearch) -> Flag:
    """Of the last conflict."""
    did: Flag = False
    for i in range(s.analysis.antecedents.size):
        did |= is_of_row(s, g, s.analysis.antecedents.at[i])
    return did


@cfunc
@nogil
def clear_out(s: State, g: GaussSearch) -> Void:
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        if is_of_row(s, g, ref) and (s.arena.size(ref) == 1 or not s.trail.is_reason(s.arena, ref)):
            s.arena.set_garbage(ref)
    if should_reduce(s):
        reduce(s)
    else:
        collect_garbage(s)
    s.counters.ticks += s.arena.clauses.size
    g.room = 2 * s.arena.words.size + ROOM_FOR_REASONS
