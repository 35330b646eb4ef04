"""Gaussian elimination on the XOR constraints (as in Soos and Bryant, 2023).

A contradiction refutes the formula. Otherwise the reduced system shows units, equivalences and
short XORs, and gives a solution as phases.
"""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterator

from proofsat_checker._interface import unpacked

from .constraints import Constraint
from .looking import LARGEST_PROOF, Finding, Look, LookContext
from .plan import plan_sum

_MOST_ROWS = 20_000  # in one system, whose matrix is dense
_SHORT = 3
_TICKS_A_SUM = 2_000  # to plan and prove it


def look_for_parity(context: LookContext, may_refute: bool, may_derive: bool) -> Look:
    yield context.literals
    xors = context.extractor.xors()
    if all(len(xor) < 3 for xor in xors):
        return
    yield 60 * sum(map(len, xors))
    remaining = set(unpacked(context.remaining()))
    short: list[list[Constraint]] = []
    phases: list[int] = []
    for rows in _components(list(map(Constraint.odd, xors))):
        if len(rows) <= _MOST_ROWS:
            system = _System(rows, remaining)
            if clash := (yield from system.eliminate()):
                if may_refute and (plan := plan_sum(clash, LARGEST_PROOF, context.poll)):
                    yield Finding("parity", [plan])
                return
            short += system.short_sums() if may_refute and may_derive else ()
            phases += system.solution()
    plans, allowance = [], 2 * len(xors)
    for premises in sorted(short, key=len):
        if (allowance := allowance - len(premises)) < 0:
            break
        yield _TICKS_A_SUM * len(premises)
        plans.append(plan_sum(premises, LARGEST_PROOF, context.poll))
    is_mostly_parity = sum(2 ** len(xor) for xor in xors) >= context.extractor.clause_count()
    if plans or is_mostly_parity:
        yield Finding(
            "parity", list(filter(None, plans)), tuple(phases if is_mostly_parity else ())
        )


def _components(rows: list[Constraint]) -> Iterator[list[Constraint]]:
    holders = defaultdict(list)
    for number, row in enumerate(rows):
        for var in row.coefficients:
            holders[var].append(number)
    for start in range(len(rows)):
        queue, found = [start], {}
        for number in queue:
            for var in rows[number].coefficients:
                if var in holders:
                    found[number] = rows[number]
                    queue += holders.pop(var)
        if len(queue) > 1:
            yield [rows[number] for number in dict.fromkeys(queue)]


class _System:
    """A row is one integer. From the top: its variables, its parity, and what it is the sum of.

    The variables that the search has lost come first, then the rarer ones, so these go first.
    """

    def __init__(self, rows: list[Constraint], remaining: set[int]) -> None:
        self._rows = rows
        self._remaining = remaining
        counts = Counter(var for row in rows for var in row.coefficients)
        self._variables = sorted(counts, key=lambda var: (var not in remaining, -counts[var]))
        self._shift = len(rows) + 1
        self._pivots: dict[int, int] = {}  # by the place of its first variable

    def eliminate(self) -> Generator[int, None, list[Constraint]]:
        """Returns the premises of a contradiction, if there is one."""
        places = {var: self._shift + i for i, var in enumerate(self._variables)}
        pivots, ticks = self._pivots, 5 + (self._shift + len(places)) // 1000
        for number, given in enumerate(self._rows):
            row = sum(1 << places[var] for var in given.coefficients)
            row, sums = row | given.bound << len(self._rows) | 1 << number, 8
            while (top := row.bit_length() - 1) in pivots:
                row ^= pivots[top]
                sums += 1
            if top == len(self._rows):
                return self._premises(row)
            if top > len(self._rows):
                pivots[top] = row
            yield ticks * sums
        done = 0
        for top in sorted(pivots):
            others = _ones(pivots[top] & done)
            for other in others:
                pivots[top] ^= pivots[other]
            done |= 1 << top
            yield 3 * ticks * (len(others) + 4)
        return []

    def short_sums(self) -> Iterator[list[Constraint]]:
        """The premises of each that is new to the search. Equal rests make pivots equivalent."""
        first_with: dict[int, int] = {}
        for top, row in self._pivots.items():
            if self._variables[top - self._shift] in self._remaining:
                twin = first_with.setdefault((row ^ 1 << top) >> self._shift, row)
                variables = (row >> self._shift).bit_count()
                if twin != row and variables > 2:
                    yield self._premises(row ^ twin)
                elif variables <= _SHORT and len(premises := self._premises(row)) > 1:
                    yield premises

    def solution(self) -> list[int]:
        parity = 1 << len(self._rows)
        return [
            var if self._pivots.get(place, 0) & parity else -var
            for place, var in enumerate(self._variables, self._shift)
        ]

    def _premises(self, row: int) -> list[Constraint]:
        return [self._rows[number] for number in _ones(row & (1 << len(self._rows)) - 1)]


def _ones(bits: int) -> list[int]:
    places = []
    while bits:
        places.append(top := bits.bit_length() - 1)
        bits ^= 1 << top
    return places
