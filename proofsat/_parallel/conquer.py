"""The coordinator: hands out cubes and takes results, behind the same calls as an engine."""

import time
import uuid
from collections.abc import Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import ExitStack
from typing import NamedTuple

from proofsat_checker._interface import Formula, Status, packed

from .._errors import CertificationError, WorkerError
from .._solving.driver import Callback
from .checkpoint import Checkpoint
from .cover import Node
from .ledger import Ledger
from .pool import Pool
from .shape import require_part
from .worker import Part, Task, formulas, remember, work

_MOST_FAILURES_IN_A_ROW = 3
_PATIENCE = 20.0  # seconds without a result from a cluster, and one more for each MB of formula


class _MalformedPartError(WorkerError, CertificationError):
    """A worker is at fault, and what it gave is no proof. Callers may catch either."""


class _Order(NamedTuple):
    """A task that is out."""

    node: Node
    oldest_news: int  # the lowest shared lemma that its part may cite
    has_formula: bool


class Conqueror:
    """Works on all queries at once. Each `solve` waits for the next of them. Close it after use."""

    def __init__(
        self,
        formula: Formula,
        queries: Sequence[tuple[int, ...]],
        options: Mapping[str, int],
        pool: Pool,
        checkpoint: Checkpoint | None,
    ) -> None:
        self._formula = formula
        self._options = dict(options)
        self._pool = pool
        self._checkpoint = checkpoint
        self._replay = checkpoint  # until its saved parts are all entered
        self._ledger = Ledger(len(formula), queries)
        self._query = -1
        self._formula_key = self._run_key = uuid.uuid4().hex
        self._resources = ExitStack()
        self._executor: Executor | None = None
        self._jobs = 1
        self._shared: bytes | None = None
        self._running: dict[Future[Part | None], _Order] = {}
        self._early: list[tuple[_Order, Part]] = []  # their session's earlier parts are yet to come
        self._failures = 0
        self._patience = _PATIENCE + len(formula._literals) / 1e6
        self._waited = 0.0  # since the last result

    def go_on_from(self, solo: Part, next_id: int, first_input: int) -> None:
        """Take over from a search of the first query, whose steps the checker has seen."""
        self._replay = None
        self._ledger.go_on_from(solo, next_id, first_input)
        if self._checkpoint is not None:
            self._checkpoint.save(Node(0, ()), solo)

    def add_clauses(self, literals: bytes) -> int:
        """These are the formula's, which the workers get from `__init__`."""
        return 1

    def solve(self, assumptions: bytes, conflicts: int | None, callback: Callback) -> int:
        self._query += 1
        ledger, root = self._ledger, Node(self._query, ())
        while ledger.is_wanted(root):
            if not callback() or (
                conflicts is not None and ledger.counts["conflicts"] >= conflicts
            ):
                return 1
            if self._replay is None or not self._replay.replay_next(ledger.enter):
                self._replay = None
                executor = self._executor = self._executor or self._open_pool()
                self._hand_out(executor)
                self._collect(executor)
        return Status.SAT.value if self._query in ledger.models else Status.UNSAT.value

    def raise_kept_error(self) -> None:
        """Errors in the callback pass straight through `solve`, so none is kept."""

    def take_steps(self) -> bytes:
        return self._ledger.take_steps()

    def model(self) -> bytes:
        return self._ledger.models[self._query]

    def refutation(self) -> tuple[int, bytes]:
        lemma = self._ledger.empty_clause or self._ledger.cover.refutations[self._query]
        return lemma.id, packed(-lit for lit in lemma.lits)

    def counters(self) -> dict[str, int]:
        return dict(self._ledger.counts)

    def share_closed(self) -> float:
        queries = len(self._ledger.queries)
        return self._ledger.cover.share_closed(queries) + len(self._ledger.models) / queries

    def close(self) -> None:
        if not self._pool.is_local:  # a local pool is ended whole
            for future in self._running:
                future.cancel()
        self._running.clear()
        self._resources.close()
        formulas.pop(self._formula_key, None)

    def _open_pool(self) -> Executor:
        if self._pool.is_local:
            remember(self._formula_key, self._formula._literals)  # forked workers inherit it
        executor = self._resources.enter_context(self._pool.open())
        self._jobs, self._shared = self._pool.jobs, self._pool.shared(self._formula._literals)
        return executor

    def _hand_out(self, executor: Executor) -> None:
        if self._early and not self._running:  # a part was lost, and its session with it
            self._ledger.open.update(dict.fromkeys(order.node for order, _ in self._early))
            self._early.clear()
            self._run_key = uuid.uuid4().hex
            self._count_failure("their results are misnumbered, or some never arrive")
        while self._ledger.open and len(self._running) < 2 * self._jobs:
            if len(self._early) > 8 * self._jobs:
                break
            node, _ = self._ledger.open.popitem()
            if self._ledger.is_wanted(node):
                self._submit(executor, node, self._shared)

    def _submit(self, executor: Executor, node: Node, formula: bytes | None) -> None:
        assumptions = self._ledger.queries[node.query] + node.cube
        exchange = self._ledger.exchange
        task = Task(self._formula_key, self._run_key, self._options, assumptions, exchange.news())
        try:
            future = executor.submit(work, task, formula)
            self._running[future] = _Order(node, exchange.oldest_news(), formula is not None)
        except RuntimeError as error:  # it is broken or shut down
            self._recover(node, error)

    def _collect(self, executor: Executor) -> None:
        started = time.monotonic()
        done, _ = wait(self._running, 0.02, FIRST_COMPLETED)
        self._waited = 0.0 if done else self._waited + time.monotonic() - started
        if self._shared is not None and self._waited > self._patience:
            self._recall()
        for future in done:
            order = self._running.pop(future)
            try:
                part = future.result()
            except Exception as error:
                self._recover(order.node, error)
            else:
                if part is None and not order.has_formula:
                    self._submit(executor, order.node, self._formula._literals)
                else:
                    self._early.append((order, _well_formed(part)))
        self._enter_ready_parts()

    def _recall(self) -> None:
        """Dask can wait for ever for a formula that it was fetching from a worker as that died."""
        for future, order in self._running.items():
            future.cancel()
            self._ledger.open[order.node] = None
        self._running.clear()
        self._shared = self._pool.shared(self._formula._literals)
        self._waited = 0.0
        self._patience *= 2  # the cluster may only be busy

    def _enter_ready_parts(self) -> None:
        self._early.sort(key=lambda entry: entry[1].number)
        waiting, self._early = self._early, []
        orders = [*self._running.values(), *(order for order, _ in waiting)]
        expired = min((order.oldest_news for order in orders), default=0)
        for order, part in waiting:
            if self._ledger.is_early(part):
                self._early.append((order, part))
                continue
            part = part._replace(expired=expired)
            try:
                self._ledger.enter(order.node, part)
            except ValueError as error:
                raise _malformed(error) from error
            self._failures = 0
            if self._checkpoint is not None:
                self._checkpoint.save(order.node, part)

    def _recover(self, node: Node, error: Exception) -> None:
        """Do the cube again."""
        self._ledger.open[node] = None
        self._count_failure(repr(error), error)

    def _count_failure(self, reason: str, cause: Exception | None = None) -> None:
        self._failures += 1
        if self._failures > _MOST_FAILURES_IN_A_ROW * self._jobs:
            raise WorkerError(f"the workers keep failing: {reason}") from cause


def _well_formed(part: object) -> Part:
    try:
        return require_part(part)
    except ValueError as error:
        raise _malformed(error) from error


def _malformed(flaw: ValueError) -> WorkerError:
    return _MalformedPartError(f"a worker's result is malformed: {flaw}")
