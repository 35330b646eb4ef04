"""A second look at the original clauses, which the search has long since rewritten.

An `Extractor` holds them as they were given, with the assumptions propagated, and finds constraints
in them. A `Prover` is one that writes its steps into the search's proof, which must still hold
those clauses. `proofsat/_structure/` decides what to look for and what to prove.
"""

from collections.abc import Callable, Mapping

import cython
from cython import cclass, cfunc, final

if not cython.compiled:
    from proofsat_checker._base.arrays import Floats, Ints
    from proofsat_checker._base.kinds import Long
    from proofsat_checker._base.maps import LongMap

    from ..cdcl import propagate_assumptions
    from ..search.assume import set_assumptions
    from ..search.load import admit_variables, import_literals
    from ..state.settings import Settings
    from ..state.state import STOPPED, State
    from .cliques import Exclusions, find_counts
    from .diagram import FALSE_NODE, TRUE_NODE, Diagram, define_nodes, delete_nodes
    from .fractional import relax_rows
    from .premise import Blame, prove_consequence, prove_premise
    from .rows import Rows, list_open_clauses
    from .sums import Sum, prove_sum
    from .xors import find_xors


@cfunc
def second_state(
    options: Mapping[str, int], clauses: bytes, first_id: Long, callback: object
) -> State:
    """One that has these clauses in its inbox, and logs nothing yet."""
    s = State(Settings(options, True), False)
    s.host.callback = callback
    s.proof.next_id = first_id
    s.inbox.lits.extend(clauses)
    s.inbox.number(0, s.proof)
    admit_variables(s, s.inbox.lits, 0)
    return s


@cclass
class Extractor:
    s: State
    clauses: Rows
    counts: Rows
    values: Floats  # by literal: a fractional assignment

    def __init__(
        self,
        options: Mapping[str, int],
        clauses: bytes,
        first_id: int,
        assumptions: bytes,
        callback: Callable[[], bool],
    ) -> None:
        s = self.s = second_state(options, clauses, first_id, callback)
        self.clauses = Rows()
        self.counts = Rows()
        self.values = Floats()
        s.proof.first_deletable = s.proof.next_id
        assumed = Ints()
        assumed.extend(assumptions)
        import_literals(s, assumed)
        set_assumptions(s, assumed)

    def load(self) -> bool:
        """Returns false if propagation settles the query, or is stopped."""
        s = self.s
        with cython.nogil:
            outcome = propagate_assumptions(s)
            list_open_clauses(s, self.clauses)
        return outcome == STOPPED and self.s.host.is_wanted()

    def ticks(self) -> int:
        return self.s.counters.ticks

    def clause_count(self) -> int:
        return self.clauses.bounds.size

    def xors(self) -> list[list[int]]:
        """An odd number of the literals of each is true."""
        found, counts = Rows(), LongMap()
        with cython.nogil:
            find_xors(self.clauses, counts, found)
        return [self.literals_of(found, row) for row in range(found.bounds.size)]

    def find_counts(self, ticks: int) -> int:
        """Returns the number of at-most-one constraints."""
        s, graph = self.s, Exclusions()
        limit: Long = s.counters.ticks + ticks
        with cython.nogil:
            cliques = find_counts(s, graph, self.clauses, self.counts, limit)
        self.values.resize(s.trail.values.size, 0.5)
        return cliques if self.s.host.is_wanted() else 0

    def count_size(self) -> int:
        return self.counts.lits.size

    def shortfall(self, sweeps: Long) -> float:
        """How far a fractional solution of the counts is, after some more sweeps."""
        return relax_rows(self.counts, self.values, sweeps)

    def count_rows(self) -> list[tuple[list[int], int]]:
        """Literals, and how many of them are true at least."""
        rows = self.counts
        return [(self.literals_of(rows, i), rows.bounds.at[i]) for i in range(rows.bounds.size)]

    @cfunc
    def literals_of(self, rows: Rows, row: Long) -> list[int]:
        variables = self.s.variables
        return [variables.exported(rows.lits.at[i]) for i in range(rows.start(row), rows.end(row))]


@final
@cclass
class Prover(Extractor):
    """A `prove_` method gives false if it was stopped, or if the constraint does not follow."""

    blame: Blame
    last_var: Long

    def take_over(self, next_id: int, last_var: int, log_proof: bool) -> None:
        """Before `load`: go on from the search's ids and variables."""
        self.s.proof.enabled = log_proof
        self.s.proof.next_id = next_id
        self.last_var = last_var
        self.blame = Blame()

    def hand_back(self) -> tuple[int, int]:
        return self.s.proof.next_id, self.last_var

    def take_steps(self) -> bytes:
        return self.s.proof.take_steps()

    def lemma_count(self) -> int:
        return self.s.proof.lemmas

    def diagram(self, terms: bytes, bound: int, is_parity: bool) -> Diagram:
        """Define it. diagram.py explains the terms; a parity's bound is 0 or 1."""
        s, d, numbers = self.s, Diagram(), Ints()
        numbers.extend(terms)
        if is_parity:
            d.build_parity(numbers, bound == 1)
        else:
            d.build_count(numbers, bound, s.given)
        self.last_var = d.name_nodes(self.last_var)
        with cython.nogil:
            define_nodes(s, d)
        return d

    def prove_premise(self, d: Diagram) -> bool:
        with cython.nogil:
            d.fact = prove_premise(self.s, d, self.blame, d.root)
        return self.s.host.is_wanted() and d.fact != 0

    def prove_sum(self, first: Diagram, second: Diagram, total: Diagram) -> bool:
        step = Sum(first, second, total)
        if total.root != TRUE_NODE:
            with cython.nogil:
                total.fact = prove_sum(self.s, step, self.blame)
        return self.s.host.is_wanted()

    def refutation(self, d: Diagram) -> tuple[int, bytes] | None:
        """If this proved diagram is false: its lemma, and the assumptions to blame."""
        if d.root != FALSE_NODE:
            return None
        failed = Ints()
        for i in range(self.blame.assumptions.size):
            failed.push(-self.s.variables.exported(self.blame.assumptions.at[i]))
        return d.fact, failed.packed()

    def prove_clause(self, d: Diagram, literals: bytes) -> tuple[int, bytes]:
        """The id and the literals of a lemma that holds these, which a proved diagram implies."""
        clause = Ints()
        clause.extend(literals)
        return prove_consequence(self.s, d, self.blame, clause), clause.packed()

    def delete(self, d: Diagram) -> None:
        with cython.nogil:
            delete_nodes(self.s, d)
