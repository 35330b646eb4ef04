"""The tree of cubes, and the proof that its leaves cover everything.

A cube is closed by a lemma that forbids some of its literals and of the query's assumptions. If the
lemma does not use the cube's last literal, it closes the parent too. Otherwise the parent is closed
by resolving it with the sibling's lemma, once there is one.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from .._writing.step_log import Clause, Log

Cube: TypeAlias = tuple[int, ...]


class Node(NamedTuple):
    query: int
    cube: Cube


class Cover:
    def __init__(self, log: Log) -> None:
        self._log = log
        self._halves: dict[Node, Clause] = {}  # closed, and waiting for their sibling
        self.refutations: dict[int, Clause] = {}  # by query

    def is_closed(self, node: Node) -> bool:
        return node.query in self.refutations or any(n in self._halves for n in _lineage(node))

    def close(self, node: Node, lemma: Clause) -> None:
        query, cube = node
        while cube and lemma.lits:  # nothing follows the empty clause
            last, cube = cube[-1], cube[:-1]
            sibling = self._halves.pop(Node(query, (*cube, -last)), None)
            if -last in lemma.lits and sibling is None:
                self._halves[Node(query, (*cube, last))] = lemma
                return
            if -last in lemma.lits and sibling is not None:
                lemma = self._resolve(lemma, sibling, abs(last))
            elif sibling is not None:
                self._log.delete(sibling)
        self.refutations[query] = lemma

    def share_closed(self, queries: int) -> float:
        """Each split halves a cube's share, however uneven its halves really are."""
        outermost = [
            node
            for node in self._halves
            if node.query not in self.refutations
            and not self.is_closed(Node(node.query, node.cube[:-1]))
        ]
        return (len(self.refutations) + sum(0.5 ** len(node.cube) for node in outermost)) / queries

    def _resolve(self, first: Clause, second: Clause, var: int) -> Clause:
        lits = [lit for lit in dict.fromkeys(first.lits + second.lits) if abs(lit) != var]
        resolvent = self._log.derive(lits, [first, second])
        if lits:
            self._log.delete(first)
            self._log.delete(second)
        return resolvent


def _lineage(node: Node) -> Iterator[Node]:
    return (Node(node.query, node.cube[:length]) for length in range(1, len(node.cube) + 1))
