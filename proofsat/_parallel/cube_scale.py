"""How small the cubes are.

Where a search learns no short lemmas, as on random formulas, small cubes do best. Each keeps few
lemmas, so it propagates faster, and together they need fewer conflicts than one search does. On a
formula with structure they can take many times as many. And each split and each reduction goes over
all clauses, so only a small formula can afford them.
"""

from collections.abc import Mapping

from proofsat_checker._interface import unpacked

from .._engine import Engine, split_records

_LEAST_SCALE = 1 / 8
_SHORT_LEMMAS = 10  # units and binary ones; so many are no accident
_BEST_LITERALS = 1000  # of the lemmas that are looked at


def cube_scale(first: Engine, literals: int, options: Mapping[str, int]) -> float:
    """The share of its usual conflicts that a cube gets, judged by what the first search learnt."""
    scale = max(literals / options["_cube_literals"] / options["_cube_interval"], _LEAST_SCALE)
    return scale if scale < 1 and _count_short_lemmas(first) < _SHORT_LEMMAS else 1.0


def _count_short_lemmas(engine: Engine) -> int:
    _, clauses, _ = split_records(engine.export_lemmas(0, engine.last_variable(), _BEST_LITERALS))
    ends = [place for place, lit in enumerate(unpacked(clauses)) if lit == 0]
    return sum(end - before <= 3 for before, end in zip([-1, *ends], ends, strict=False))
