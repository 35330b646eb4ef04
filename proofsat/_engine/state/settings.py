"""The values of the options as C fields. _arguments/options.py is the table that explains them."""

from collections.abc import Mapping

import cython
from cython import cclass, final

if not cython.compiled:
    from proofsat_checker._base.kinds import Flag, Long


@final
@cclass
class Settings:
    one_shot: Flag
    seed: Long
    phase: Flag
    stable: Flag
    focused: Flag
    rephase: Flag
    lucky: Flag
    walk: Flag
    shrink: Flag
    bump_reasons: Flag
    reuse_trail: Flag
    tiers: Flag
    eliminate: Flag
    gates: Flag
    subsume: Flag
    vivify: Flag
    substitute: Flag
    probe: Flag
    transitive: Flag
    congruence: Flag
    sweep: Flag
    factor: Flag
    compact: Flag
    chrono: Flag
    otfs: Flag
    self_check: Flag
    jump_interval: Long
    probe_interval: Long
    eliminate_interval: Long
    least_effort: Long
    sweep_size: Long
    sweep_reward: Long
    factor_gain: Long
    walk_setup: Long
    minimize_depth: Long
    mode_interval: Long
    shallow_depth: Long
    luby_interval: Long
    reduce_interval: Long
    rephase_interval: Long
    breath_interval: Long
    garbage_room: Long

    def __init__(self, options: Mapping[str, int], one_shot: bool) -> None:
        self.one_shot = one_shot
        self.seed = options["seed"]
        self.phase = bool(options["phase"])
        self.stable = bool(options["stable"])
        self.focused = bool(options["focused"])
        self.rephase = bool(options["rephase"])
        self.lucky = bool(options["lucky"])
        self.walk = bool(options["walk"]) and not one_shot  # there, local/ does better
        self.shrink = bool(options["shrink"])
        self.bump_reasons = bool(options["bump_reasons"])
        self.reuse_trail = bool(options["reuse_trail"])
        self.tiers = bool(options["tiers"])
        self.eliminate = bool(options["eliminate"])
        self.gates = bool(options["gates"])
        self.subsume = bool(options["subsume"])
        self.vivify = bool(options["vivify"])
        self.substitute = bool(options["substitute"])
        self.probe = bool(options["probe"])
        self.transitive = bool(options["transitive"])
        self.congruence = bool(options["congruence"])
        self.sweep = bool(options["sweep"])
        self.factor = bool(options["factor"])
        self.compact = bool(options["compact"])
        self.chrono = bool(options["chrono"])
        self.otfs = bool(options["otfs"])
        self.self_check = bool(options["_self_check"])
        self.jump_interval = options["_jump_interval"]
        self.probe_interval = options["_probe_interval"]
        self.eliminate_interval = options["_eliminate_interval"]
        self.least_effort = options["_least_effort"]
        self.sweep_size = options["_sweep_size"]
        self.sweep_reward = options["_sweep_reward"]
        self.factor_gain = options["_factor_gain"]
        self.walk_setup = options["_walk_setup"]
        self.minimize_depth = options["_minimize_depth"]
        self.mode_interval = options["_mode_interval"]
        self.shallow_depth = options["_shallow_depth"]
        self.luby_interval = options["_luby_interval"]
        self.reduce_interval = options["_reduce_interval"]
        self.rephase_interval = options["_rephase_interval"]
        self.breath_interval = options["_breath_interval"]
        self.garbage_room = options["_garbage_room"]
