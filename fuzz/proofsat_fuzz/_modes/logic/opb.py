"""Writes an OPB or WBO file in any spelling, and works out what it means at each point."""

import operator
from collections.abc import Sequence
from random import Random

from ..._generators.builder import Clauses
from .terms import EVERYWHERE, POINTS, VARIABLES, WEIGHTS

_RELATIONS = {
    **dict.fromkeys([">=", "≥"], operator.ge),
    **dict.fromkeys(["<=", "≤"], operator.le),
    **dict.fromkeys(["=", "=="], operator.eq),
    **dict.fromkeys(["!=", "≠"], operator.ne),
    ">": operator.gt,
    "<": operator.lt,
}
_COSTS = (0, 1, 1, 2, 5, 2**65)
_OTHER_NAMES = ("v7", "x0", "cost", "_p.q", "y[1,-2]", "min_x")
_GAPS = (" ", " ", " ", " ", "  ", "\t", "\n", "\n* +1 x1 >= 9 ;\n ")
_ENDS = (" ;\n", " ;\n", ";\n", ";", " ; * a remark; +1 x1 = 1 ;\n", ";\n\n")


class Written:
    """Each clause, over the variables from 1, seeds a constraint. Tables are as in `terms`."""

    def __init__(self, rng: Random, is_weighted: bool, clauses: Clauses) -> None:
        self._rng = rng
        is_standard = rng.random() < 0.7
        self.names = [f"x{n + 1}" if is_standard else _OTHER_NAMES[n] for n in range(VARIABLES)]
        self.required = EVERYWHERE
        self.rules: list[int] = []  # their tables
        self.costs: list[int] = []
        self.lines: list[int] = []
        self.goal: tuple[str, list[int]] | None = None  # its call, and its value at each point
        has_header = rng.random() < 0.7 or [] in clauses[:1]  # `< 1;` alone might be anything
        if not (has_header and is_standard):  # nothing else would tell of every variable
            clauses = [*clauses, [*range(1, VARIABLES + 1)]]
        self.text = f"* #variable= {VARIABLES} #constraint= {len(clauses)}\n" * has_header
        top = rng.choice((None, None, 0, 1, 3, 7, 2**65 + 1)) if is_weighted else None
        if is_weighted:
            self._state("soft:" + ("" if top is None else f" {top}"))
        elif rng.random() < 0.7:
            self._state_goal()
        for clause in clauses:
            self._state_constraint(clause, is_weighted)
        self.top, self.hard = top, self.required
        if top is not None:
            self.required &= sum(1 << point for point in POINTS if self.cost_at(point) < top)
        if not has_header and self.text.find(";") > 200:  # too far to tell the format by
            self.text, self.lines = f"*\n{self.text}", [line + 1 for line in self.lines]
        self.text = self.text.replace("\n", rng.choice(("\n", "\n", "\r\n", "\r")))

    def cost_at(self, point: int) -> int:
        priced = zip(self.rules, self.costs, strict=True)
        return sum(cost for table, cost in priced if not table >> point & 1)

    def _state(self, statement: str) -> None:
        self.text += statement + self._rng.choice(_ENDS)

    def _state_goal(self) -> None:
        rng = self._rng
        text, totals = self._sum([self._literal() for _ in range(rng.randint(0, 6))])
        word, constant = rng.choice(("min", "max")), rng.choice((0, 0, 0, -4, 7))
        self.goal = f"{word}imize", [total + constant for total in totals]
        self._state(f"{word}:{rng.choice(('', ' '))}{text}" + f" {constant:+}" * bool(constant))

    def _state_constraint(self, clause: Sequence[int], is_weighted: bool) -> None:
        rng = self._rng
        text, totals = self._sum(clause)
        relation = rng.choice([">=", "<=", *_RELATIONS])
        bound = rng.choice(totals) + rng.choice((-1, 0, 0, 0, 1))
        table = sum(_RELATIONS[relation](total, bound) << p for p, total in enumerate(totals))
        cost = rng.choice((None, None, *_COSTS)) if is_weighted else 1
        if cost is None:
            self.required &= table
        else:
            self.rules.append(table)
            self.costs.append(cost)
            self.lines.append(self.text.count("\n") + 1)
        start = f"[{cost}]{rng.choice(('', ' '))}" if is_weighted and cost is not None else ""
        gap = rng.choice(("", " "))
        self._state(f"{start}{text}{gap}{relation}{gap}{self._number(bound)}")

    def _sum(self, literals: Sequence[int]) -> tuple[str, list[int]]:
        rng, terms, totals = self._rng, "", [0] * len(POINTS)
        pool = rng.choice(WEIGHTS) or (1,)
        for first in literals:
            product = [first, *(self._literal() for _ in range(rng.choice((0, 0, 0, 1, 2))))]
            weight = rng.choice(pool)
            for point in POINTS:
                totals[point] += weight * all(point >> abs(x) - 1 & 1 == (x > 0) for x in product)
            words = ["~" * (lit < 0) + self.names[abs(lit) - 1] for lit in product]
            joint = rng.choice((" ", " ", " ", "*", " * ", *[""] * (words[0][0] in "~x")))
            terms += rng.choice(_GAPS) * bool(terms) + self._number(weight) + joint
            terms += rng.choice((" ", " ", "*")).join(words)
        return terms, totals

    def _literal(self) -> int:
        return self._rng.choice((1, -1)) * self._rng.randint(1, VARIABLES)

    def _number(self, number: int) -> str:
        spaced = f"{'-' if number < 0 else '+'} {abs(number)}"
        return self._rng.choice((f"{number:+}", f"{number:+}", f"{number}", spaced))
