"""Puts the workers' parts together: one proof, and the cubes that are still open."""

from collections import Counter
from collections.abc import Sequence

from proofsat_checker._interface import Status, unpacked

from .._engine import Renumberer
from .._writing.step_log import Clause, Log
from .cover import Cover, Node
from .exchange import Exchange
from .worker import Part


class Ledger:
    def __init__(self, input_count: int, queries: Sequence[tuple[int, ...]]) -> None:
        self.queries = queries
        self._input_count = input_count
        self._first_input = 1
        self._log = Log()
        self._log.next_id = input_count + 1
        self._sessions: dict[str, Renumberer] = {}
        self._parts_taken = Counter[str]()
        self._steps: list[bytes] = []
        self.cover = Cover(self._log)
        self.exchange = Exchange()
        self.open = dict.fromkeys(Node(query, ()) for query in reversed(range(len(queries))))
        self.models: dict[int, bytes] = {}
        self.empty_clause: Clause | None = None
        self.counts = Counter[str]()

    def is_wanted(self, node: Node) -> bool:
        return not (self.empty_clause or node.query in self.models or self.cover.is_closed(node))

    def is_early(self, part: Part) -> bool:
        return part.number > self._parts_taken[part.session]

    def take_steps(self) -> bytes:
        steps, self._steps = b"".join(self._steps), []
        return steps

    def go_on_from(self, part: Part, next_id: int, first_input: int) -> None:
        """Before any other: take a part whose steps are in the proof already, under their ids."""
        self._first_input = first_input
        unchanged = Renumberer(next_id - 1, self.exchange.ids)
        steps, self._log.next_id = self.exchange.add(part.session, unchanged, part.lemmas, next_id)
        self._steps.append(steps)
        self.counts.update(part.counts)

    def enter(self, node: Node, part: Part) -> None:
        """Take the next part of its session. Its steps count even if its cube no longer does.

        Raises `ValueError` for one that is malformed.
        """
        if part.number != (due := self._parts_taken[part.session]):
            raise ValueError(f"it has number {part.number}, where {due} is due")
        self._parts_taken[part.session] += 1
        self.counts.update(part.counts)
        self.open.pop(node, None)
        if self.empty_clause:
            return
        lemma = self._merge(part)
        if self.is_wanted(node):
            self._apply(node, part, lemma)
            self._steps.append(self._log.take())

    def _merge(self, part: Part) -> Clause:
        """Add its steps and shared lemmas. Returns the clause that forbids its literals."""
        log, name = self._log, part.session
        session = self._sessions.setdefault(
            name, Renumberer(self._input_count, self.exchange.ids, self._first_input)
        )
        steps, log.next_id = session.renumber(part.steps, log.next_id)
        self._steps.append(steps)
        lemma = Clause(session.new_id(part.clause_id), [-lit for lit in unpacked(part.literals)])
        if part.status is Status.UNSAT and not lemma.lits:
            self.empty_clause = lemma
        else:
            copies, log.next_id = self.exchange.add(name, session, part.lemmas, log.next_id)
            self._steps += [copies, self.exchange.expire(part.expired)]
        return lemma

    def _apply(self, node: Node, part: Part, lemma: Clause) -> None:
        if part.status is Status.SAT:
            self.models[node.query] = part.literals
        elif part.status is Status.UNSAT:
            self.counts["cubes"] += 1
            # The worker deletes its lemma at its next task, so the cover gets a copy.
            self.cover.close(node, self._log.derive(lemma.lits, [lemma]) if lemma.id else lemma)
            if (whole := self.cover.refutations.get(node.query)) and not whole.lits:
                self.empty_clause = whole
        elif part.split in map(abs, node.cube):
            raise ValueError("it splits a cube on one of its own variables")
        elif part.split:
            self.counts["splits"] += 1
            for lit in (-part.split, part.split):
                self.open[Node(node.query, (*node.cube, lit))] = None
        else:
            self.open[node] = None
