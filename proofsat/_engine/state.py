"""The parts of one engine. Techniques are functions of this state, one to a file."""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Long, Void

    from .analysis import Analysis
    from .arena import Arena
    from .counters import Counters
    from .heap import Heap
    from .host import Host
    from .inbox import Inbox
    from .kinds import ClauseId, ClauseRef, Outcome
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

BATCH_WORDS = declare(Long, 1 << 16)  # the host is called to take the proof steps past this many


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
        self.proof = Proof(self.variables, log_proof)
        self.arena = Arena()
        self.watches = Watches()
        self.trail = Trail()
        self.heap = Heap()
        self.queue = Queue()
        self.phases = Phases(1 if settings.phase else -1)
        self.analysis = Analysis()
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
        self.lit_marks.resize(2 * (count + 1), 0)

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def must_stop(self) -> Flag:
        """Come up for the host if that is due. Every long loop asks this."""
        if self.counters.ticks >= self.host.next_breath or self.proof.steps.size >= BATCH_WORDS:
            self.host.next_breath = self.counters.ticks + self.settings.breath_interval
            self.host.breathe()
        return self.host.stopped
