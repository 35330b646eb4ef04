"""The original clauses, while their symmetries are broken. `_structure/symmetry.py` drives it.

Its steps start a proof of their own: an SR step must hold of every live clause, and what a search
has learnt is not symmetric. Literals cross to Python as the engine numbers them, and a symmetry as
a dict of the literals that it moves.
"""

from collections.abc import Callable, Mapping

import cython
from cython import cclass, cfunc, declare, final, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from ..search.clauses import hint_unit, log_deletion, set_pair
    from ..search.collect import settle
    from ..search.load import import_literals, load_clauses
    from ..state.flags import FROZEN
    from ..state.kinds import Lit
    from ..state.literals import var_of
    from ..state.proof import STEP_BATCH
    from ..state.state import NO_LIMIT, State
    from ..structure.extractor import second_state
    from .automorphism import Matcher, find_random_mapping
    from .colouring import colour_anew
    from .dominance import (
        Dominance,
        beat_rival,
        choose_leader,
        find_images,
        find_symmetry,
        fix_pure_literals,
        use_dominance,
    )
    from .incidence import Incidence, list_incidence


PURE_ROUNDS = declare(Int, 3)


@final
@cclass
class Breaker:
    s: State
    graph: Incidence
    matcher: Matcher
    dominance: Dominance

    def __init__(
        self,
        options: Mapping[str, int],
        clauses: bytes,
        assumptions: bytes,
        callback: Callable[[], bool],
        log_proof: bool,
    ) -> None:
        self.s = second_state(options, clauses, 1, callback)
        self.s.proof.enabled = log_proof
        self.s.proof.batch_size = NO_LIMIT  # nobody takes the steps before `commit`
        assumed = Ints()
        assumed.extend(assumptions)
        import_literals(self.s, assumed)
        self.graph = Incidence()
        self.matcher = Matcher()
        self.dominance = Dominance()

    def next_contest(self) -> tuple[int, list[int]]:
        """Simplify and look again. Gives a leader and what may be its rivals; none at the end."""
        s, d = self.s, self.dominance
        with cython.nogil:
            is_open: Flag = simplify_broken(s, self.graph, d)
            if is_open:
                colour_anew(s, self.graph, self.matcher.base)
                choose_leader(self.graph, self.matcher.base, d)
        if not (s.host.is_wanted() and is_open):
            return 0, []
        return d.leader, [d.rivals.at[i] for i in range(d.rivals.size)]

    def share_alike(self) -> float:
        """Of the literals in the clauses: those that may have a rival."""
        used: Long = 0
        alike: Long = 0
        for lit in range(self.matcher.base.order.size):
            used += self.graph.occurs(lit)
            alike += self.matcher.base.cell_size(lit) > 1
        return float(alike) / max(used, 1)

    def find(self, rival: Lit) -> dict[int, int]:
        """A symmetry that takes the leader there and moves little else; empty if none is found."""
        s, g, m, d = self.s, self.graph, self.matcher, self.dominance
        with cython.nogil:
            found: Flag = find_symmetry(s, g, m, d, rival, True) or find_symmetry(
                s, g, m, d, rival, False
            )
        return self.mapping(found)

    def find_random(self) -> dict[int, int]:
        """Most likely a symmetry, or else empty."""
        with cython.nogil:
            found: Flag = find_random_mapping(self.s, self.graph, self.matcher)
        return self.mapping(found)

    def commit(self) -> None:
        self.s.proof.batch_size = STEP_BATCH

    def beat(self, symmetry: dict[int, int]) -> bool:
        """Add the clause against the leader's image. Returns false if it is no symmetry by now."""
        s, g, m, d = self.s, self.graph, self.matcher, self.dominance
        m.forget_symmetry()
        for lit, image in symmetry.items():
            if g.occurs(lit) and g.occurs(image):
                m.map_to(lit, image)
        with cython.nogil:
            holds_now: Flag = m.images.at[d.leader] != d.leader and find_images(s, g, m, d)
            if holds_now:
                beat_rival(s, g, m, d)
        return s.host.is_wanted() and holds_now

    def give_up_leader(self) -> None:
        self.s.flags.put(var_of(self.dominance.leader), FROZEN)

    def finish(self) -> tuple[bytes, int]:
        """The clauses that are left, with the first of the consecutive ids that they are given.

        Once they are refuted, there are none, and the id is that of the empty clause. Nor are
        there any once the host has stopped the work.
        """
        s, clauses = self.s, Ints()
        with cython.nogil:
            if s.empty_id == 0:
                use_dominance(s, self.graph, self.dominance)
            is_open: Flag = settle(s)
            first_id = s.proof.next_id if is_open else s.empty_id
            if is_open and not s.host.stopped:
                renumber_clauses(s, clauses)
        return clauses.packed(), first_id

    def is_refuted(self) -> bool:
        return self.s.empty_id != 0

    def size(self) -> int:
        return self.graph.listed.size

    def ticks(self) -> int:
        return self.s.counters.ticks

    def counts(self) -> tuple[int, int]:
        """Of its lemmas and of its deletions."""
        return self.s.proof.lemmas, self.s.proof.deletions

    def take_steps(self) -> bytes:
        return self.s.proof.take_steps()

    @cfunc
    def mapping(self, found: Flag) -> dict[int, int]:
        m = self.matcher
        size: Long = m.support.size if self.s.host.is_wanted() and found else 0
        return {m.support.at[i]: m.images.at[m.support.at[i]] for i in range(size)}


@cfunc
@nogil
def simplify_broken(s: State, g: Incidence, d: Dominance) -> Flag:
    """Returns false if the clauses are refuted, or the host has stopped the work."""
    if not load_clauses(s) or s.empty_id != 0:
        return False
    use_dominance(s, g, d)
    for _ in range(PURE_ROUNDS):
        if not (settle(s) and fix_pure_literals(s, d)):
            break
    if not settle(s):
        return False
    list_incidence(s, g)
    return not s.must_stop()


@cfunc
@nogil
def renumber_clauses(s: State, clauses: Ints) -> Void:
    for position in range(s.trail.lits.size):
        set_pair(s.clause, s.trail.lits.at[position], s.trail.lits.at[position])
        hint_unit(s, s.clause.at[0])
        restate_clause(s, clauses)
    for i in range(s.arena.clauses.size):
        ref = s.arena.clauses.at[i]
        s.clause.size = 0
        for k in range(s.arena.size(ref)):
            s.clause.push(s.arena.lit(ref, k))
        s.proof.hint(s.arena.id_of(ref))
        restate_clause(s, clauses)
        log_deletion(s, ref)


@cfunc
@nogil
def restate_clause(s: State, clauses: Ints) -> Void:
    s.proof.add(s.clause)
    for i in range(s.clause.size):
        clauses.push(s.variables.exported(s.clause.at[i]))
    clauses.push(0)
