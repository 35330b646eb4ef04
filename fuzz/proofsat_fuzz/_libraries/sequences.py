"""Drawing a sequence of calls.

Most grow a chain of critical steps, some of whose first facts are assumptions. A query then denies
a fact under just the assumptions that force it, or misses that narrowly, so every assumption and
every member of a core counts. Nothing here needs to be exact, as each answer is judged anew.
"""

from collections.abc import Callable
from random import Random

from .._case import Call, Case, draw_formula, is_for_variety, origin
from .._generators.builder import Clauses, random_clause, signed
from .._generators.critical import Chain

_LENGTHS = {(2, 10): 56, (10, 40): 33, (40, 130): 8, (130, 500): 3}  # in moves, with weights


def draw_sequence(seed: int, index: int, max_size: int) -> Case:
    """A chain, or in every fourth case a formula that is dealt out between queries."""
    rng = Random(f"{seed}/{index}")
    (band,) = rng.choices(list(_LENGTHS), None if is_for_variety(index) else [*_LENGTHS.values()])
    moves = rng.randint(*band)
    if index % 4:
        family, calls = "chain", _SequenceGenerator(rng, max_size).write(moves)
    else:
        family, formula = draw_formula(rng, index // 4, max_size, index % 8 == 4)
        calls = _dealt_out(rng, formula, moves)
    if rng.random() < 0.3:
        calls.insert(rng.choice((0, len(calls) // 2)), Call("learn", [], [rng.choice((2, 100))]))
    return Case([], mode="sequences", origin=origin(seed, index, family), calls=calls)


def _dealt_out(rng: Random, formula: Clauses, moves: int) -> list[Call]:
    variables = sorted({abs(lit) for clause in formula for lit in clause} | {1})
    ends = sorted(round(len(formula) * rng.random() ** 0.3) for _ in range(min(moves // 3, 20)))
    calls = []
    for start, end in zip([0, *ends], [*ends, len(formula)], strict=True):
        assumed = random_clause(rng, variables, rng.choice((0, 1, 2, 4, 8)))
        calls += [Call("add", formula[start:end], []), Call("solve", [], assumed)]
    return [*calls, Call("solve", [], [])]


class _SequenceGenerator(Chain):
    def __init__(self, rng: Random, max_size: int) -> None:
        super().__init__(rng, min(rng.choice((8, 8, 30, 30, 300)), max_size))
        self._max_size = max_size
        self._calls: list[Call] = []
        self._assumed_share = rng.choice((0.1, 0.7, 1))
        self._odd_share = rng.choice((0, 0, 0.2))
        self._needs: dict[int, list[int]] = {}  # by fact: the assumptions that force it
        self._last: list[int] = []  # the assumptions of the last query

    def write(self, moves: int) -> list[Call]:
        rng = self.rng
        usual: dict[Callable[[], None], int] = {
            self._grow: 4, self._refute: 4, self._miss: 4, self._vary: 3, self._guess: 1,
            self._forbid: 1, self._settle: 1, self._start_afresh: 1,
        }  # fmt: skip
        weights = [weight * rng.choice((0, 1, 1, 3)) + 0.01 for weight in usual.values()]
        # PySAT's models list the unused variables too, so long sequences leave few.
        self.swarm = self.swarm._replace(gap=min(self.swarm.gap, 1000 // moves**2))
        self.extend()
        for move in rng.choices(list(usual), weights, k=moves):
            move()
        if rng.random() < 0.3:
            self._end_in_contradiction()
        self._refute()
        return self._calls

    def begin(self) -> int:
        """An assumption may be a variable that steps split on, long ago."""
        if self.rng.random() >= self._assumed_share:
            return super().begin()
        is_old = self.switches and self.rng.random() < self.swarm.old_share
        fact = self.switches.pop(0) if is_old else self.fresh()
        self._needs[fact] = [fact]
        self.facts.append(fact)
        return fact

    def force(self, causes: list[int]) -> int:
        fact = super().force(causes)
        self._needs[fact] = list({lit: None for cause in causes for lit in self._needs[cause]})
        return fact

    def _grow(self) -> None:
        if len(self.variables) < min(self._max_size, 150 + 2 * self.swarm.widest):
            self.extend()
        else:
            self._forbid()

    def _start_afresh(self) -> None:
        self.loose.clear()
        self._grow()

    def _goal(self) -> int:
        is_old = self.rng.random() < self.swarm.old_share
        return self.rng.choice(self.facts) if is_old else self.facts[-1]

    def _denial(self) -> list[int]:
        goal = self._goal()
        lits = list(self._needs[goal])
        lits.insert(self.rng.choice((0, len(lits), len(lits))), -goal)
        return lits

    def _refute(self) -> None:
        self._solve(self._denial())

    def _miss(self) -> None:
        self._solve(self._changed(self._denial()))

    def _vary(self) -> None:
        last, rng = self._last, self.rng
        self._solve(rng.choice((last, [], last[:-1], last[::-1], self._changed(last))))

    def _guess(self) -> None:
        lits = random_clause(self.rng, self.variables, self.rng.choice((1, 3, 10)))
        self._solve([*lits, self.fresh()] if self.rng.random() < 0.3 else lits)

    def _forbid(self) -> None:
        """A clause against the last query, which then comes again. Its guard is new."""
        if self._last:
            guard = self.fresh()
            self._solve([*self._last, guard])
            self._add([-lit for lit in self._last])
            self._solve(self._last)

    def _settle(self) -> None:
        """An assumption of the last query becomes a unit clause, or its negation does."""
        if self._last:
            lit = self.rng.choice(self._last)
            if self._needs.get(lit) == [lit]:
                self._add([lit if self.rng.random() < 0.8 else -lit])
                self._solve([other for other in self._last if other != lit])

    def _end_in_contradiction(self) -> None:
        for clause in [[lit] for lit in self._denial()] if self.rng.random() < 0.8 else [[]]:
            self._add(clause)
        self._solve([])
        if self.rng.random() < 0.5:
            self._grow()
        self._solve(self.rng.choice(([], [signed(self.rng, self._goal())])))

    def _changed(self, lits: list[int]) -> list[int]:
        """With one dropped or negated."""
        place = self.rng.choice((0, len(lits) - 1, self.rng.randint(0, len(lits))))
        flipped = [-lit for lit in lits[place : place + self.rng.randrange(2)]]
        return lits[:place] + flipped + lits[place + 1 :]

    def _add(self, clause: list[int]) -> None:
        self._calls.append(Call("add", [*self.take_clauses(), clause], []))

    def _solve(self, lits: list[int]) -> None:
        if clauses := self.take_clauses():
            self._calls.append(Call("add", clauses, []))
        self._last = lits
        if lits and self.rng.random() < self._odd_share:
            lits = [*lits, self.rng.choice((1, 1, -1)) * self.rng.choice(lits)]
        self._calls.append(Call("solve", [], lits))
