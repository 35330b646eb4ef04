"""The coordinator: hands out tasks and takes their parts.

On this machine's own cores it is also a worker. The search that was running goes on here, and looks
after the others whenever it comes up for breath.
"""

import uuid
from itertools import count
from typing import Literal

from .._errors import CertificationError, WorkerError
from .._searcher import Callback
from .checkpoint import Checkpoint
from .cover import Node
from .cube_budget import CubeBudget
from .dispatch import Dispatcher, Order
from .messages import Part, Task, Terms
from .pool import Pool
from .run_state import RunState
from .session import Lead, Session
from .validation import require_parts
from .worker import new_session

_TASKS_A_WORKER = 2  # so that the next is there when it needs it
_SECONDS_TO_WAIT = 0.1
_TURNS_FOR_THE_LEAD = 8  # it keeps one in so many, however well the cubes do


class _MalformedPartError(WorkerError, CertificationError):
    """A worker is at fault, and what it gave is no proof. Callers may catch either."""


class _RemainingVariables:
    """Those that the lead still has, and how many more tasks are to carry that news."""

    def __init__(self, variables: bytes, own: int, workers: int) -> None:
        self._variables = variables
        self._tasks_left = {"own": own, "workers": workers}

    def tell(self, whom: Literal["own", "workers"]) -> bytes | None:
        self._tasks_left[whom] -= 1
        return self._variables if self._tasks_left[whom] >= 0 else None


class Coordinator:
    """Works on all queries at once. Close it after use."""

    def __init__(
        self,
        state: RunState,
        terms: Terms,
        formula: bytes,
        pool: Pool,
        checkpoint: Checkpoint | None,
    ) -> None:
        self._state, self._terms, self._formula = state, terms, formula
        self._pool, self._checkpoint = pool, checkpoint
        self._replay = checkpoint  # until its saved parts are all entered
        trust, delay = terms.options["_cube_trust"], terms.options["_whole_interval"]
        self._budget = CubeBudget(trust, delay, terms.cube_scale)
        self._dispatcher: Dispatcher | None = None
        self._query = 0
        self._run_key = terms.formula_key
        self._serials, self._turns = count(), count()
        self._early: list[tuple[Order, list[Part]]] = []  # earlier ones are yet to come
        self._heard: dict[str, int] = {}  # by the latest sessions: the lemmas they were sent
        self._lead: Lead | None = None
        self._own_session: Session | None = None  # for cubes
        self._own_order: Order | None = None
        self._remaining = _RemainingVariables(b"", 0, 0)

    def go_on_from(self, part: Part, steps: bytes, lead: Lead | None) -> None:
        """Take the work of a first search, whose `steps` the judge has. It may go on as `lead`."""
        self._replay, self._lead = None, lead
        self._state.enter(Node(0, ()), part)
        self._budget.note(part, False)
        if lead is not None:
            next(self._serials)  # the first is for a search with the caller's own options
            self._note_remaining(lead)
        if self._checkpoint is not None:
            self._checkpoint.save(Node(0, ()), part._replace(steps=steps))

    def settle(self, query: int, go_on: Callback) -> bool:
        """Returns false if `go_on` stops it before this query has its answer."""
        self._query, root = query, Node(query, ())
        is_wanted = True

        def is_open() -> bool:
            nonlocal is_wanted
            is_wanted = is_wanted and self._state.is_wanted(root) and go_on()
            return is_wanted

        while is_open():
            if self._replay is None or not self._replay.replay_next(self._state.enter):
                self._replay = None
                dispatcher = self._dispatcher = self._dispatcher or self._open_pool()
                self._hand_out(dispatcher)
                if self._lead is None:
                    self._collect(dispatcher, _SECONDS_TO_WAIT)
                else:
                    self._take_turn(dispatcher, self._lead, is_open)
        return not self._state.is_wanted(root)

    def close(self) -> None:
        if self._dispatcher is not None:
            self._dispatcher.close()

    def _open_pool(self) -> Dispatcher:
        spare = int(self._lead is not None and self._pool.is_local)
        dispatcher = Dispatcher(
            self._pool, self._terms.formula_key, self._formula, spare, self._give_back
        )
        self._terms = self._terms.fitted_to(dispatcher.workers + spare, self._pool.is_local)
        return dispatcher

    def _take_turn(self, dispatcher: Dispatcher, lead: Lead, is_open: Callback) -> None:
        def look_after_others() -> bool:
            self._collect(dispatcher, 0)
            if not is_open():
                return False
            self._hand_out(dispatcher)
            return True

        is_spared = next(self._turns) % _TURNS_FOR_THE_LEAD != 0
        node = self._next_cube() if is_spared and self._budget.is_sure() else None
        order = self._own_order = self._order(node, 0)
        if node is None:
            parts = lead.attempt(order.task, look_after_others)
        else:
            task = order.task._replace(serial=0, remaining=self._remaining.tell("own"))
            self._own_session = self._own_session or new_session(task, self._formula)
            parts = self._own_session.attempt(task, look_after_others)
        if look_after_others():
            self._own_order = None
            self._early.append((order, parts))
            self._enter_ready_parts(dispatcher)
            self._note_remaining(lead)

    def _note_remaining(self, lead: Lead) -> None:
        if (remaining := lead.remaining_if_changed()) is not None:
            self._remaining = _RemainingVariables(remaining, 1, _TASKS_A_WORKER * self._pool.jobs)

    def _hand_out(self, dispatcher: Dispatcher) -> None:
        if self._early and (not dispatcher.orders or len(self._early) > 8 * dispatcher.workers):
            self._begin_new_sessions(dispatcher)
        is_known = len(self._heard) >= dispatcher.workers > 0
        for _ in range(_TASKS_A_WORKER * dispatcher.workers - len(dispatcher.orders)):
            order = self._order(self._next_cube(), min(self._heard.values()) if is_known else 0)
            if (remaining := self._remaining.tell("workers")) is not None:
                order = order._replace(task=order.task._replace(remaining=remaining))
            dispatcher.submit(order)

    def _begin_new_sessions(self, dispatcher: Dispatcher) -> None:
        """A part was lost, and the later ones of its session are of no use."""
        for order, _ in self._early:
            self._give_back(order)
        self._early.clear()
        self._run_key = uuid.uuid4().hex
        dispatcher.note_failure("their results are misnumbered, or some never arrive")

    def _next_cube(self) -> Node | None:
        """Many queries are cubes to begin with."""
        is_due = len(self._state.queries) > 1 or self._budget.favours_cubes()
        return self._state.take_open() if is_due else None

    def _order(self, node: Node | None, heard: int) -> Order:
        exchange, cube = self._state.collector.exchange, None if node is None else node.cube
        node = node or Node(self._query, ())
        assumptions, news = self._state.queries[node.query], exchange.news(heard)
        terms = self._terms.for_subtree() if cube and self._budget.is_sure() else self._terms
        task = Task(terms, self._run_key, next(self._serials), assumptions, cube, news, None)
        return Order(task, node, exchange.oldest_news(), exchange.count)

    def _give_back(self, order: Order) -> None:
        if order.task.cube is not None:
            self._state.give_back(order.node)

    def _collect(self, dispatcher: Dispatcher, seconds: float) -> None:
        for order, given in dispatcher.results(seconds):
            try:
                parts = require_parts(given)
            except ValueError as error:
                raise _malformed(error) from error
            if order.task.run_key == self._run_key:
                self._early.append((order, parts))
            else:
                self._give_back(order)
            self._heard.pop(parts[0].session, None)
            self._heard[parts[0].session] = order.heard
            if len(self._heard) > dispatcher.workers:
                del self._heard[next(iter(self._heard))]
        if self._early:
            self._enter_ready_parts(dispatcher)

    def _enter_ready_parts(self, dispatcher: Dispatcher) -> None:
        waiting, self._early = sorted(self._early, key=lambda entry: entry[1][0].number), []
        orders = [*dispatcher.orders.values(), *(order for order, _ in waiting), self._own_order]
        expired = min(order.oldest_news for order in orders if order)
        for order, parts in waiting:
            if self._state.collector.is_early(parts[0]):
                self._early.append((order, parts))
                continue
            for part in parts:
                self._enter(order, part._replace(expired=expired))
            self._give_back(order)
            if parts[0].session in self._heard:
                dispatcher.note_success()

    def _enter(self, order: Order, part: Part) -> None:
        node = Node(order.node.query, part.cube)
        try:
            self._state.enter(node, part)
        except ValueError as error:
            raise _malformed(error) from error
        self._budget.note(part, order.task.cube is not None)
        if self._checkpoint is not None:
            self._checkpoint.save(node, part)


def _malformed(flaw: ValueError) -> WorkerError:
    return _MalformedPartError(f"a worker's result is malformed: {flaw}")
