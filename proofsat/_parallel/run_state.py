"""Puts the workers' parts together: the answers so far, and the cubes that are still open."""

from collections import Counter
from collections.abc import Sequence

from proofsat_checker._interface import Status

from .._writing.step_log import Clause
from .cover import Cover, Node
from .messages import Part
from .proof_collectors import ProofCollector


class RunState:
    def __init__(self, collector: ProofCollector, queries: Sequence[tuple[int, ...]]) -> None:
        self.collector = collector
        self.queries = queries
        self.cover = Cover(collector.log)
        self._open = dict.fromkeys(Node(query, ()) for query in reversed(range(len(queries))))
        self._leaves = set(self._open)  # those, and the ones that are out
        self.models: dict[int, Part] = {}
        self.empty_clause: Clause | None = None
        self.counts = Counter[str]()

    def is_wanted(self, node: Node) -> bool:
        return not (self.empty_clause or node.query in self.models or self.cover.is_closed(node))

    def take_open(self) -> Node | None:
        """The latest cube that nobody works on."""
        while self._open:
            node, _ = self._open.popitem()
            if self.is_wanted(node):
                return node
            self._leaves.discard(node)
        return None

    def give_back(self, node: Node) -> None:
        """It is open again, unless it has been closed or split."""
        if node in self._leaves:
            self._open[node] = None

    def enter(self, node: Node, part: Part) -> None:
        """Its lemmas count even if its cube no longer does. `ValueError` if it is malformed."""
        self.counts.update(part.counts)
        if self.empty_clause:
            return
        lemma = self.collector.take(part)
        if part.status is Status.UNSAT and not lemma.lits:
            self.empty_clause = lemma
        elif self.is_wanted(node):
            self._apply(node, part, lemma)

    def _apply(self, node: Node, part: Part, lemma: Clause) -> None:
        if part.status is Status.SAT:
            self.models[node.query] = part
        elif part.status is Status.UNSAT:
            self.counts["cubes"] += 1
            self._end_leaf(node)
            # The worker deletes its lemma at its next cube, so the cover gets a copy.
            log = self.collector.log
            self.cover.close(node, log.derive(lemma.lits, [lemma]) if lemma.id else lemma)
            if (whole := self.cover.refutations.get(node.query)) and not whole.lits:
                self.empty_clause = whole
        elif part.split in map(abs, node.cube):
            raise ValueError("it splits a cube on one of its own variables")
        elif part.split and node in self._leaves:
            self.counts["splits"] += 1
            self._end_leaf(node)
            halves = [Node(node.query, (*node.cube, lit)) for lit in (-part.split, part.split)]
            self._leaves.update(halves)
            self._open |= dict.fromkeys(halves)

    def _end_leaf(self, node: Node) -> None:
        self._leaves.discard(node)
        self._open.pop(node, None)
