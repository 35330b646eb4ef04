"""The lies, by topic. Each takes what the real engine said, and returns what is said in its place.

All are well formed as far as Python's types go. Some are true, but not in the promised form.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple, TypeAlias, TypeVar

from ..._generators.builder import Clauses, signed

_Item = TypeVar("_Item")
_FAR_STRANGERS = (40, 300, 2000)  # no larger, as a model that keeps one may be filled up to it


class Step(NamedTuple):
    id: int  # negated in a deletion
    lits: list[int]
    hints: list[int]


class Cited(NamedTuple):
    id: int
    lits: list[int]


@dataclass
class Memory:
    """What one engine was told and has said, of which it makes plausible lies."""

    rng: Random
    inputs: Clauses = field(default_factory=list)
    clauses: list[Cited] = field(default_factory=list)  # with the lemmas, deleted or not
    assumed: list[int] = field(default_factory=list)
    max_var: int = 1

    def literal(self) -> int:
        return signed(self.rng, self.rng.randint(1, self.max_var))

    def clause(self) -> Cited:
        return self.rng.choice(self.clauses or [Cited(1, [])])

    def next_id(self) -> int:
        return max((clause.id for clause in self.clauses), default=0) + 1


Lie: TypeAlias = Callable[[Memory, _Item], _Item]


def _replaced(m: Memory, items: list[_Item], by: Callable[[_Item], Sequence[_Item]]) -> list[_Item]:
    if not items:
        return items
    place = m.rng.randrange(len(items))
    return [*items[:place], *by(items[place]), *items[place + 1 :]]


def _inserted(m: Memory, items: list[_Item], item: _Item) -> list[_Item]:
    place = m.rng.randint(0, len(items))
    return [*items[:place], item, *items[place:]]


def dropped(m: Memory, items: list[_Item]) -> list[_Item]:
    return _replaced(m, items, lambda _: [])


def cut(m: Memory, items: list[_Item]) -> list[_Item]:
    return items[: m.rng.randrange(len(items) or 1)]


def emptied(m: Memory, items: list[_Item]) -> list[_Item]:
    return []


def repeated(m: Memory, items: list[_Item]) -> list[_Item]:
    return _inserted(m, items, m.rng.choice(items)) if items else items


def reordered(m: Memory, items: list[_Item]) -> list[_Item]:
    return items[::-1] if m.rng.random() < 0.5 else m.rng.sample(items, len(items))


def flipped(m: Memory, lits: list[int]) -> list[int]:
    return _replaced(m, lits, lambda lit: [-lit])


def padded(m: Memory, lits: list[int]) -> list[int]:
    return _inserted(m, lits, m.literal())


def out_of_range(m: Memory, lits: list[int]) -> list[int]:
    return _inserted(m, lits, m.rng.choice((0, -(2**31))))


def with_assumptions(m: Memory, lits: list[int]) -> list[int]:
    return [*lits, *(lit for lit in m.assumed if lit not in lits)]


def with_strangers(m: Memory, lits: list[int]) -> list[int]:
    strangers = (m.max_var + 1, m.max_var + 2, m.rng.choice(_FAR_STRANGERS))
    return lits + [signed(m.rng, var) for var in strangers if m.rng.random() < 0.7]


def with_unused(m: Memory, model: list[int]) -> list[int]:
    """Every small variable that has no value is made true."""
    unused = set(range(1, m.max_var + 8)).difference(map(abs, model))
    return sorted([*model, *unused], key=abs)


def partial(m: Memory, model: list[int]) -> list[int]:
    """Only what it takes to satisfy the clauses and the assumptions."""
    true, kept = set(model), set(m.assumed)
    for clause in m.inputs:
        if kept.isdisjoint(clause):
            kept.update([lit for lit in clause if lit in true][:1])
    return [lit for lit in model if lit in kept]


def wasteful(m: Memory, model: list[int]) -> list[int]:
    """Every variable that does not matter is made true."""
    kept = set(partial(m, model))
    return [lit if lit in kept else abs(lit) for lit in model]


def _altered(m: Memory, lits: list[int]) -> list[int]:
    lies: list[Lie[list[int]]] = [dropped, flipped, padded, emptied]
    return m.rng.choice(lies)(m, lits)


def altered_clause(m: Memory, clauses: Clauses) -> Clauses:
    return _replaced(m, clauses, lambda clause: [_altered(m, clause)])


def voided_clause(m: Memory, clauses: Clauses) -> Clauses:
    """Dropped, but the others keep their ids."""
    return _replaced(m, clauses, lambda clause: [[*clause, *(-lit for lit in clause[:1])]])


def added_clause(m: Memory, clauses: Clauses) -> Clauses:
    return [*clauses, [m.literal() for _ in range(m.rng.randrange(3))]]


def nearby_id(m: Memory, clause_id: int) -> int:
    return clause_id + m.rng.choice((-2, -1, 1, 2))


def other_id(m: Memory, clause_id: int) -> int:
    return m.clause().id


def impossible_id(m: Memory, clause_id: int) -> int:
    return m.rng.choice((0, 0, -1, -clause_id, 2**40, 2**62, 2**63 - 1))


def opposite(m: Memory, outcome: int) -> int:
    return {10: 20, 20: 10}.get(outcome) or m.rng.choice((10, 20))


def stopped(m: Memory, outcome: int) -> int:
    return 1


def altered_step(m: Memory, steps: list[Step]) -> list[Step]:
    return _replaced(m, steps, lambda step: [step._replace(lits=_altered(m, step.lits))])


def wrong_hints(m: Memory, steps: list[Step]) -> list[Step]:
    return _replaced(m, steps, lambda step: [step._replace(hints=_altered(m, step.hints))])


def renumbered_step(m: Memory, steps: list[Step]) -> list[Step]:
    return _replaced(m, steps, lambda step: [step._replace(id=nearby_id(m, step.id))])


def invented_lemma(m: Memory, steps: list[Step]) -> list[Step]:
    lemma = forged(m, [m.literal() for _ in range(m.rng.randrange(3))])
    return [*steps, lemma._replace(id=max([lemma.id, *(step.id + 1 for step in steps)]))]


def false_symmetry(m: Memory, steps: list[Step]) -> list[Step]:
    """The SR step that would hold if swapping two literals were a symmetry. It names the image
    of each clause that has one, and another clause for the rest.
    """
    leader, rival = m.literal(), m.literal()
    swap = {leader: rival, rival: leader, -leader: -rival, -rival: -leader}
    ids = {frozenset(clause.lits): clause.id for clause in m.clauses}
    hints: list[int] = []
    for clause_id, lits in m.clauses:
        if leader not in lits and not swap.keys().isdisjoint(lits):
            image = frozenset(swap.get(lit, lit) for lit in lits)
            hints += [-clause_id, ids.get(image, m.clause().id)]
    return [*steps, Step(m.next_id(), [leader, -rival, leader, leader, rival, leader], hints)]


def invented_deletion(m: Memory, steps: list[Step]) -> list[Step]:
    """At times it shows the literals of another clause than the one that it names."""
    named = m.clause()
    return _inserted(m, steps, Step(-named.id, m.rng.choice((named, m.clause())).lits, []))


def forged(m: Memory, lits: list[int]) -> Step:
    """With no hints, it passes for a RAT step if nothing holds its first literal negated."""
    return Step(m.next_id(), lits, [m.clause().id for _ in range(m.rng.randrange(3))])


def other_clause(m: Memory, cited: Cited) -> Cited:
    return m.clause()


def wrong_id(m: Memory, cited: Cited) -> Cited:
    return cited._replace(id=m.rng.choice((nearby_id, other_id, impossible_id))(m, cited.id))


def wrong_literals(m: Memory, cited: Cited) -> Cited:
    return cited._replace(lits=_altered(m, cited.lits))


def tautology(m: Memory, cited: Cited) -> Cited:
    lit = m.rng.choice([*cited.lits, m.literal()])
    return Cited(m.rng.choice((0, cited.id)), [lit, -lit])


def stale(m: Memory, truth: _Item) -> _Item:
    """`Liar` replaces this one by something that it said before on the same topic."""
    return truth


_OF_LISTS = (dropped, cut, emptied, repeated, reordered, stale)
_OF_LITERALS = (*_OF_LISTS, flipped, padded, with_strangers, out_of_range)
_OF_IDS = (nearby_id, other_id, impossible_id, stale)
_OF_CLAUSES = (other_clause, other_clause, wrong_id, wrong_literals, tautology, stale)
_OF_STEPS = (altered_step, wrong_hints, renumbered_step, invented_lemma, invented_deletion)

# These pass a check of truth alone, so they reach the code that uses an answer.
HALF_TRUTHS: dict[str, Sequence[Callable[..., object]]] = {
    "model": (reordered, repeated, partial, wasteful, with_unused, with_unused, with_strangers),
    "failed": (reordered, repeated, with_assumptions),
    "facts": (cut, repeated, reordered),
    "trail": (cut, repeated),
}
LIES: dict[str, Sequence[Callable[..., object]]] = {  # those of a topic are about the same type
    "inputs": (dropped, emptied, reordered, altered_clause, voided_clause, added_clause),
    "first_id": _OF_IDS,
    "assumptions": (dropped, emptied, flipped, padded),
    "outcome": (opposite, opposite, stopped, stale),
    "model": (*_OF_LITERALS, flipped, partial, wasteful, with_unused),
    "failed": (*_OF_LITERALS, with_assumptions),
    "final_id": _OF_IDS,
    "steps": (*_OF_LISTS, *_OF_STEPS, false_symmetry),
    "facts": _OF_LITERALS,
    "trail": _OF_LITERALS,
    "reason": _OF_CLAUSES,
    "false_clause": _OF_CLAUSES,
}
