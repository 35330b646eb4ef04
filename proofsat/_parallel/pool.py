"""Where tasks run: this machine's cores, a Dask cluster, or the caller's own executor."""

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib import import_module
from typing import TYPE_CHECKING, Protocol, TypeAlias, Union, cast, runtime_checkable

from .._arguments.options import whole_number
from .._errors import OptionError, WorkerError

if TYPE_CHECKING:  # an easy formula is solved before any of this is needed
    from concurrent.futures import Executor


@runtime_checkable
class DaskClient(Protocol):
    """The part of `distributed.Client` that is used."""

    status: str

    def get_executor(self, *, pure: bool) -> "Executor": ...
    def nthreads(self) -> dict[str, int]: ...
    def submit(self, function: object, /, *arguments: object, pure: bool) -> object: ...


_PIECE = 1 << 22  # bytes; Dask warns of a task that carries 10 MB

Cluster: TypeAlias = Union["Executor", DaskClient, str]  # or the address of a Dask scheduler


class Pool:
    def __init__(self, jobs: int | None, cluster: Cluster | None) -> None:
        """`jobs` is how many tasks can run at once; by default, as many as there are workers."""
        _require_cluster(cluster)
        self._jobs = None if jobs is None else whole_number("jobs", jobs, low=1, high=100_000)
        self._cluster = cluster
        self._client: DaskClient | None = None
        self.is_local = cluster is None

    @property
    def jobs(self) -> int:
        if self._jobs or self._client is None:
            return self._jobs or usable_cores()
        with self._asking_scheduler():
            return sum(self._client.nthreads().values()) or usable_cores()

    @contextmanager
    def open(self, spare: int = 0) -> Iterator["Executor"]:
        """What was opened here is closed on leaving. A local pool may be opened again.

        It has no process for `spare` of the jobs.
        """
        if (given := self._cluster) is None:
            from .local import local_workers

            with local_workers(self.jobs - spare) as executor:
                yield executor
        elif isinstance(given, str | DaskClient):
            with _connect(given) if isinstance(given, str) else nullcontext(given) as client:
                self._use(client)
                yield client.get_executor(pure=False)
        else:
            if (inner := getattr(given, "_client", None)) and hasattr(inner, "nthreads"):
                self._use(inner)  # it is Dask's own executor
            yield given

    def shared(self, data: bytes) -> bytes | None:
        """On Dask, a new stand-in for `data` that each worker fetches once. Otherwise None."""
        if (client := self._client) is None:
            return None
        starts = range(0, len(data), _PIECE)
        with self._asking_scheduler():
            pieces = [client.submit(bytes, data[i : i + _PIECE], pure=False) for i in starts]
            return cast(bytes, client.submit(_joined, *pieces, pure=False))

    def has_lost(self, shared: object) -> bool:
        return getattr(shared, "status", None) in ("cancelled", "error", "lost")

    def require_scheduler(self) -> None:
        if self._client is not None and self._client.status != "running":
            raise WorkerError("the Dask scheduler has closed, or the connection to it is lost")

    def _use(self, client: DaskClient) -> None:
        if client.status in ("closing", "closed"):
            raise WorkerError("the Dask client is closed, or its scheduler has; make a new client")
        if getattr(client, "asynchronous", False):
            raise OptionError("executor takes no Dask client with asynchronous=True")
        self._client = client
        self.require_scheduler()

    @contextmanager
    def _asking_scheduler(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # what Dask raises depends on when the connection went
            self.require_scheduler()
            raise WorkerError(f"the Dask scheduler does not answer: {error!r}") from error


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _require_cluster(given: object) -> None:
    if isinstance(given, type):
        raise OptionError(f"executor takes an instance, not the class {given.__name__}")
    if isinstance(given, str) and not given.strip():
        raise OptionError("executor is empty, where the address of a Dask scheduler is expected")
    if not (given is None or isinstance(given, str) or callable(getattr(given, "submit", None))):
        advice = "; pass its get_client()" if hasattr(given, "get_client") else ""
        raise OptionError(f"executor takes an Executor or a Dask client, not {given!r}{advice}")


def _joined(*pieces: bytes) -> bytes:
    return b"".join(pieces)


def _connect(address: str) -> AbstractContextManager[DaskClient]:
    try:
        distributed = import_module("distributed")
    except ImportError as error:
        raise WorkerError("a cluster needs Dask: install proofsat with its `dask` extra") from error
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkerError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    return cast(AbstractContextManager[DaskClient], client)
