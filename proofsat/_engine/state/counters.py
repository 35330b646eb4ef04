"""What the engine has done so far."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Long


@final
@cclass
class Counters:
    # A tick is about one cache line touched. Effort is counted in ticks and never in time, so the
    # same input and options give the same run.
    ticks: Long
    side_ticks: Long  # those not spent on the search itself
    conflicts: Long
    decisions: Long
    propagations: Long
    restarts: Long
    reductions: Long
    collections: Long
    rephases: Long
    mode_switches: Long
    chronological: Long
    compactions: Long
    congruent: Long
    eliminated: Long
    elimination_rounds: Long
    factored: Long
    failed_literals: Long
    gates: Long
    imported: Long
    lucky: Long
    minimized: Long
    probing_rounds: Long
    reason_bumps: Long
    restored: Long
    reused_trails: Long
    shrunk: Long
    strengthened: Long
    strengthened_on_the_fly: Long
    substituted: Long
    subsumed: Long
    swept: Long
    transitive: Long
    vivified: Long
    walks: Long

    def __init__(self) -> None:
        self.ticks = self.side_ticks = self.conflicts = self.decisions = self.propagations = 0
        self.restarts = self.reductions = self.collections = self.rephases = 0
        self.mode_switches = self.chronological = self.compactions = self.congruent = 0
        self.eliminated = self.elimination_rounds = self.factored = self.failed_literals = 0
        self.gates = self.imported = self.lucky = self.minimized = self.probing_rounds = 0
        self.reason_bumps = self.restored = self.reused_trails = self.shrunk = 0
        self.strengthened = self.strengthened_on_the_fly = self.substituted = self.subsumed = 0
        self.swept = self.transitive = self.vivified = self.walks = 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def search_ticks(self) -> Long:
        return self.ticks - self.side_ticks

    def as_dict(self) -> dict[str, int]:
        return {
            "ticks": self.ticks,
            "conflicts": self.conflicts,
            "decisions": self.decisions,
            "propagations": self.propagations,
            "restarts": self.restarts,
            "reductions": self.reductions,
            "collections": self.collections,
            "rephases": self.rephases,
            "mode_switches": self.mode_switches,
            "chronological": self.chronological,
            "compactions": self.compactions,
            "congruent": self.congruent,
            "eliminated": self.eliminated,
            "elimination_rounds": self.elimination_rounds,
            "factored": self.factored,
            "failed_literals": self.failed_literals,
            "gates": self.gates,
            "imported": self.imported,
            "lucky": self.lucky,
            "minimized": self.minimized,
            "probing_rounds": self.probing_rounds,
            "reason_bumps": self.reason_bumps,
            "restored": self.restored,
            "reused_trails": self.reused_trails,
            "shrunk": self.shrunk,
            "strengthened": self.strengthened,
            "strengthened_on_the_fly": self.strengthened_on_the_fly,
            "substituted": self.substituted,
            "subsumed": self.subsumed,
            "swept": self.swept,
            "transitive": self.transitive,
            "vivified": self.vivified,
            "walks": self.walks,
        }
