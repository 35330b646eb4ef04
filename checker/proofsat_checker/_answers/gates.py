"""Definitions. Each new variable is one function of earlier ones, so no assignment is ruled out.

Stored evidence relies on exactly these clauses, in this order and with this numbering.
"""

from array import array
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from itertools import combinations

from .._inference.sums import Row

_MOST_IN_PAIRS = 40
_WIDEST_COUNTER = 64  # nodes for each literal; beyond that, adders take fewer


class Gates:
    def __init__(self, last_var: int) -> None:
        self.last_var = last_var
        self.clauses = array("i")
        self._true = 0

    def new_var(self) -> int:
        self.last_var += 1
        return self.last_var

    def add(self, *clauses: Iterable[int]) -> None:
        for clause in clauses:
            self.clauses.extend([*clause, 0])  # in one step, so that Ctrl-C leaves no half

    def true(self) -> int:
        if not self._true:
            self.add([true := self.new_var()])
            self._true = true
        return self._true

    def conjunction(self, lits: Sequence[int]) -> int:
        if len(lits) == 1:
            return lits[0]
        out = self.new_var()
        self.add(*([-out, lit] for lit in lits), [out, *(-lit for lit in lits)])
        return out

    def difference(self, a: int, b: int) -> int:
        out = self.new_var()
        self.add([-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b])
        return out

    def majority(self, a: int, b: int, c: int) -> int:
        out = self.new_var()
        for x, y in ((a, b), (a, c), (b, c)):
            self.add([out, -x, -y], [-out, x, y])
        return out

    def clauses_of(self, row: Row) -> Iterable[Sequence[int]]:
        """The commonest counts need no definitions, which would also hide their symmetry."""
        lits = list(row.weights)
        if set(row.weights.values()) == {1} and row.bound == 1:
            return [lits]
        if set(row.weights.values()) == {1} and row.bound == len(lits) - 1 < _MOST_IN_PAIRS:
            return combinations(lits, 2)
        return [[self.threshold(row)]]

    def impose(self, row: Row) -> None:
        """Clauses that can hold just where the row does. A literal that is enough is in each."""
        if row.bound > 0:
            enough = [lit for lit, weight in row.weights.items() if weight >= row.bound]
            rest = {lit: weight for lit, weight in row.weights.items() if weight < row.bound}
            self.add(*([*each, *enough] for each in self.clauses_of(Row(rest, row.bound))))

    def threshold(self, row: Row) -> int:
        """The literal that is true if the row holds. Its weights are positive."""
        if row.bound <= 0:
            return self.true()
        terms = sorted(row.weights.items(), key=lambda term: -term[1])
        rest = sum(row.weights.values())
        if rest < row.bound:
            return -self.true()
        levels, room = [{row.bound}], _WIDEST_COUNTER * len(terms)
        for _, weight in terms:
            rest -= weight
            needs = (n for need in levels[-1] for n in (need, need - weight))
            levels.append({need for need in needs if 0 < need <= rest})
            if (room := room - len(levels[-1])) < 0:
                return self._by_adders(terms, row.bound)
        return self._by_counter(terms, levels)

    def _by_counter(self, terms: list[tuple[int, int]], levels: list[set[int]]) -> int:
        """A node is true if the terms from its level on give what it needs (Sinz, 2005).

        A need that the next level lacks is either met already, or out of reach.
        """
        true, below = self.true(), dict[int, int]()
        for (lit, weight), needs in reversed(list(zip(terms, levels, strict=False))):
            nodes = {}
            for need in sorted(needs):
                without = below.get(need, -true)
                with_it = true if need <= weight else below.get(need - weight, -true)
                out = nodes[need] = self.new_var()
                self.add([out, -without], [out, -lit, -with_it])
                self.add([-out, with_it], [-out, lit, without])
            below = nodes
        (root,) = below.values()
        return root

    def _by_adders(self, terms: list[tuple[int, int]], bound: int) -> int:
        """Add in binary (Warners, 1998), and compare with the bound from the lowest bit up."""
        columns: defaultdict[int, deque[int]] = defaultdict(deque)
        for lit, weight in terms:
            for place in range(weight.bit_length()):
                if weight >> place & 1:
                    columns[place].append(lit)
        true = enough = self.true()
        for place in range(sum(weight for _, weight in terms).bit_length()):
            bits = columns[place]
            while len(bits) > 1:
                a, b, c = bits.popleft(), bits.popleft(), bits.popleft() if bits else -true
                bits.append(self.difference(self.difference(a, b), c))
                columns[place + 1].append(self.majority(a, b, c))
            bit = bits[0] if bits else -true
            if bound >> place & 1:
                enough = self.conjunction([bit, enough])
            else:
                enough = -self.conjunction([-bit, -enough])
        return enough
