"""When to simplify, in which order, and for how long.

There are two kinds of round, each after ever more conflicts. Every technique gets a share of the
ticks that the search has used since the last round of its kind. Each starts and ends at the root.
A round goes over all clauses, so on a large formula it also waits for a search of like cost.
In a one-shot search, the first probing round may come early, as may one after a round that paid.
"""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..search.backtrack import backtrack
    from ..search.collect import rewatch, settle
    from ..search.walk import Walker
    from ..state.flags import TO_ELIMINATE
    from ..state.kinds import Lit
    from ..state.schedule import stretched
    from ..state.settings import Settings
    from ..state.state import State
    from .compact import Compactor, compact
    from .congruence import Closure, close_congruences
    from .eliminate import Eliminator, eliminate
    from .factor import Factorer, factor
    from .probe import probe
    from .substitute import Components, substitute
    from .subsume import subsume
    from .sweep import Sweeper, sweep
    from .transitive import reduce_transitively
    from .vivify import Vivifier, vivify

MOST_SLACK = declare(Long, 16)
SWEEP_TURNS = declare(Long, 5)
EARLIER = declare(Long, 8)
ROUND_TICKS = declare(Long, 12)  # about what a round's passes cost for each word of the arena


@final
@cclass
class Backoff:
    """Skips a technique for ever more rounds while it finds little."""

    gap: Long
    wait: Long

    def __init__(self) -> None:
        self.gap = self.wait = 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def is_due(self) -> Flag:
        self.wait -= 1
        return self.wait < 0

    @cfunc
    @nogil
    @exceptval(check=False)
    def note(self, paid: Flag) -> Void:
        self.gap = self.gap // 2 if paid else self.gap + 1
        self.wait = self.gap


@final
@cclass
class Rounds:
    """The schedule, and the work space of each technique."""

    is_pristine: Flag
    next_probing: Long  # in conflicts
    early_probing: Long  # the same, if the round is cheap beside the search
    next_elimination: Long
    probed_ticks: Long  # the search's ticks at the last round
    eliminated_ticks: Long
    probe_cursor: Lit
    transitive_cursor: Long
    congruence_backoff: Backoff
    sweep_backoff: Backoff
    closure: Closure
    components: Components
    compactor: Compactor
    eliminator: Eliminator
    factorer: Factorer
    factor_backoff: Backoff
    sweeper: Sweeper
    vivifier: Vivifier
    walker: Walker
    reached: Ints
    order: Longs

    def __init__(self, settings: Settings, inner: State) -> None:
        self.is_pristine = settings.one_shot
        self.next_probing = settings.probe_interval - 1
        self.early_probing = self.next_probing // (EARLIER if settings.one_shot else 1)
        self.next_elimination = settings.eliminate_interval // 2
        self.probed_ticks = self.eliminated_ticks = self.transitive_cursor = 0
        self.probe_cursor = 0
        self.congruence_backoff = Backoff()
        self.sweep_backoff = Backoff()
        self.closure = Closure()
        self.components = Components()
        self.compactor = Compactor()
        self.eliminator = Eliminator()
        self.factorer = Factorer()
        self.factor_backoff = Backoff()
        self.sweeper = Sweeper(inner)
        self.vivifier = Vivifier()
        self.walker = Walker()
        self.reached = Ints()
        self.order = Longs()


@cfunc
@inline
@nogil
@exceptval(check=False)
def should_simplify(s: State, r: Rounds) -> Flag:
    if r.is_pristine:  # gates are matched before a unit learnt in one copy can hide its twin
        return s.counters.conflicts > 0
    return is_probing_due(s, r) or is_elimination_due(s, r) or is_overdue(s, r)


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_probing_due(s: State, r: Rounds) -> Flag:
    if s.counters.conflicts < r.early_probing:
        return False
    price: Long = 1 if s.counters.conflicts >= r.next_probing else ROUND_TICKS
    return effort_since(s, r.probed_ticks) >= price * s.arena.words.size


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_elimination_due(s: State, r: Rounds) -> Flag:
    is_time: Flag = s.counters.conflicts >= r.next_elimination
    return is_time and effort_since(s, r.eliminated_ticks) >= 3 * s.arena.words.size


@cfunc
@inline
@nogil
@exceptval(check=False)
def effort_since(s: State, ticks: Long) -> Long:
    return max(s.counters.search_ticks() - ticks, s.settings.least_effort)


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_overdue(s: State, r: Rounds) -> Flag:
    """Many easy queries bring few conflicts, yet pay for every needless clause in propagation."""
    worthwhile: Long = s.settings.least_effort // 8 + 2 * s.arena.words.size
    searched = s.counters.search_ticks()
    return not s.settings.one_shot and searched > worthwhile + 8 * r.eliminated_ticks


@cfunc
@nogil
def simplify(s: State, r: Rounds) -> Void:
    backtrack(s, 0)
    searched = s.counters.search_ticks()
    if r.is_pristine:
        r.is_pristine = False
        merge_equivalents(s, r)
    elif is_probing_due(s, r):
        s.counters.probing_rounds += 1
        active = s.active_count()
        probing_round(s, r, effort_since(s, r.probed_ticks))
        gap = stretched(s.settings.probe_interval, s.counters.probing_rounds, 3)
        has_paid: Flag = s.settings.one_shot and 20 * s.active_count() < 19 * active
        r.next_probing = s.counters.conflicts + gap
        r.early_probing = r.next_probing - (gap - gap // EARLIER - 1 if has_paid else 0)
        r.probed_ticks = searched
    elif not is_elimination_due(s, r):
        if s.settings.subsume and is_ready(s):  # it is overdue
            subsume(s, r.order, s.counters.ticks + searched // 4)
            rewatch(s)
        r.eliminated_ticks = searched
    else:
        s.counters.elimination_rounds += 1
        elimination_round(s, r, effort_since(s, r.eliminated_ticks))
        gap = stretched(s.settings.eliminate_interval, s.counters.elimination_rounds, 2)
        r.next_elimination = s.counters.conflicts + gap
        r.eliminated_ticks = searched
    if settle(s) and s.settings.compact and is_sparse(s, r.compactor):
        compact(s, r.compactor)
    s.keys.discard()
    s.counters.side_ticks = s.counters.ticks - searched


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_sparse(s: State, c: Compactor) -> Flag:
    return 0 < 4 * s.active_count() < 3 * (c.span if c.span else s.variables.count)


@cfunc
@inline
@nogil
def is_ready(s: State) -> Flag:
    return not s.host.stopped and settle(s)


@cfunc
@nogil
def merge_equivalents(s: State, r: Rounds) -> Void:
    if s.settings.substitute and is_ready(s):
        substitute(s, r.components)
    if s.settings.congruence and r.congruence_backoff.is_due():
        merge_congruent(s, r)


@cfunc
@nogil
def merge_congruent(s: State, r: Rounds) -> Void:
    if is_ready(s):
        before = s.counters.congruent
        close_congruences(s, r.closure)
        r.congruence_backoff.note(1000 * (s.counters.congruent - before) > s.active_count())
        if s.settings.substitute and s.counters.congruent > before and is_ready(s):
            substitute(s, r.components)


@cfunc
@nogil
def sweep_and_merge(s: State, r: Rounds, searched: Long) -> Void:
    """What follows from a few finds of sweeping, congruence closure gets far more cheaply.

    So they take as many turns as the search pays for, each sweep longer than the last. An
    incremental run keeps meeting new clauses, so there a lucky streak must not run on.
    """
    most: Long = 2 * searched if s.settings.one_shot else searched // 15
    paid: Long = most // (ROUND_TICKS * s.arena.words.size + 1)
    turns: Long = min(1 + paid, SWEEP_TURNS) if s.settings.one_shot else 1
    for turn in range(turns):
        before = s.counters.swept
        sweep(s, r.sweeper, searched // 20, most >> min(turns - 1 - turn, 3))
        rewatch(s)
        if s.settings.substitute and s.counters.swept > before and is_ready(s):
            substitute(s, r.components)
        if turns == 1 or 500 * (s.counters.swept - before) <= s.active_count():
            break
        if s.settings.congruence:
            merge_congruent(s, r)
        if not is_ready(s):
            break


@cfunc
@nogil
def probing_round(s: State, r: Rounds, searched: Long) -> Void:
    merge_equivalents(s, r)
    if s.settings.probe and is_ready(s):
        r.probe_cursor = probe(s, r.probe_cursor, s.counters.ticks + searched // 50)
    if s.settings.vivify and is_ready(s):
        vivify(s, r.vivifier, searched // 8)
    if s.settings.sweep and r.sweep_backoff.is_due() and is_ready(s):
        before = s.counters.swept
        sweep_and_merge(s, r, searched)
        r.sweep_backoff.note(1000 * (s.counters.swept - before) > s.active_count())
    if s.settings.transitive and is_ready(s):
        limit = s.counters.ticks + searched // 100
        r.transitive_cursor = reduce_transitively(s, r.reached, r.transitive_cursor, limit)
    may_invent: Flag = s.settings.factor and s.settings.one_shot and s.assumptions.size == 0
    if may_invent and r.factor_backoff.is_due() and is_ready(s):
        before = s.counters.factored
        budget: Long = 10 * searched if s.counters.probing_rounds == 1 else searched // 10
        factor(s, r.factorer, r.eliminator.slack, s.counters.ticks + budget)
        rewatch(s)
        r.factor_backoff.note(s.counters.factored > before)


@cfunc
@nogil
def elimination_round(s: State, r: Rounds, searched: Long) -> Void:
    """Once no variable is left to try, eliminations may add more clauses: 0, 1, 2, 4, 8, 16."""
    is_first: Flag = s.counters.elimination_rounds == 1
    budget: Long = searched // 10 + (10 if is_first else 1) * s.arena.words.size
    finished: Flag = False
    for _ in range(2):
        before = s.counters.eliminated
        if not is_ready(s):
            break
        if s.settings.subsume:
            subsume(s, r.order, s.counters.ticks + searched // 20 + s.arena.words.size)
        if s.settings.eliminate and s.empty_id == 0:
            finished = eliminate(s, r.eliminator, s.counters.ticks + budget)
        rewatch(s)
        if s.counters.eliminated == before:
            break
    if finished and r.eliminator.slack < MOST_SLACK:
        r.eliminator.slack = max(1, 2 * r.eliminator.slack)
        for var in range(1, s.variables.count + 1):
            s.flags.put(var, TO_ELIMINATE)
