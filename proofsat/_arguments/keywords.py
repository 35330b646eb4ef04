"""The public engine options as keywords, so that a type checker refuses a misspelt one.

Nothing imports this at run time. A test holds it equal to the table in `options.py`.
"""

from typing import TypedDict


class EngineOptions(TypedDict, total=False):
    seed: int
    phase: bool
    stable: bool
    focused: bool
    rephase: bool
    lucky: bool
    walk: bool
    shrink: bool
    bump_reasons: bool
    reuse_trail: bool
    tiers: bool
    eliminate: bool
    gates: bool
    subsume: bool
    vivify: bool
    substitute: bool
    probe: bool
    transitive: bool
    congruence: bool
    sweep: bool
    factor: bool
    compact: bool
    chrono: bool
    otfs: bool
    counting: bool
    parity: bool
    symmetry: bool
