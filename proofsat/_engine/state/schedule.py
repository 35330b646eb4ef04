"""When each technique is next due, and the running averages that restarts and modes follow."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from math import log10

    from proofsat_checker._base.arrays import Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void

    from .settings import Settings


@final
@cclass
class Average:
    """An exponential moving average, corrected for its start at zero as in Adam."""

    rate: float
    biased: float
    weight: float

    def __init__(self, window: float) -> None:
        self.rate = 1.0 / window
        self.biased = 0.0
        self.weight = 0.0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def update(self, sample: float) -> Void:
        self.biased += self.rate * (sample - self.biased)
        self.weight += self.rate * (1.0 - self.weight)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def value(self) -> float:
        return self.biased / self.weight if self.weight > 0.0 else 0.0


@final
@cclass
class Luby:
    """The sequence 1 1 2 1 1 2 4 ..., by Knuth's reluctant doubling."""

    count: Long
    term: Long

    def __init__(self) -> None:
        self.count = self.term = 1

    @cfunc
    @nogil
    @exceptval(check=False)
    def advance(self) -> Long:
        term = self.term
        if term >= 1024:
            self.count = self.term = 1
        elif self.count & -self.count == term:
            self.count += 1
            self.term = 1
        else:
            self.term *= 2
        return term


@final
@cclass
class Schedule:
    """Limits are conflict counts unless their name says ticks."""

    stable: Flag  # the current mode
    by_score: Flag  # decisions come from the heap, and not from the queue
    focused_phases: Long
    mode_start_ticks: Long
    switch: Long  # ends focused mode
    switch_ticks: Long  # ends stable mode
    restart: Long
    reduce: Long
    rephase: Long
    tidy_ticks: Long
    tidy_fixed: Long  # how many root literals there were at the last tidying
    luck_untried: Flag
    keep_variables: Flag  # none may be removed
    tier_1: Int  # the highest glue in each tier
    tier_2: Int
    glue_uses: Longs  # by glue: how often such a clause took part in a conflict
    fast_glue: Average
    slow_glue: Average
    depth: Average  # of the conflicts in focused mode, in levels above the assumptions
    luby: Luby

    def __init__(self, settings: Settings) -> None:
        self.stable = self.by_score = settings.stable and not settings.focused
        self.focused_phases = 1
        self.mode_start_ticks = self.switch_ticks = self.tidy_ticks = self.tidy_fixed = 0
        self.switch = settings.mode_interval
        self.restart = 1
        self.reduce = settings.reduce_interval
        self.rephase = settings.rephase_interval
        self.luck_untried = settings.lucky
        self.keep_variables = False
        self.tier_1 = 2
        self.tier_2 = 6
        self.glue_uses = Longs()
        self.glue_uses.resize(64, 0)
        self.fast_glue = Average(33.0)
        self.slow_glue = Average(1e5)
        self.depth = Average(1e4)
        self.luby = Luby()


@cfunc
@nogil
@exceptval(check=False)
def stretched(interval: Long, count: Long, power: Int) -> Long:
    """`interval * count * log10(count + 9) ** power`: the gap after the count-th time."""
    factor: float = count
    for _ in range(power):
        factor *= log10(count + 9)
    return cython.cast(Long, interval * factor)
