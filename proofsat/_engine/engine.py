"""The engine as Python sees it. Literals cross as packed 32-bit integers in DIMACS form."""

from collections.abc import Callable, Mapping

import cython
from cython import cclass, final

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints

    from .assume import forget_blame
    from .backtrack import backtrack
    from .literals import item_of
    from .load import admit_variables
    from .search import search
    from .settings import Settings
    from .state import State


@final
@cclass
class Engine:
    s: State
    exchange: Ints

    def __init__(self, options: Mapping[str, int], log_proof: bool) -> None:
        self.s = State(Settings(options), log_proof)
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

    def solve(self, assumptions: bytes, conflicts: int | None, callback: Callable[[], bool]) -> int:
        """Returns 10 for satisfiable, 20 for unsatisfiable, and 1 if stopped first.

        `callback` is called every few milliseconds. It must take the proof steps, and returns
        whether to go on. What it raises is kept for `raise_kept_error`. After any exception from
        this method itself the engine must not be used again.
        """
        s = self.s
        forget_blame(s)
        backtrack(s, 0)
        s.assumptions.size = 0
        s.assumptions.extend(assumptions)
        admit_variables(s, s.assumptions, 0)
        for i in range(s.assumptions.size):
            s.assumptions.at[i] = s.variables.imported(s.assumptions.at[i])
        unlimited = 2**62
        allowed = unlimited if conflicts is None else min(conflicts, unlimited)
        s.conflict_limit = s.counters.conflicts + allowed
        s.host.callback = callback
        s.host.stopped = False
        s.host.next_breath = s.counters.ticks + s.settings.breath_interval
        with cython.nogil:
            outcome = search(s)
        return int(outcome)

    def raise_kept_error(self) -> None:
        self.s.host.hang_up()

    def take_steps(self) -> bytes:
        """The proof steps since the last call; see proof.py."""
        steps = self.s.proof.steps.packed()
        self.s.proof.steps.size = 0
        return steps

    def model(self) -> bytes:
        """After 10: one literal for each variable, in ascending order."""
        s = self.s
        s.variables.put_in_order()
        self.exchange.size = 0
        for i in range(s.variables.ascending.size):
            var = item_of(s.variables.ascending.at[i])
            self.exchange.push(s.variables.exported(s.trail.true_lit(var)))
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

    def counters(self) -> dict[str, int]:
        counts = self.s.counters.as_dict()
        counts["lemmas"] = self.s.proof.lemmas
        counts["deletions"] = self.s.proof.deletions
        counts["fixed"] = self.s.trail.fixed
        return counts
