"""The values of the options as C fields. proofsat/_options.py is the table that explains them."""

from collections.abc import Mapping

import cython
from cython import cclass, final

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Long


@final
@cclass
class Settings:
    seed: Long
    phase: Flag
    stable: Flag
    focused: Flag
    rephase: Flag
    self_check: Flag
    minimize_depth: Long
    mode_interval: Long
    luby_interval: Long
    reduce_interval: Long
    rephase_interval: Long
    breath_interval: Long

    def __init__(self, options: Mapping[str, int]) -> None:
        self.seed = options["seed"]
        self.phase = bool(options["phase"])
        self.stable = bool(options["stable"])
        self.focused = bool(options["focused"])
        self.rephase = bool(options["rephase"])
        self.self_check = bool(options["_self_check"])
        self.minimize_depth = options["_minimize_depth"]
        self.mode_interval = options["_mode_interval"]
        self.luby_interval = options["_luby_interval"]
        self.reduce_interval = options["_reduce_interval"]
        self.rephase_interval = options["_rephase_interval"]
        self.breath_interval = options["_breath_interval"]
