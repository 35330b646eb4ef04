"""The one table of engine options. Keywords, flags and docs/options.md all come from it.

A name that starts with `_` is private: tests and the fuzzer turn these down so that every
technique fires on tiny formulas, and they may change in any release.
"""

from collections.abc import Mapping
from operator import index
from typing import NamedTuple

from .._errors import OptionError


class Option(NamedTuple):
    name: str
    default: int  # a bool makes the option a switch
    help: str
    low: int = 0
    high: int = 2**31 - 1

    @property
    def is_switch(self) -> bool:
        return isinstance(self.default, bool)

    @property
    def is_public(self) -> bool:
        return not self.name.startswith("_")

    @property
    def shown_default(self) -> str:
        return ("on" if self.default else "off") if self.is_switch else str(self.default)

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")


_TABLE = (
    Option("seed", 0, "vary the search; the same seed gives the same run and proof"),
    Option("phase", True, "try true before false"),
    Option("stable", True, "use stable mode: VSIDS, target phases and Luby restarts"),
    Option("focused", True, "use focused mode: VSIDS or VMTF, and frequent restarts"),
    Option("rephase", True, "reset the phases now and then"),
    Option("lucky", True, "try the plainest assignments first"),
    Option("walk", True, "look for a model by local search too"),
    Option("shrink", True, "shrink learnt clauses towards one literal a level"),
    Option("bump_reasons", True, "also bump the variables behind a learnt clause"),
    Option("reuse_trail", True, "keep the decisions that a restart would make again"),
    Option("tiers", True, "set the glue limits of the tiers from observed use"),
    Option("eliminate", True, "eliminate variables by resolution"),
    Option("gates", True, "use gate definitions in elimination"),
    Option("subsume", True, "remove subsumed clauses and strengthen others"),
    Option("vivify", True, "shorten clauses by propagation"),
    Option("substitute", True, "replace equivalent literals"),
    Option("probe", True, "look for failed literals"),
    Option("transitive", True, "remove binary clauses that others imply"),
    Option("congruence", True, "merge gates that have equivalent inputs"),
    Option("sweep", True, "find equivalences by solving small parts of the formula"),
    Option("factor", True, "add variables that save clauses; off, the proof has no RAT steps"),
    Option("compact", True, "renumber the remaining variables, to use the cache better"),
    Option("chrono", True, "backtrack one level in place of a very long jump"),
    Option("otfs", True, "strengthen clauses on the fly, during conflict analysis"),
    Option("counting", True, "refute by adding up at-most-one constraints; needs factor"),
    Option("parity", True, "eliminate among XOR constraints; without factor, only for models"),
    Option("symmetry", True, "break symmetry; needs factor, and a DSR or LSR proof or none"),
    Option("_self_check", False, "check the invariants before each decision"),
    Option("_jump_interval", 100, "the most levels that a jump may cross with chrono on", low=1),
    Option("_probe_interval", 2000, "conflicts between the first probing rounds", low=1),
    Option("_eliminate_interval", 6000, "conflicts between the first elimination rounds", low=1),
    Option("_least_effort", 4_000_000, "the ticks that a round's shares are of, at least"),
    Option("_sweep_size", 128, "variables around one that is swept, at first", low=4, high=512),
    Option("_sweep_reward", 50_000, "further ticks for each find of sweeping"),
    Option("_factor_gain", 10, "a new variable must at first save more clauses than this"),
    Option("_walk_setup", 4, "ticks a clause that local search must have to be worth starting"),
    Option("_structure_wait", 40, "ticks of search for each tick of looking for structure"),
    Option("_gauss", True, "search with elimination too, where XORs meet other clauses"),
    Option("_climb_wait", 7, "ticks of search for each of a promising local search", low=1),
    Option("_clausal", True, "with counts or costs, use the main engine too"),
    Option("_cutting", True, "with counts or costs, use cutting planes"),
    Option("_branching", True, "with counts or costs, branch on a linear program"),
    Option("_local_search", True, "with counts or costs, use local search"),
    Option("_solo_milliseconds", 10_000, "how long one core tries before workers join it"),
    Option("_solo_interval", 10_000, "the same in conflicts", low=1),
    Option("_always_lead", False, "go on with that search beside an executor's workers too"),
    Option("_slice_interval", 1_000_000, "conflicts in a worker's task, at most", low=1),
    Option("_shared_literals", 4, "of lemmas that a worker takes in, for each conflict of another"),
    Option("_cube_interval", 4000, "conflicts before a cube is split again", low=1),
    Option("_cube_literals", 10, "of the formula, for each conflict of a small cube", low=1),
    Option("_whole_interval", 80_000, "conflicts on the whole formula before any cube is tried"),
    Option("_cube_trust", 12, "cubes may take so many times what the other searches have"),
    Option("_minimize_depth", 200, "how deep clause minimisation looks", high=200),
    Option("_mode_interval", 1000, "conflicts in the first focused phase", low=1),
    Option("_shallow_depth", 20, "focused mode decides by score if conflicts come sooner than so"),
    Option("_luby_interval", 1024, "conflicts in one unit of the Luby sequence", low=1),
    Option("_reduce_interval", 1000, "conflicts before the first reduction", low=1),
    Option("_rephase_interval", 1000, "conflicts before the first rephasing", low=1),
    Option("_garbage_room", 1 << 22, "words that elimination may always add before it collects"),
    Option("_breath_interval", 200_000, "ticks between looks at signals and the clock", low=1),
)
OPTIONS = {option.name: option for option in _TABLE}
PUBLIC_OPTIONS = [option for option in _TABLE if option.is_public]
_DEFAULTS = {option.name: option.default for option in _TABLE}


def resolve_options(given: Mapping[str, object]) -> dict[str, int]:
    """A value for every option: the given one, once checked, or else the default."""
    values = _DEFAULTS | {name: _checked(name, value) for name, value in given.items()}
    if not (values["stable"] or values["focused"]):
        raise OptionError("the options stable and focused cannot both be off")
    return values


def changed_options(values: Mapping[str, int]) -> dict[str, int]:
    return {name: value for name, value in values.items() if value != _DEFAULTS[name]}


def _checked(name: str, value: object) -> int:
    option = OPTIONS.get(name)
    if option is None:
        known = ", ".join(option.name for option in PUBLIC_OPTIONS)
        raise OptionError(f"there is no option {name!r}; the options are {known}")
    if option.is_switch:
        if value not in (False, True):
            raise OptionError(f"the option {name} takes True or False, not {value!r}")
        return bool(value)
    return whole_number(f"the option {name}", value, option.low, option.high)


def refuse_false_words(**switches: object) -> None:
    """A switch goes by its truth, and the string "false" is true."""
    for name, value in switches.items():
        if isinstance(value, str) and value.strip().lower() in ("false", "no", "off", "0"):
            raise OptionError(f"{name} takes True or False, not the string {value!r}")


def whole_number(what: str, value: object, low: int = 0, high: int | None = None) -> int:
    """`value` as an int within the bounds, or an error that names `what`."""
    if hasattr(value, "__index__") and not isinstance(value, bool):
        number = index(value)
        if low <= number and (high is None or number <= high):
            return number
    bounds = f"of at least {low}" if high is None else f"from {low} to {high}"
    raise OptionError(f"{what} takes a whole number {bounds}, not {value!r}")
