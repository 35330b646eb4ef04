"""The tasks that are out, and what is done when workers fail."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack
from functools import partial
from queue import Empty, SimpleQueue
from typing import NamedTuple

from .._errors import CertificationError, OptionError, WorkerError
from .cover import Node
from .messages import Part, Task
from .pool import Pool
from .worker import formulas, remember, work

_MOST_FAILURES_IN_A_ROW = 3  # for each worker
_PATIENCE = 20.0  # seconds without a result from a cluster, and one more for each MB of formula
_SECONDS_TO_RESTART = 0.2


class Order(NamedTuple):
    task: Task
    node: Node
    oldest_news: int  # the lowest shared lemma that its parts may cite
    heard: int  # how many were shared when it was made
    has_formula: bool = False


class Dispatcher:
    """`on_loss` is told of each order that will have no result. Close it after use."""

    def __init__(
        self, pool: Pool, key: str, formula: bytes, spare: int, on_loss: Callable[[Order], None]
    ) -> None:
        """`spare` of the pool's jobs are done by the caller."""
        self._pool, self._key, self._formula, self._on_loss = pool, key, formula, on_loss
        self.orders: dict[Future[list[Part] | None], Order] = {}
        self._done = SimpleQueue[Future[list[Part] | None]]()
        self._failures = 0
        self._patience = _PATIENCE + len(formula) / 1e6
        self._waited = 0.0  # since the last result
        if pool.is_local:
            remember(key, formula)  # forked workers inherit it
        with ExitStack() as resources:
            resources.callback(formulas.pop, key, None)
            self._executor = resources.enter_context(pool.open(spare))
            self.workers = pool.jobs - spare
            self._shared = pool.shared(formula)
            self._resources = resources.pop_all()

    def close(self) -> None:
        if not self._pool.is_local:  # a local pool is ended whole
            for future in self.orders:
                future.cancel()
        self.orders.clear()
        self._resources.close()

    def submit(self, order: Order) -> None:
        formula = self._formula if order.has_formula else self._shared
        try:  # Dask would search a task's every tuple for futures, if it were an argument
            future = self._executor.submit(partial(work, order.task), formula)
        except Exception as error:  # it is broken or shut down
            self._recover(order, error)
        else:
            if not hasattr(future, "add_done_callback"):
                raise OptionError(f"the executor's submit must return a Future, not {future!r}")
            self.orders[future] = order._replace(has_formula=formula is not None)
            future.add_done_callback(self._done.put)

    def results(self, seconds: float) -> Iterator[tuple[Order, object]]:
        """Those that have come, after waiting so long for the first."""
        for future in self._finished(seconds):
            if (order := self.orders.pop(future, None)) is None:
                continue
            try:
                parts = future.result()
            except CertificationError:  # from the checker beside its engine
                raise
            except Exception as error:
                self._recover(order, error)
                continue
            if parts is None and not order.has_formula:
                self.submit(order._replace(has_formula=True))
            else:
                yield order, parts

    def note_success(self) -> None:
        self._failures = 0

    def note_failure(self, reason: str, cause: Exception | None = None) -> None:
        self._failures += 1
        if self._failures > _MOST_FAILURES_IN_A_ROW * max(self.workers, 2):
            raise WorkerError(f"the workers keep failing: {reason}") from cause

    def _finished(self, seconds: float) -> list[Future[list[Part] | None]]:
        started = time.monotonic()
        try:
            done = [self._done.get(timeout=seconds)]
        except Empty:
            self._waited += time.monotonic() - started
            if self._shared is not None and self._waited > self._patience:
                self._patience *= 2  # the cluster may only be busy
                self._recall()
            return []
        self._waited = 0.0
        return done + [self._done.get() for _ in range(self._done.qsize())]

    def _recover(self, order: Order, error: Exception) -> None:
        self._on_loss(order)
        self._pool.require_scheduler()
        self.note_failure(repr(error), error)
        if self._shared is not None and self._pool.has_lost(self._shared):
            time.sleep(_SECONDS_TO_RESTART)
            self._recall()

    def _recall(self) -> None:
        """Send the formula anew. A restart loses it, and Dask may wait for ever for one that it was
        fetching from a worker as that died.
        """
        self._pool.require_scheduler()
        orders, self.orders = self.orders, {}
        for future, order in orders.items():
            future.cancel()
            self._on_loss(order)
        self._shared = self._pool.shared(self._formula)
        self._waited = 0.0
