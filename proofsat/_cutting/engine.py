"""The engine as Python sees it. Rows come as the checker packs them, and literals as int32."""

import cython
from cython import cclass, cfunc, final

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Floats, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.sort import item_of

    from .._engine.state.literals import positive, sign_of, var_of
    from .cuts import cut
    from .derive import keep_total, rounds_up, store_total, watch_at_root
    from .learn import learn
    from .propagate import attach, backtrack
    from .relaxation import choose_fractional, implies_some, rank_unmet, sum_rows
    from .rows import (
        BOUND,
        END,
        GIVEN,
        GLUE,
        HEAVIEST,
        ID,
        KIND,
        LEARNT,
        MASS,
        PINNED,
        START,
    )
    from .search import decide, search
    from .state import CuttingState
    from .total import add_total


@final
@cclass
class CuttingEngine:
    s: CuttingState
    numbers: Ints
    values: Floats
    added: Ints  # rows that are not watched yet
    last_row: Int
    is_failed: Flag  # a sum has refuted the assumptions

    def __init__(self) -> None:
        self.s, self.numbers, self.values = CuttingState(), Ints(), Floats()
        self.added, self.last_row, self.is_failed = Ints(), 0, False

    def add_rows(self, rows: bytes, is_pinned: bool = False) -> int:
        """They get consecutive ids; this returns the first. `watch_added` must follow."""
        s, words = self.s, Longs()
        words.extend(rows)
        first_id, kind = s.next_id, PINNED if is_pinned else GIVEN
        backtrack(s, 0)
        s.total.clear()
        s.next_reduction += words.size // 2
        for i in range(0, words.size, 2):
            if words.at[i] != 0:
                s.total.add_term(s.imported(words.at[i]), words.at[i + 1])
            else:
                s.total.bound += words.at[i + 1]
                s.total.divide(1)
                self.last_row = store_total(s, s.next_id, kind)
                self.added.push(self.last_row)
                s.next_id += 1
                s.total.clear()
        return first_id

    def watch_added(self) -> None:
        """It may derive rows. A transcript cannot hold those in the midst of a hand-over."""
        s = self.s
        for i in range(self.added.size):
            row = self.added.at[i]
            watch_at_root(s, row)
            if s.rows.get(row, KIND) == GIVEN and not s.is_refuted and rounds_up(s, row):
                watch_at_root(s, keep_total(s, GIVEN))
        self.added.size = 0

    def newest(self) -> int:
        """The number of the row that was last added or derived."""
        return self.last_row

    def forget(self, rows: list[int]) -> None:
        """At the next reduction."""
        for row in rows:
            self.s.rows.put(row, KIND, LEARNT)
            self.s.rows.put(row, GLUE, 1 << 20)

    def ask(self, assumptions: bytes) -> None:
        """They hold until the next call."""
        s = self.s
        backtrack(s, 0)
        self.take_literals(assumptions)
        s.assumptions.size, self.is_failed = 0, False
        s.assumptions.extend(self.numbers.packed())

    def solve(self, ticks: int, pauses: bool = False) -> int:
        """10 or 20; 1 after so many more ticks; or, with `pauses`, 2 before each decision."""
        last_tick: Long = self.s.ticks + ticks
        is_pausing: Flag = pauses
        outcome: Int = 20
        if not self.is_failed:
            with cython.nogil:
                outcome = search(self.s, last_tick, is_pausing)
        self.is_failed = False
        return int(outcome)

    def restart(self) -> None:
        backtrack(self.s, 0)

    def prefer(self, literals: bytes, for_good: bool) -> None:
        """Try these first: always, or until their variables have had other values."""
        backtrack(self.s, 0)
        self.take_literals(literals)
        for i in range(self.numbers.size):
            lit = self.numbers.at[i]
            self.s.saved.at[var_of(lit)] = sign_of(lit)
            self.s.preferred.at[var_of(lit)] = sign_of(lit) if for_good else 0

    def ticks(self) -> int:
        return self.s.ticks

    def level(self) -> int:
        return self.s.trail.level()

    def take_steps(self) -> bytes:
        steps = self.s.proof.packed()
        self.s.proof.size = 0
        return steps

    def model(self) -> bytes:
        return self.exported(self.s.trail.lits)

    def refutation(self) -> tuple[int, bytes]:
        """After 20: a row that cannot hold under some of the assumptions, and those."""
        return self.s.final_id, self.exported(self.s.failed)

    # For a linear program, while the search is paused

    def names(self) -> bytes:
        """Of the columns. The first is no variable."""
        return self.s.trail.names.packed()

    def signs(self) -> bytes:
        """By column, as int8: 1 if true, -1 if false, else 0."""
        trail, signs = self.s.trail, Bytes()
        for var in range(trail.names.size):
            signs.push(trail.is_true(positive(var)) - trail.is_false(positive(var)))
        return signs.packed()

    def counts(self) -> list[int]:
        """The given rows that are no clauses."""
        rows = self.s.rows
        return [
            row
            for row in range(1, rows.count())
            if rows.get(row, ID) and rows.get(row, KIND) == GIVEN and rows.get(row, BOUND) > 1
        ]

    def unmet(self, values: bytes, most: int) -> list[int]:
        """Given rows that the columns' values, as doubles, break."""
        self.take_values(values)
        rank_unmet(self.s, self.values)
        return [item_of(self.s.keys.at[i]) for i in range(min(self.s.keys.size, most))]

    def hand_out(self, chosen: list[int]) -> tuple[bytes, bytes, bytes, bytes, bytes]:
        """Each over its heaviest weight: starts and columns; coefficients, bounds and divisors."""
        rows, starts, columns = self.s.rows, Ints(), Ints()
        coefficients, bounds, divisors = Floats(), Floats(), Floats()
        for k in range(len(chosen)):
            row: Int = chosen[k]
            rows.put(row, KIND, PINNED)
            starts.push(columns.size)
            divisors.resize(k + 1, max(rows.get(row, HEAVIEST), 1))
            bound = rows.get(row, BOUND)
            for i in range(rows.get(row, START), rows.get(row, END)):
                lit = rows.lits.at[i]
                columns.push(var_of(lit))
                coefficients.resize(
                    columns.size, sign_of(lit) * rows.weights.at[i] / divisors.at[k]
                )
                bound -= rows.weights.at[i] if sign_of(lit) < 0 else 0
            bounds.resize(k + 1, bound / divisors.at[k])
        packed = starts.packed(), columns.packed(), coefficients.packed()
        return *packed, bounds.packed(), divisors.packed()

    def add_sum(self, rows: bytes, multipliers: bytes) -> bool:
        """Of rows as int32, times doubles. Returns whether it changed the assignment.

        It is learnt if it does, or if there is no decision yet.
        """
        s = self.s
        self.numbers.size = 0
        self.numbers.extend(rows)
        self.take_values(multipliers)
        sum_rows(s, self.numbers, self.values)
        if s.total.slack() < 0:
            self.is_failed = not learn(s)
            return True
        is_implying: Flag = implies_some(s)
        if is_implying or s.trail.level() == 1:
            row = keep_total(s, LEARNT)
            s.rows.put(row, GLUE, 4 * s.trail.level() - 4)
            attach(s, row)
        return is_implying

    def add_cuts(
        self, sums: list[tuple[list[int], list[int]]], divisor: int, values: bytes
    ) -> list[int]:
        """Round each sum of rows, times whole numbers, against the values. Returns the cuts."""
        s, cuts = self.s, Ints()
        self.take_values(values)
        for rows, multipliers in sums:
            s.total.clear()
            mass = 0.0
            for row, times in zip(rows, multipliers, strict=True):
                mass += 1.0 * times * s.rows.get(row, MASS)
                if mass < 5e17:
                    s.total.add_row(s.rows, row, times)
            s.ticks += 20 * len(rows)
            if cut(s, self.values, divisor):
                cuts.push(keep_total(s, GIVEN))
        for i in range(cuts.size):
            backtrack(s, 0)
            watch_at_root(s, cuts.at[i])
        return [cuts.at[i] for i in range(cuts.size)]

    def branch(self, values: bytes) -> bool:
        """Decide a variable whose value is fractional. If there is none, these become phases."""
        s = self.s
        self.take_values(values)
        lit = choose_fractional(s, self.values)
        if lit != 0:
            decide(s, lit)
        for var in range(0 if lit else self.values.size):
            s.saved.at[var] = 1 if self.values.at[var] > 0.5 else -1
            s.preferred.at[var] = 0
        return lit != 0

    def pairs(self) -> bytes:
        """As int32 triples: each given clause of which just two literals are left, and those."""
        rows, trail, found = self.s.rows, self.s.trail, Ints()
        for row in range(1, rows.count()):
            if rows.get(row, ID) and rows.get(row, KIND) != LEARNT and rows.is_clause(row):
                start, is_true = found.size, False
                found.push(row)
                for i in range(rows.get(row, START), rows.get(row, END)):
                    is_true |= trail.is_true(rows.lits.at[i])
                    if trail.is_open(rows.lits.at[i]):
                        found.push(rows.lits.at[i])
                if is_true or found.size != start + 3:
                    found.size = start
        return found.packed()

    def add_clique(self, pairs: list[list[int]]) -> None:
        """For each literal from the second, its pairs with those before: at most one is false."""
        s = self.s
        backtrack(s, 0)
        s.total.clear()
        s.total.add_row(s.rows, pairs[0][0], 1)
        for k in range(2, len(pairs) + 1):
            s.temporary.push(s.log_total(s.total))
            s.side, s.total = s.total, s.side
            s.total.clear()
            add_total(s.total, s.side, s.next_id - 1, k - 1)
            for row in pairs[k - 1]:
                s.total.add_row(s.rows, row, 1)
            s.total.divide(k)
        watch_at_root(s, keep_total(s, GIVEN))

    @cfunc
    def take_values(self, values: bytes) -> Void:
        self.values.size = 0
        self.values.extend(values)

    @cfunc
    def take_literals(self, literals: bytes) -> Void:
        self.numbers.size = 0
        self.numbers.extend(literals)
        for i in range(self.numbers.size):
            self.numbers.at[i] = self.s.imported(self.numbers.at[i])

    @cfunc
    def exported(self, lits: Ints) -> bytes:
        self.numbers.size = 0
        for i in range(lits.size):
            self.numbers.push(self.s.trail.exported(lits.at[i]))
        return self.numbers.packed()
