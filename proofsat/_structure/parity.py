"""Gaussian elimination on the XOR constraints (as in Soos and Bryant, 2023).

A contradiction refutes the formula. Otherwise the reduced system shows units, equivalences and
short XORs to the search, and gauss.py may search on it.
"""

from collections import defaultdict
from collections.abc import Generator, Iterator, Mapping, Sequence

from proofsat_checker._interface import unpacked

from .._engine import Equations
from .constraints import Constraint
from .elimination import Equation, System
from .gauss import NEARLY_ALL, TANGLED, search_with_elimination
from .looking import LARGEST_PROOF, Finding, Look, LookContext, Sideline
from .plan import plan_sum

_MOST_EQUATIONS, _MOST_TERMS = 20_000, 200_000
_MOST_BITS, _MOST_BITS_ALONE = 2**26, 2**30  # of the dense matrices; with few other clauses
_MOST_AS_ONE = 2_000  # equations, of which the search needs one system
_SHORT, _LONG = 3, 8  # terms
_MOST_PREMISES = 10_000
_TICKS_A_SUM = 2_000  # to plan and prove it


def look_for_parity(
    context: LookContext, options: Mapping[str, int], haste: int, may_refute: bool, may_derive: bool
) -> Look:
    """The elimination is charged at one part in `haste` of its cost."""
    yield context.literals // haste
    found = Equations(context.extractor, 0)
    if (systems := (yield from _eliminate(context, found, haste, may_refute))) is None:
        return
    if options["_gauss"]:
        search = search_with_elimination(context, options, found, systems, may_refute)
        if (
            search is None and found.overlap(_LONG) >= TANGLED
        ):  # as hashes of a circuit's inputs are
            yield context.literals // haste
            long = Equations(context.extractor, _LONG)
            if (of_long := (yield from _eliminate(context, long, haste, may_refute))) is None:
                return
            search = search_with_elimination(context, options, long, of_long, may_refute)
        if search is not None:
            yield Sideline(search)
    if systems and may_refute and may_derive:
        yield from _derive_short_sums(context, found, systems)


def _eliminate(
    context: LookContext, found: Equations, haste: int, may_refute: bool
) -> Generator[int | Finding, None, list[System] | None]:
    """Returns the systems that were small enough, or None after a contradiction."""
    count, terms, knotted = found.sizes()
    if not knotted or count > _MOST_EQUATIONS or terms > _MOST_TERMS:
        return []
    yield (100 * count + 30 * terms) // haste
    equations = [Equation(*found.equation(number)) for number in range(count)]
    shared, remaining = set(unpacked(found.shared_variables())), set(unpacked(context.remaining()))

    def rank(var: int) -> int:
        return 2 * (var not in shared) + (var not in remaining)

    is_alone = knotted >= NEARLY_ALL * context.extractor.clause_count()
    systems, room = [], _MOST_BITS_ALONE if is_alone else _MOST_BITS
    for numbers in [range(count)] if is_alone or count <= _MOST_AS_ONE else _components(equations):
        if (system := System(equations, numbers, rank)).bits <= room:
            room -= system.bits
            systems.append(system)
            if clash := (yield from system.eliminate(haste)):
                premises = _premises(found, clash) if may_refute else []
                if premises and (plan := plan_sum(premises, LARGEST_PROOF, context.poll)):
                    yield Finding("parity", [plan])
                return None
    return systems


def _derive_short_sums(context: LookContext, found: Equations, systems: list[System]) -> Look:
    """The cheapest first, from up to twice as many XORs as there are."""
    count, terms, _ = found.sizes()
    yield 20 * terms
    parts, remaining = list(map(found.part_count, range(count))), set(unpacked(context.remaining()))
    short = [each for system in systems for each in system.short_sums(_SHORT, remaining)]
    plans, allowance = [], min(2 * sum(parts), _MOST_PREMISES)
    for size, origins in sorted((sum(map(parts.__getitem__, each)), each) for each in short):
        if size > 1 and (allowance := allowance - size) >= 0:
            yield _TICKS_A_SUM * size
            plans.append(plan_sum(_premises(found, origins), LARGEST_PROOF, context.poll))
    if plans:
        yield Finding("parity", list(filter(None, plans)))


def _premises(found: Equations, numbers: list[int]) -> list[Constraint]:
    return [Constraint.odd(xor) for number in numbers for xor in found.parts(number)]


def _components(equations: Sequence[Equation]) -> Iterator[list[int]]:
    holders = defaultdict(list)
    for number, equation in enumerate(equations):
        for var in equation.variables:
            holders[var].append(number)
    seen = set()
    for start in range(len(equations)):
        queue, numbers = [start], []
        for number in queue:
            if number not in seen:
                seen.add(number)
                numbers.append(number)
                for var in equations[number].variables:
                    queue += holders.pop(var, ())
        if numbers:
            yield numbers
