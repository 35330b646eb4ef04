"""The parts of one engine. Techniques are functions of this state, one to a file."""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Long, Void

    from .analysis import Analysis
    from .arena import Arena
    from .counters import Counters
    from .extension import Extension
    from .flags import FROZEN, REMOVED, Flags
    from .heap import Heap
    from .host import Host
    from .inbox import Inbox
    from .kinds import ClauseId, ClauseRef, Outcome, Var
    from .literals import positive
    from .phases import Phases
    from .proof import Proof
    from .queue import Queue
    from .random import Random
    from .schedule import Schedule
    from .settings import Settings
    from .trail import Trail
    from .variables import Variables
    from .watches import Watches


SEARCHING = declare(Outcome, 0)
STOPPED = declare(Outcome, 1)
SATISFIABLE = declare(Outcome, 10)
UNSATISFIABLE = declare(Outcome, 20)

NO_LIMIT = declare(Long, 0x3FFFFFFFFFFFFFFF)


@final
@cclass
class State:
    settings: Settings
    counters: Counters
    schedule: Schedule
    random: Random
    host: Host
    variables: Variables
    inbox: Inbox
    proof: Proof
    arena: Arena
    watches: Watches
    trail: Trail
    heap: Heap
    queue: Queue
    phases: Phases
    analysis: Analysis
    flags: Flags
    extension: Extension

    restoring: Ints  # the variables flagged TO_RESTORE
    assumptions: Ints  # entry i is decided at level i + 1
    false_clause: ClauseRef  # where propagating them ended, if in a conflict
    failed: Ints  # after UNSATISFIABLE: the negations of the assumptions to blame
    failed_id: ClauseId  # that clause, if it is a lemma made for this answer alone
    empty_id: ClauseId  # the empty clause, once derived
    conflict_limit: Long

    # Work space, with no meaning between techniques.
    clause: Ints  # the clause being built
    given: Ints  # the clause being loaded
    unit: Ints  # a root literal being logged
    keys: Longs  # for sorting
    lit_marks: Bytes  # by literal; all 0 between uses

    def __init__(self, settings: Settings, log_proof: Flag) -> None:
        self.settings = settings
        self.counters = Counters()
        self.schedule = Schedule(settings)
        self.random = Random(settings.seed)
        self.host = Host()
        self.variables = Variables()
        self.inbox = Inbox()
        self.proof = Proof(self.variables, self.host, log_proof)
        self.arena = Arena()
        self.watches = Watches()
        self.trail = Trail()
        self.heap = Heap()
        self.queue = Queue()
        self.phases = Phases(1 if settings.phase else -1)
        self.analysis = Analysis()
        self.flags = Flags()
        self.extension = Extension()
        self.restoring = Ints()
        self.assumptions = Ints()
        self.failed = Ints()
        self.false_clause = 0
        self.failed_id = self.empty_id = self.conflict_limit = 0
        self.clause = Ints()
        self.given = Ints()
        self.unit = Ints()
        self.keys = Longs()
        self.lit_marks = Bytes()
        self.grow()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self) -> Void:
        """Make room in every part for the variables admitted so far."""
        count = self.variables.count
        self.watches.grow(count)
        self.trail.grow(count)
        self.heap.grow(count)
        self.queue.grow(count)
        self.phases.grow(count)
        self.analysis.grow(count + self.assumptions.size)
        self.flags.grow(count)
        self.lit_marks.resize(2 * (count + 1), 0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_active(self, var: Var) -> Flag:
        """Whether the search still has to give it a value."""
        is_gone: Flag = self.flags.has(var, REMOVED) or self.variables.is_free(var)
        return self.trail.value(positive(var)) == 0 and not is_gone

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def active_count(self) -> Long:
        """How many variables are active at the root."""
        removed = self.counters.eliminated + self.counters.substituted - self.counters.restored
        return self.variables.count - self.variables.free.size - self.trail.fixed - removed

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def may_remove(self, var: Var) -> Flag:
        is_kept: Flag = self.schedule.keep_variables or self.flags.has(var, FROZEN)
        return self.is_active(var) and not is_kept

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def may_go_on(self, tick_limit: Long) -> Flag:
        """What a simplifying loop asks before each piece of work."""
        return self.empty_id == 0 and self.counters.ticks < tick_limit and not self.must_stop()

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def must_stop(self) -> Flag:
        """Come up for the host if that is due. Every long loop asks this."""
        if self.counters.ticks >= self.host.next_breath:
            self.host.next_breath = self.counters.ticks + self.settings.breath_interval
            self.host.breathe()
        return self.host.stopped
