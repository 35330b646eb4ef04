"""All that the engine knows."""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints, Longs
    from proofsat_checker._base.kinds import Flag, Long, Void
    from proofsat_checker._base.maps import VarMap

    from .._engine.state.heap import Heap
    from .._engine.state.kinds import Lit
    from .._engine.state.literals import signed_lit
    from .rows import Rows, WatchLists
    from .total import DROP, KEEP, Total
    from .trail import NEVER, Assignment


@final
@cclass
class CuttingState:
    rows: Rows
    clause_watches: WatchLists
    count_watches: WatchLists
    trail: Assignment
    dense: VarMap
    heap: Heap
    saved: Bytes  # by variable: the sign that it last had
    preferred: Bytes  # by variable: the sign to try in place of that, or 0
    bumped_at: Longs  # by variable: the count of conflicts
    unit_ids: Longs  # by variable, if it is fixed at the root
    units: Long  # how many literals of the trail have one
    assumptions: Ints
    failed: Ints  # after a refutation: the assumptions that it needs
    final_id: Long
    is_refuted: Flag  # without assumptions
    total: Total
    side: Total  # a reason, as it is rounded
    proof: Longs
    next_id: Long
    temporary: Longs  # ids to drop once the total is kept
    keys: Longs
    conflicts: Long
    backtracks: Long
    restarts: Long
    next_restart: Long  # in conflicts
    next_reduction: Long  # in terms
    ticks: Long

    def __init__(self) -> None:
        self.rows, self.trail, self.dense, self.heap = Rows(), Assignment(), VarMap(), Heap()
        self.clause_watches, self.count_watches = WatchLists(), WatchLists()
        self.saved, self.preferred = Bytes(), Bytes()
        self.bumped_at, self.unit_ids = Longs(), Longs()
        self.assumptions, self.failed = Ints(), Ints()
        self.total, self.side = Total(self.trail), Total(self.trail)
        self.proof, self.temporary, self.keys = Longs(), Longs(), Longs()
        self.units = self.final_id = self.conflicts = self.backtracks = self.restarts = 0
        self.next_restart = self.next_reduction = self.ticks = 0
        self.next_id, self.is_refuted = 1, False
        self.add_variable(0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def imported(self, number: Long) -> Lit:
        name: Long = number if number > 0 else -number
        if self.dense.get(name) == 0:
            self.dense.put(name, self.trail.names.size)
            self.add_variable(name)
            self.heap.insert(self.dense.get(name))
        return signed_lit(self.dense.get(name), 1 if number > 0 else -1)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add_variable(self, name: Long) -> Void:
        self.trail.names.push(name)
        count = self.trail.names.size
        self.trail.false_at.resize(2 * count, NEVER)
        self.trail.places.push(0)
        self.trail.reasons.push(0)
        self.clause_watches.spans.resize(6 * count, 0)
        self.count_watches.spans.resize(6 * count, 0)
        self.heap.grow(count)
        self.saved.push(-1)
        self.preferred.push(0)
        self.bumped_at.push(0)
        self.unit_ids.push(0)
        self.total.weights.resize(2 * count, 0)
        self.total.is_listed.push(0)
        self.side.weights.resize(2 * count, 0)
        self.side.is_listed.push(0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def log_total(self, total: Total) -> Long:
        """Its weights must be capped. Returns its id."""
        total.log(KEEP, self.next_id, 0)
        for i in range(total.steps.size):
            self.proof.push(total.steps.at[i])
        self.ticks += total.steps.size >> 2
        total.steps.size = 0
        self.next_id += 1
        return self.next_id - 1

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def log_drop(self, row_id: Long) -> Void:
        self.proof.push(DROP)
        self.proof.push(row_id)
        self.proof.push(0)
