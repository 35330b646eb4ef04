"""From expressions to clauses and counts, and to linear rows that say the same.

Each part of an expression gets a literal that is equal to it (Tseitin, 1968). An assertion is then
clauses and counts over those literals, so it holds just when its expression does.

Stored evidence is about exactly these clauses and rows, in this order. So a change to them, here or
in `gates` or `groups`, needs a new version of its format, and this translation must stay for the
earlier ones. There are samples in tests/released.
"""

from array import array
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import repeat
from typing import NamedTuple

from .._answers.gates import Gates
from .._inference.sums import Row
from .expression import Expression, parts

# As conjunctions: the sign of the whole, and those of the first argument and of the others.
_JUNCTIONS = {
    "&": (1, 1, 1),
    "all_of": (1, 1, 1),
    "|": (-1, -1, -1),
    "any_of": (-1, -1, -1),
    "implies": (-1, 1, -1),
}
_SIDES = {"at_least": (1,), "at_most": (-1,), "exactly": (1, -1)}


class Piece(NamedTuple):
    clauses: bytes
    size: int  # in clauses
    rows: list[Row]  # which say all that it does
    counts: Sequence[Row] = ()  # those of the rows that the clauses leave unsaid


class Translation:
    def __init__(
        self, numbers: Mapping[Hashable, int], room: int = 0, encodes: bool = False
    ) -> None:
        """There is room for so many more variables, and the gates are numbered after those.

        If it `encodes`, counts become clauses too.
        """
        self._encodes = encodes
        self.last_named = len(numbers) + room
        self.gates = Gates(self.last_named)
        self._numbers = numbers
        self.has_counts = False
        self.meanings: dict[int, Row] = {}  # by literal of a count: what it says if it is true
        self._literals: dict[Expression, int] = {}
        self._plain: dict[Expression, int] = {}  # variables and their negations
        self._rows: list[Row] = []
        self._counts: list[Row] = []

    def take_definitions(self) -> Piece:
        """Those made since the last call."""
        clauses, rows, counts = self.gates.clauses, self._rows, self._counts
        self.gates.clauses, self._rows, self._counts = array("i"), [], []
        return Piece(clauses.tobytes(), clauses.count(0), rows, counts)

    def literal(self, expression: Expression) -> int:
        if expression not in self._literals:
            for part in parts([expression], self._literals):
                self._literals[part] = self._define(part)
        return self._literals[expression]

    def assertion(self, expression: Expression) -> Piece:
        """A conjunction is split up, and a disjunction becomes one clause."""
        clauses, rows, counts = array("i"), [], []
        for sign, conjunct in _conjuncts(1, expression):
            if sign > 0 and conjunct._op in _SIDES:
                for row in self._sides(conjunct):
                    if self._encodes or (row.bound == 1 and set(row.weights.values()) == {1}):
                        for each in self.gates.clauses_of(row):
                            clauses.extend([*each, 0])
                    else:
                        counts.append(row)
                    rows.append(row)
            else:
                lits = self._disjuncts(sign, conjunct)
                clauses.extend([*lits, 0])
                is_demand = all(lit > 0 for lit in lits)
                rows.append(Row(dict.fromkeys(lits, 1), 1, 1 if is_demand else None))
        return Piece(clauses.tobytes(), clauses.count(0), rows, counts)

    def _disjuncts(self, sign: int, e: Expression) -> list[int]:
        """Most are a clause as they stand, which is worth a short cut."""
        if e._op == "any_of" and sign > 0 and all(map(self._plain.__contains__, e._args)):
            return list(dict.fromkeys(map(self._plain.__getitem__, e._args)))
        return [-s * self.literal(part) for s, part in _conjuncts(-sign, e)]

    def _define(self, e: Expression) -> int:
        if e._op == "var":
            number = self._plain[e] = self._numbers[e._name]
            self._plain[~e] = -number
            return number
        if e._op == "~":
            return -self._literals[e._args[0]]
        if e._op in _SIDES:
            return self._conjunction([self._threshold(row, e._number) for row in self._sides(e)])
        if e._op in _JUNCTIONS:
            sign, signed_args = _as_conjunction(e)
            return sign * self._conjunction([s * self._literals[arg] for s, arg in signed_args])
        a, b = map(self._literals.__getitem__, e._args)
        out = self.gates.difference(a, b)
        self._note([-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b])
        return out if e._op == "^" else -out

    def _conjunction(self, lits: list[int]) -> int:
        out = self.gates.conjunction(lits)
        if len(lits) != 1:
            self._note(*([-out, lit] for lit in lits), [out, *(-lit for lit in lits)])
        return out

    def _threshold(self, row: Row, k: int) -> int:
        out = self.gates.threshold(row) if self._encodes else self.gates.new_var()
        opposite = {-lit: weight for lit, weight in row.weights.items()}
        too_few = Row(opposite, sum(opposite.values()) - row.bound + 1)
        self._rows += [row.unless(-out), too_few.unless(out)]
        self._counts += [] if self._encodes else self._rows[-2:]
        self.meanings[out] = row
        self.meanings[-out] = too_few._replace(demand=k + 1 if row.demand is None else None)
        return out

    def _sides(self, count: Expression) -> Iterator[Row]:
        """A negative weight is a positive one on the negated literal, with a higher bound."""
        self.has_counts = True
        for sign in _SIDES[count._op]:
            signed: dict[int, int] = {}
            for arg, weight in zip(count._args, count._weights or repeat(1), strict=False):
                lit = self.literal(arg)
                signed[lit] = signed.get(lit, 0) + sign * weight
            weights: dict[int, int] = {}
            bound = sign * count._number
            for lit, weight in signed.items():
                if weight:
                    true = lit if weight > 0 else -lit
                    weights[true] = weights.get(true, 0) + abs(weight)
                    bound -= min(weight, 0)
            yield Row(weights, bound, count._number if sign > 0 else None)

    def _note(self, *clauses: Iterable[int]) -> None:
        self._rows += [Row(dict.fromkeys(clause, 1), 1) for clause in clauses]


def _as_conjunction(e: Expression) -> tuple[int, list[tuple[int, Expression]]]:
    whole, first, others = _JUNCTIONS[e._op]
    return whole, [(others if place else first, arg) for place, arg in enumerate(e._args)]


def _conjuncts(sign: int, expression: Expression) -> Iterator[tuple[int, Expression]]:
    """Signed parts, none a conjunction, that all hold just when the signed expression does."""
    waiting, seen = [(sign, expression)], set()
    while waiting:
        sign, e = signed = waiting.pop()
        if signed not in seen:
            seen.add(signed)
            if e._op == "~":
                waiting.append((-sign, e._args[0]))
            elif e._op in _JUNCTIONS and _JUNCTIONS[e._op][0] == sign:
                waiting += reversed(_as_conjunction(e)[1])
            else:
                yield signed
