"""What the engine has done so far."""

import cython
from cython import cclass, final

if not cython.compiled:
    from proofsat_checker._base.kinds import Long


@final
@cclass
class Counters:
    # A tick is about one cache line touched. Effort is counted in ticks and never in time, so the
    # same input and options give the same run.
    ticks: Long
    conflicts: Long
    decisions: Long
    propagations: Long
    restarts: Long
    reductions: Long
    collections: Long
    rephases: Long
    mode_switches: Long
    minimized: Long

    def __init__(self) -> None:
        self.ticks = self.conflicts = self.decisions = self.propagations = self.restarts = 0
        self.reductions = self.collections = self.rephases = self.mode_switches = 0
        self.minimized = 0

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
            "minimized": self.minimized,
        }
