"""A second look at the original clauses, which the search has long since rewritten.

An `Extractor` holds them as they were given, with the assumptions propagated, and finds constraints
in them. A `Prover` holds them in an engine, and writes its steps into the search's proof, which
must still have them. `proofsat/_structure/` decides what to look for and what to prove.
"""

from collections.abc import Callable, Mapping

import cython
from cython import cclass, cfunc, final

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Long

    from ..cdcl import propagate_assumptions
    from ..search.assume import set_assumptions
    from ..search.load import admit_variables, import_literals
    from ..state.settings import Settings
    from ..state.state import STOPPED, State
    from .cliques import Exclusions, find_counts
    from .diagram import FALSE_NODE, TRUE_NODE, Diagram, define_nodes, delete_nodes
    from .fractional import FractionalPoint
    from .premise import Blame, prove_consequence, prove_premise
    from .residue import Residue, load_residue
    from .rows import Rows
    from .sums import Sum, prove_sum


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


@final
@cclass
class Extractor:
    r: Residue
    clauses: Rows

    def __init__(
        self, options: Mapping[str, int], clauses: bytes, callback: Callable[[], bool]
    ) -> None:
        """The assumptions are among the clauses."""
        self.r = Residue(callback, Settings(options, True).breath_interval)
        self.clauses = self.r.clauses
        self.clauses.lits.extend(clauses)

    def load(self) -> bool:
        """Returns false if propagation settles the query."""
        with cython.nogil:
            is_open: Flag = load_residue(self.r)
        return is_open and self.clauses.bounds.size > 0

    def ticks(self) -> int:
        return self.r.ticks

    def clause_count(self) -> int:
        return self.clauses.bounds.size

    def into_counts(self, ticks: Long, most: Long) -> FractionalPoint | None:
        """At-most-one constraints and the clauses that they leave. This gives up the clauses.

        None if there is no such constraint, or if there would be over `most` literals in all.
        """
        r, clauses, graph, counts = self.r, self.clauses, Exclusions(), Rows()
        long_literals: Long = 0
        cliques: Long = 0
        with cython.nogil:
            for row in range(clauses.bounds.size):
                long_literals += clauses.size(row) if clauses.size(row) > 2 else 0
            if long_literals <= most:
                cliques = find_counts(r, graph, clauses, counts, r.ticks + ticks)
            clauses.clear()
            clauses.trim()
        if r.host.is_wanted() and cliques > 0 and counts.lits.size <= most:
            return FractionalPoint(r.variables, counts)
        return None


@final
@cclass
class Prover:
    """A `prove_` method gives false if it was stopped, or if the constraint does not follow."""

    s: State
    blame: Blame
    last_var: Long

    def __init__(
        self,
        options: Mapping[str, int],
        clauses: bytes,
        first_id: int,
        assumptions: bytes,
        callback: Callable[[], bool],
    ) -> None:
        s = self.s = second_state(options, clauses, first_id, callback)
        self.blame = Blame()
        s.proof.first_deletable = s.proof.next_id
        assumed = Ints()
        assumed.extend(assumptions)
        import_literals(s, assumed)
        set_assumptions(s, assumed)

    def number_as(self, ids: bytes) -> None:
        """Before `load`: the clauses have these ids, which are all below `first_id`."""
        self.s.inbox.ids.size = 0
        self.s.inbox.ids.extend(ids)

    def take_over(self, next_id: int, last_var: int, log_proof: bool) -> None:
        """Before `load`: go on from the search's ids and variables."""
        self.s.proof.enabled = log_proof
        self.s.proof.next_id = next_id
        self.last_var = last_var

    def load(self) -> bool:
        """Returns false if propagation settles the query, or is stopped."""
        with cython.nogil:
            outcome = propagate_assumptions(self.s)
        return outcome == STOPPED and self.s.host.is_wanted()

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
        return (d.fact, self.blamed()) if d.root == FALSE_NODE else None

    def blamed(self) -> bytes:
        failed = Ints()
        for i in range(self.blame.assumptions.size):
            failed.push(-self.s.variables.exported(self.blame.assumptions.at[i]))
        return failed.packed()

    def prove_clause(self, d: Diagram, literals: bytes) -> tuple[int, bytes]:
        """The id and the literals of a lemma that holds these, which a proved diagram implies."""
        clause = Ints()
        clause.extend(literals)
        return prove_consequence(self.s, d, self.blame, clause), clause.packed()

    def derive(self, literals: bytes, hints: bytes) -> int:
        """Log a lemma of these literals and the blame, and return its id."""
        s = self.s
        s.proof.hints.extend(hints)
        s.given.size = 0
        s.given.extend(literals)
        for i in range(self.blame.assumptions.size):
            s.given.push(s.variables.exported(self.blame.assumptions.at[i]))
        return s.proof.add_exported(s.given)

    def delete(self, d: Diagram) -> None:
        with cython.nogil:
            delete_nodes(self.s, d)
