"""The engine as Python sees it. Literals cross as packed 32-bit integers in DIMACS form.

`solve`, `propagate` and `release` call `callback` every few milliseconds. It must take the proof
steps, and returns whether to go on. What it raises is kept for `raise_kept_error`. After any other
exception the engine must not be used again.
"""

from collections.abc import Callable, Mapping

import cython
from cython import cclass, cfunc, final

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Floats, Ints, Longs
    from proofsat_checker._base.kinds import Flag, IntPtr, Long
    from proofsat_checker._base.sort import item_of

    from .cdcl import propagate_assumptions, search
    from .search.assume import set_assumptions
    from .search.backtrack import backtrack
    from .search.block import block_model, should_block
    from .search.collect import settle
    from .search.load import admit_variables, import_literals, load_clauses
    from .search.release import release_variables
    from .search.restore import restore_wanted, want_back
    from .search.share import (
        SHARED,
        adopt_lemma,
        export_formula,
        export_lemmas,
        import_lemmas,
        keep_in_common,
    )
    from .search.split import choose_split
    from .simplify.rounds import MOST_SLACK, Rounds
    from .state.flags import REMOVED
    from .state.kinds import ClauseRef, Var
    from .state.literals import positive, sign_of, var_of
    from .state.settings import Settings
    from .state.state import NO_LIMIT, STOPPED, State
    from .structure.xors import XorSample


@final
@cclass
class Engine:
    s: State
    rounds: Rounds
    exchange: Ints

    def __init__(self, options: Mapping[str, int], log_proof: bool, one_shot: bool = False) -> None:
        """`one_shot` promises that no clause or query follows the first solve."""
        self.s = State(Settings(options, one_shot), log_proof)
        inner = State(self.s.settings, True)
        inner.proof.batch_size = NO_LIMIT
        inner.schedule.stable = inner.schedule.by_score = False
        self.rounds = Rounds(self.s.settings, inner)
        self.exchange = Ints()

    def add_clauses(self, literals: bytes) -> int:
        """Take clauses that each end in 0. They get consecutive ids; this returns the first."""
        s = self.s
        first_id = s.proof.next_id
        start = s.inbox.lits.size
        s.inbox.lits.extend(literals)
        with cython.nogil:
            s.inbox.number(start, s.proof)
            admit_variables(s, s.inbox.lits, start)
        return first_id

    def prefer(self, literals: bytes) -> None:
        """Whenever one of their variables is decided, make these literals true."""
        self.take_literals(literals)
        self.s.schedule.luck_untried = False
        backtrack(self.s, self.s.assumptions.size)  # so that no earlier decision is kept
        for i in range(self.exchange.size):
            lit = self.exchange.at[i]
            self.s.phases.preferred.at[var_of(lit)] = sign_of(lit)

    def solve(self, assumptions: bytes, conflicts: int | None, callback: Callable[[], bool]) -> int:
        """Returns 10 for satisfiable, 20 for unsatisfiable, and 1 if stopped first."""
        s = self.s
        self.take_literals(assumptions)
        self.connect(callback)
        if should_block(s, self.exchange):
            block_model(s)
        else:
            set_assumptions(s, self.exchange)
        unlimited = 2**62
        allowed = unlimited if conflicts is None else min(conflicts, unlimited)
        s.conflict_limit = s.counters.conflicts + allowed
        with cython.nogil:
            outcome = search(s, self.rounds)
        return int(outcome)

    def propagate(self, assumptions: bytes, callback: Callable[[], bool]) -> int:
        """As `solve`, but it stops where a decision would be needed.

        Propagation must see every variable, so from now on none is removed.
        """
        s = self.s
        if not s.schedule.keep_variables:
            s.schedule.keep_variables = True
            for var in range(1, s.variables.count + 1):
                want_back(s, var)
            restore_wanted(s)
        self.begin(assumptions, callback)
        with cython.nogil:
            outcome = propagate_assumptions(s)
        return int(outcome)

    def split(
        self, assumptions: bytes, callback: Callable[[], bool], by_shape: bool
    ) -> tuple[int, int]:
        """What propagating the assumptions gives, and with 1 a variable to split on, if any."""
        s = self.s
        self.begin(assumptions, callback)
        weights, factors = Floats(), Floats()
        is_by_shape: Flag = by_shape
        var: Var = 0
        with cython.nogil:
            outcome = propagate_assumptions(s)
            if outcome == STOPPED and s.inbox.is_empty():
                var = choose_split(s, weights, factors, is_by_shape)
        return outcome, s.variables.external.at[var]

    def next_id(self) -> int:
        return self.s.proof.next_id

    def spare_clauses(self) -> None:
        """Never log the deletion of a clause added so far, as other engines will need it."""
        self.s.proof.first_deletable = self.s.proof.next_id

    def put_off_deletions(self, wanted: bool) -> None:
        """While this is wanted, the deletion of a clause added so far waits for `log_put_off`."""
        self.s.proof.first_prompt = self.s.proof.next_id if wanted else 1

    def log_put_off(self) -> bool:
        """A batch at a time, as all at once would be copied twice over. Returns false at last."""
        return self.s.proof.log_put_off()

    def ticks(self) -> int:
        return self.s.counters.ticks

    def xor_share(self) -> float:
        """About what part of the present clauses, lemmas aside, spell XORs."""
        sample = XorSample(self.s.arena.words.size)
        sample.read_arena(self.s.arena)
        return sample.share()

    def last_variable(self) -> int:
        return self.s.variables.largest

    def remaining_variables(self) -> bytes:
        """Those that are neither fixed nor removed."""
        s, remaining = self.s, Ints()
        for var in range(1, s.variables.count + 1):
            is_fixed = s.trail.value(positive(var)) != 0 and s.trail.level_of(var) == 0
            if not (is_fixed or s.flags.has(var, REMOVED)):
                remaining.push(s.variables.external.at[var])
        return remaining.packed()

    def go_on_from(self, next_id: int, last_variable: int) -> None:
        """Others have added lemmas and variables to the proof."""
        self.s.proof.next_id = next_id
        self.s.variables.largest = last_variable

    def adopt(self, clause_id: int, literals: bytes) -> bool:
        """Learn one of those lemmas, if it is of use."""
        lits = Ints()
        lits.extend(literals)
        return adopt_lemma(self.s, lits, 0, lits.size, 1, clause_id)

    def export_formula(self) -> tuple[bytes, int] | None:
        """The simplified clauses as in share.py, and what `extend_model` needs. None if refuted."""
        records = Longs()
        self.connect(None)
        if not (load_clauses(self.s) and settle(self.s)):
            return None
        export_formula(self.s, records)
        return records.packed(), self.s.extension.ends.size - 1

    def export_lemmas(self, first_id: int, last_variable: int, literals: int) -> bytes:
        """The best from this id on, with up to so many literals in all; see share.py."""
        records = Longs()
        export_lemmas(self.s, first_id, last_variable, literals, records)
        return records.packed()

    def import_lemmas(self, clauses: bytes, glues: bytes, first_number: int | None) -> None:
        """Without a number, the checker has them under the engine's next ids."""
        s, lits, numbers = self.s, Ints(), Ints()
        lits.extend(clauses)
        numbers.extend(glues)
        hint: Long = s.proof.next_id if first_number is None else SHARED + first_number
        s.proof.next_id += numbers.size if first_number is None else 0
        self.connect(None)
        load_clauses(s)
        import_lemmas(s, lits, numbers, hint)

    def follow(self, remaining_variables: bytes) -> None:
        """Soon eliminate the variables that another engine no longer has, and no others."""
        variables = Ints()
        variables.extend(remaining_variables)
        keep_in_common(self.s, variables)
        self.rounds.eliminator.slack = MOST_SLACK
        self.rounds.next_elimination = self.s.counters.conflicts

    def reduce_every(self, conflicts: int) -> None:
        self.s.settings.reduce_interval = conflicts

    def release(self, literals: bytes, callback: Callable[[], bool]) -> int:
        """Forget the variables of these unit clauses. Returns 1."""
        self.begin(b"", callback)
        self.take_literals(literals)
        with cython.nogil:
            release_variables(self.s, self.exchange)
        return STOPPED

    def raise_kept_error(self) -> None:
        self.s.host.hang_up()

    def take_steps(self) -> bytes:
        """The proof steps since the last call; see proof.py."""
        return self.s.proof.take_steps()

    def model(self) -> bytes:
        """After 10: one literal for each variable, in ascending order."""
        return self.extended(self.s.trail.values, self.s.extension.ends.size - 1)

    def extend_model(self, literals: bytes, extent: int) -> bytes:
        """The same from a model of the clauses that `export_formula` gave."""
        lits, values = Ints(), Bytes()
        lits.extend(literals)
        values.resize(self.s.trail.values.size, 0)
        for i in range(lits.size):
            values.at[self.s.variables.imported(lits.at[i])] = 1
        return self.extended(values, extent)

    @cfunc
    def extended(self, values: Bytes, extent: Long) -> bytes:
        s = self.s
        s.variables.put_in_order()
        s.extension.extend(values, extent)
        self.exchange.size = 0
        for i in range(s.variables.ascending.size - s.variables.invented):
            var = item_of(s.variables.ascending.at[i])
            self.exchange.push(s.extension.values.at[positive(var)] * s.variables.external.at[var])
        return self.exchange.packed()

    def refutation(self) -> tuple[int, bytes]:
        """After 20: the clause that forbids some of the assumptions, and those assumptions.

        The id is 0 if they are a literal and its negation.
        """
        s = self.s
        self.exchange.size = 0
        for i in range(s.failed.size):
            self.exchange.push(-s.variables.exported(s.failed.at[i]))
        return s.empty_id or s.failed_id, self.exchange.packed()

    def facts(self, start: int) -> bytes:
        """After `propagate`: the literals that the clauses alone imply, but for the first `start`.

        Only `release` changes the first ones.
        """
        trail = self.s.trail
        return self.exported(trail.lits.at, start, trail.fixed - start)

    def trail(self) -> bytes:
        """After `propagate`: the other true literals, in the order they were found."""
        trail = self.s.trail
        return self.exported(trail.lits.at, trail.fixed, trail.lits.size - trail.fixed)

    def reason(self, number: int) -> tuple[int, bytes]:
        """The id and literals of the clause that implied a literal of the trail; 0 if assumed."""
        s = self.s
        var = var_of(s.variables.imported(number))
        if s.trail.level_of(var) == 0:
            return s.trail.unit_ids.at[var], self.exported(
                s.trail.lits.at, s.trail.position(var), 1
            )
        return self.clause_at(s.trail.reason(var))

    def false_clause(self) -> tuple[int, bytes]:
        """After `propagate` gave 20: the id and literals of a clause that has become false."""
        s = self.s
        if s.empty_id != 0:
            return s.empty_id, b""
        if s.false_clause != 0:
            return self.clause_at(s.false_clause)
        if s.failed_id == 0:
            return 0, self.exported(s.failed.at, 0, s.failed.size)
        return self.reason(s.variables.exported(s.failed.at[0]))

    def counters(self) -> dict[str, int]:
        counts = self.s.counters.as_dict()
        counts["lemmas"] = self.s.proof.lemmas
        counts["deletions"] = self.s.proof.deletions
        return counts

    @cfunc
    def begin(self, assumptions: bytes, callback: object) -> None:
        self.take_literals(assumptions)
        set_assumptions(self.s, self.exchange)
        self.connect(callback)

    @cfunc
    def connect(self, callback: object) -> None:
        s = self.s
        s.host.callback = callback
        s.host.stopped = False
        s.host.next_breath = s.counters.ticks + s.settings.breath_interval

    @cfunc
    def take_literals(self, literals: bytes) -> None:
        self.exchange.size = 0
        self.exchange.extend(literals)
        import_literals(self.s, self.exchange)

    @cfunc
    def exported(self, lits: IntPtr, start: Long, size: Long) -> bytes:
        self.exchange.size = 0
        for i in range(start, start + size):
            self.exchange.push(self.s.variables.exported(lits[i]))
        return self.exchange.packed()

    @cfunc
    def clause_at(self, ref: ClauseRef) -> tuple[int, bytes]:
        arena = self.s.arena
        if ref == 0:
            return 0, b""
        return arena.id_of(ref), self.exported(arena.words.at, ref, arena.size(ref))
