"""One test case, and how a campaign's cases follow from its seed."""

from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from proofsat._arguments.options import OPTIONS

from ._generators import FAMILIES, SYMMETRIC, generate
from ._generators.builder import Clauses

# Bands of sizes with their weights: most faults show on tiny formulas, which are also the quickest.
_SIZES = {(3, 12): 660, (12, 26): 300, (26, 70): 37, (70, 200): 5}
_SIZES_FOR_VARIETY = (10, 6, 3, 1)
_LARGEST_SELF_CHECKED = 400  # clauses
_SMALLEST_LONG_SEARCH = 120  # clauses
_FAMILY_WEIGHTS = dict.fromkeys(sorted(FAMILIES), 3) | {"seating": 1, "board": 1, "weighted": 1}
_FAMILY_WEIGHTS |= {"orbits": 10, "k-sat": 4, "tseitin": 4, "xor-system": 4, "hashed": 4}
_CASES_FOR_VARIETY = 100  # the first ones
_LARGEST_CRITICAL = 1000  # variables
_SR_FORMATS = (None, "dsr", "dsr-binary", "lsr", "lsr-binary")  # these allow symmetry breaking
_SEED_BITS = 32  # those above them choose one of these formats
_FOR_SYMMETRY = {"symmetry": True, "factor": True, "lucky": False, "_structure_wait": 0}
_FOR_GAUSS = _FOR_SYMMETRY | {"symmetry": False, "parity": True, "_gauss": True, "eliminate": True}
_FOR_GAUSS |= {"_eliminate_interval": 2, "_breath_interval": 50}
_OFTEN_OFF = {"lucky": 0.7, "counting": 0.5, "_gauss": 0.5}  # on, they leave the search too little
_OFTEN_CHANGED = _OFTEN_OFF | {"_always_lead": 0.5}


class Call(NamedTuple):
    """One step of an incremental case, or of a sequence for a library."""

    name: str
    clauses: Clauses  # or, in the first, the literals that the call takes
    picks: list[int]  # activation literals, by position; for a library, the call's numbers


@dataclass(frozen=True)
class Case:
    clauses: Clauses
    seed: int = 0  # for every further choice, such as how a proof is mutated
    options: dict[str, int] = field(default_factory=dict)  # of proofsat's engine
    mode: str = "formulas"
    origin: str = ""  # where it came from, in words
    calls: list[Call] = field(default_factory=list)  # these take the place of `clauses`
    words: list[str] = field(default_factory=list)  # added to an outside solver's command

    @property
    def proof_format(self) -> str | None:
        """What proofsat is asked to write, if anything."""
        if choice := self.seed >> _SEED_BITS:
            return _SR_FORMATS[choice % len(_SR_FORMATS)]
        return "drat-binary" if self.seed % 4 == 3 else "drat"

    @property
    def clause_count(self) -> int:
        return len(self.clauses) + sum(len(call.clauses) for call in self.calls)


def is_for_variety(index: int) -> bool:
    return index < _CASES_FOR_VARIETY


def draw_formula(rng: Random, index: int, max_size: int, is_critical: bool) -> tuple[str, Clauses]:
    """And its family. The first cases take the families in turn, and more of the large sizes."""
    families = list(_FAMILY_WEIGHTS)
    if is_critical:
        size = int(4 * (_LARGEST_CRITICAL / 4) ** (rng.random() ** (2 - is_for_variety(index))))
        return "critical", generate("critical", rng, min(size, max_size))
    if is_for_variety(index):
        family = families[index // 2 % len(families)]
    else:
        (family,) = rng.choices(families, list(_FAMILY_WEIGHTS.values()))
    is_often_large = is_for_variety(index) or family == "k-sat"  # which alone needs a long search
    weights = _SIZES_FOR_VARIETY if is_often_large else list(_SIZES.values())
    (band,) = rng.choices(list(_SIZES), weights)
    return family, generate(family, rng, min(rng.randint(*band), max_size))


def draw_case(seed: int, index: int, mode: str, max_size: int, is_outside: bool = False) -> Case:
    """A case depends on these arguments alone, not on which worker draws it or when.

    proofsat checks each of its own steps, but an outside solver shows a fault only in its answers.
    So every other case for one of those has critical clauses.
    """
    rng = Random(f"{seed}/{index}")
    family, clauses = draw_formula(rng, index, max_size, is_outside and index % 2 == 1)
    if is_outside:
        return Case(clauses, rng.getrandbits(_SEED_BITS), origin=origin(seed, index, family))
    options = _draw_options(rng, len(clauses))
    case_seed = rng.getrandbits(_SEED_BITS)
    if rng.random() < (0.9 if family in SYMMETRIC else 0.3):
        case_seed |= rng.randint(1, len(_SR_FORMATS)) << _SEED_BITS
        if rng.random() < 0.8:
            options |= _FOR_SYMMETRY
    if family == "hashed" and rng.random() < 0.8:
        options |= _FOR_GAUSS
    return Case(clauses, case_seed, options, mode, origin(seed, index, family))


def origin(seed: int, index: int, family: str) -> str:
    return f"seed {seed}, case {index}, {family}"


def _draw_options(rng: Random, clause_count: int) -> dict[str, int]:
    """Mostly limits so low that every technique fires, with a few techniques off."""
    if rng.random() < 0.1:
        return {}
    options: dict[str, int] = {}
    small = clause_count <= _LARGEST_SELF_CHECKED
    for name, option in OPTIONS.items():
        luck = rng.random()
        if name == "_self_check":
            options[name] = small and luck < 0.5
        elif option.is_switch:
            if luck < _OFTEN_CHANGED.get(name, 0.25):
                options[name] = not option.default
        elif name == "_breath_interval":
            if luck < 0.05:
                options[name] = 50
        elif name == "_structure_wait":  # only a long search can afford a look that must wait
            if luck < 0.85:
                options[name] = int(luck < (0.1 if clause_count < _SMALLEST_LONG_SEARCH else 0.6))
        elif name == "_shallow_depth":
            options[name] = rng.choice((0, 1, 2, 4, 20))
        elif name in ("_factor_gain", "_walk_setup", "_garbage_room"):
            options[name] = 0
        elif luck < (0.85 if name.endswith("_interval") else 0.15):
            options[name] = option.low + int(luck * luck * (5 if small else 100))
    if options.get("_structure_wait"):
        options["_breath_interval"] = 50
    if options.get("stable") is options.get("focused") is False:
        del options["stable"]
    return options
