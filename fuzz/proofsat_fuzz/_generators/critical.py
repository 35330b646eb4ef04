"""Formulas in which an odd clause decides the answer.

A fault in a clause shows only if the answer rests on that clause. So these formulas are chains of
*steps*, each of which forces a new literal from earlier ones. Without one of its literals a step
contradicts the chain, and without one of its clauses the chain's end is no longer forced. Each
formula has a few oddities and lacks the others (Groce et al., "Swarm Testing", 2012).
"""

from itertools import combinations
from random import Random
from typing import NamedTuple

from .builder import Clauses, signed

_RECENT = 12  # facts


class Swarm(NamedTuple):
    """The oddities of one case. A share is of its steps, or of its clauses."""

    widest: int  # causes in a step
    most_cases: int  # that a step splits into
    pigeon_share: float
    repeated_literal_share: float
    repeated_clause_share: float
    tautology_share: float
    old_share: float  # of causes that come from anywhere in the past
    gap: int  # the most unused variables between two others
    place: int | None  # of the forced literal: 0 first, -1 last, None anywhere
    order: int  # of the clauses: 1 causes first, -1 causes last, 0 shuffled


def draw_swarm(rng: Random, size: int) -> Swarm:
    def share(often: float = 0.3) -> float:
        return rng.choice((0.05, 0.3)) if rng.random() < often else 0

    return Swarm(
        widest=min(rng.choice((2, 4, 8, 12, 24, 70, 300)), size),
        most_cases=rng.choice((1, 1, 2, 4, 12)),
        pigeon_share=share(0.1),
        repeated_literal_share=share(),
        repeated_clause_share=share(),
        tautology_share=share(),
        old_share=share(0.6),
        gap=rng.choice((0, 0, 0, 0, 3, min(3000 // size, 100))),
        place=rng.choice((0, -1, None)),
        order=rng.choice((1, -1, 0)),
    )


class Chain:
    def __init__(self, rng: Random, size: int) -> None:
        self.rng = rng
        self.swarm = draw_swarm(rng, size)
        self.variables: list[int] = []
        self.facts: list[int] = []  # the forced literals, in order
        self.loose: list[int] = []  # those that no step rests on yet
        self.switches: list[int] = []  # variables that steps split on, and that nothing forces
        self._clauses: Clauses = []

    def fresh(self) -> int:
        last = self.variables[-1] if self.variables else 0
        self.variables.append(last + 1 + int(self.rng.random() * (self.swarm.gap + 1)))
        return signed(self.rng, self.variables[-1])

    def extend(self) -> None:
        """One more step, which rests on all loose facts that it has room for."""
        rng, swarm = self.rng, self.swarm
        width = rng.randint(1, swarm.widest if rng.random() < 0.5 else min(swarm.widest, 3))
        causes = dict.fromkeys(self.loose[:width])
        del self.loose[:width]
        for _ in range(width - len(causes)):
            is_old = self.facts and rng.random() < swarm.old_share
            causes[rng.choice(self.facts) if is_old else self.begin()] = None
        self.loose.append(self.force(list(causes)))

    def begin(self) -> int:
        """A new fact that needs one earlier fact at most."""
        is_linked = self.facts and self.rng.random() < 0.3
        return self.force([self.rng.choice(self.facts[-_RECENT:])] if is_linked else [])

    def force(self, causes: list[int]) -> int:
        fact = self.fresh()
        self.add_step([-cause for cause in causes], [fact])
        self.facts.append(fact)
        return fact

    def add_step(self, false: list[int], forced: list[int]) -> None:
        """Clauses that together say: one of these literals holds."""
        rng, swarm = self.rng, self.swarm
        cases = self._pigeons() if rng.random() < swarm.pigeon_share else self._cases()
        in_all = len(cases) * len(false) < 40
        for case in cases:
            self._add_oddly(case + (false if in_all or case is cases[0] else []), forced)
        if rng.random() < swarm.tautology_share:
            either = self._switch([])
            self._add_oddly([*false, either], [-either])

    def take_clauses(self) -> Clauses:
        clauses, self._clauses = self._clauses, []
        if self.swarm.order == 0:
            self.rng.shuffle(clauses)
        return clauses[:: self.swarm.order or 1]

    def _cases(self) -> Clauses:
        """The leaves of a decision tree, which cannot all hold and of which none can be spared."""
        cases: Clauses = [[]]
        for _ in range(int(self.rng.random() ** 2 * self.swarm.most_cases + 0.5)):
            case = self.rng.choice(cases)
            switch = self._switch(case)
            cases.append([*case, -switch])
            case.append(switch)
        return cases

    def _switch(self, taken: list[int]) -> int:
        if self.switches:
            switch = self.rng.choice(self.switches)
            if switch not in taken and -switch not in taken and self.rng.random() < 0.95:
                return switch
        self.switches.append(self.fresh())
        return self.switches[-1]

    def _pigeons(self) -> Clauses:
        holes = range(self.rng.randint(2, 3))
        seats = [[self.fresh() for _ in holes] for _ in range(len(holes) + 1)]
        return seats + [[-a[hole], -b[hole]] for a, b in combinations(seats, 2) for hole in holes]

    def _add_oddly(self, clause: list[int], forced: list[int]) -> None:
        rng, swarm = self.rng, self.swarm
        if swarm.place is None:
            clause += forced
            rng.shuffle(clause)
        else:
            clause = forced + clause if swarm.place == 0 else clause + forced
        while clause and rng.random() < swarm.repeated_literal_share:
            repeated = rng.choice((clause[0], clause[-1], rng.choice(clause)))
            clause.insert(rng.choice((0, len(clause), rng.randrange(len(clause)))), repeated)
        self._clauses.append(clause)
        while rng.random() < swarm.repeated_clause_share:
            self._clauses.append(rng.choice((list(clause), rng.sample(clause, len(clause)))))


def critical(rng: Random, size: int) -> Clauses:
    """Nearly half of the chains end by denying what they force, and a few have an empty clause."""
    chain = Chain(rng, size)
    while len(chain.variables) < size:
        chain.extend()
    ending = rng.random()
    if ending < 0.45:
        chain.add_step([-fact for fact in chain.loose], [])
    clauses = chain.take_clauses()
    if ending > 0.95:
        clauses.insert(rng.choice((len(clauses), rng.randrange(len(clauses)))), [])
    return clauses
