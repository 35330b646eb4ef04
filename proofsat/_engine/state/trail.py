"""The current partial assignment, in the order it was made.

Levels never fall along the trail, except as chrono.py describes. Level 0, the root, holds what the
clauses alone imply; once propagated, each literal there has a unit clause in the proof and no
reason.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .arena import Arena
    from .kinds import ClauseId, ClauseRef, Lit, Var
    from .literals import negated, positive, signed_lit, var_of


@final
@cclass
class Trail:
    lits: Ints
    values: Bytes  # by literal: 1 true, -1 false, 0 unassigned
    # By variable: level, reason, position, marks. Conflict analysis reads all four together, which
    # is why its marks live here.
    records: Ints
    unit_ids: Longs  # by variable, for those assigned at the root
    level_starts: Ints  # entry i is where level i + 1 starts
    level: Int
    is_disordered: Flag
    propagated: Long  # the literals before this position have been propagated
    fixed: Long  # the literals before this position are at the root and have their unit clause

    def __init__(self) -> None:
        self.lits = Ints()
        self.values = Bytes()
        self.records = Ints()
        self.unit_ids = Longs()
        self.level_starts = Ints()
        self.level = 0
        self.is_disordered = False
        self.propagated = 0
        self.fixed = 0

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self, count: Int) -> Void:
        self.lits.reserve(count)
        self.values.resize(2 * (count + 1), 0)
        self.records.resize(4 * (count + 1), 0)
        self.unit_ids.resize(count + 1, 0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def value(self, lit: Lit) -> Int:
        return self.values.at[lit]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def level_of(self, var: Var) -> Int:
        return self.records.at[4 * var]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def reason(self, var: Var) -> ClauseRef:
        return self.records.at[4 * var + 1]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_reason(self, var: Var, reason: ClauseRef) -> Void:
        self.records.at[4 * var + 1] = reason

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def position(self, var: Var) -> Int:
        return self.records.at[4 * var + 2]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_position(self, var: Var, position: Long) -> Void:
        self.records.at[4 * var + 2] = position

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def marks(self, var: Var) -> Int:
        return self.records.at[4 * var + 3]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def set_marks(self, var: Var, marks: Int) -> Void:
        self.records.at[4 * var + 3] = marks

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def true_lit(self, var: Var) -> Lit:
        return signed_lit(var, self.value(positive(var)))

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def decision(self, level: Int) -> Lit:
        """The first literal of a level that is not empty."""
        return self.lits.at[self.level_starts.at[level - 1]]

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def assign(self, lit: Lit, reason: ClauseRef) -> Void:
        self.assign_at(lit, reason, self.level)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def assign_at(self, lit: Lit, reason: ClauseRef, level: Int) -> Void:
        position = self.lits.size
        self.lits.at[position] = lit
        self.lits.size = position + 1
        record = 4 * var_of(lit)
        records = self.records.at
        records[record] = level
        records[record + 1] = reason
        records[record + 2] = position
        values = self.values.at
        values[lit] = 1
        values[negated(lit)] = -1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def fix(self, lit: Lit, unit_id: ClauseId) -> Void:
        """Assign the literal of a unit clause. The trail must be at the root."""
        self.assign(lit, 0)
        self.unit_ids.at[var_of(lit)] = unit_id

    @cfunc
    @nogil
    @exceptval(check=False)
    def lower_levels(self, arena: Arena, start: Long) -> Void:
        """Give each implied literal from `start` on the highest level among its causes."""
        for position in range(start, self.lits.size):
            var = var_of(self.lits.at[position])
            level: Int = 0
            for i in range(arena.size(self.reason(var))):
                cause = var_of(arena.lit(self.reason(var), i))
                level = max(level, self.level_of(cause)) if cause != var else level
            self.records.at[4 * var] = level

    @cfunc
    @nogil
    @exceptval(check=False)
    def close_gaps(self) -> Void:
        """At the propagated root: drop the literals that have lost their value."""
        kept: Long = 0
        for position in range(self.lits.size):
            lit = self.lits.at[position]
            if self.value(lit) != 0:
                self.lits.at[kept] = lit
                self.set_position(var_of(lit), kept)
                kept += 1
        self.lits.size = self.propagated = self.fixed = kept

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def open_level(self) -> Void:
        self.level_starts.push(self.lits.size)
        self.level += 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_reason(self, arena: Arena, ref: ClauseRef) -> Flag:
        return self.implied_by(arena, ref) != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def implied_by(self, arena: Arena, ref: ClauseRef) -> Var:
        """The variable whose reason this clause is, if any."""
        for i in range(2):
            lit = arena.lit(ref, i)
            if self.value(lit) > 0 and self.reason(var_of(lit)) == ref:
                return var_of(lit)
        return 0
