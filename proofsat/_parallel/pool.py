"""Where tasks run: this machine's cores, a Dask cluster, or the caller's own executor."""

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib import import_module
from typing import TYPE_CHECKING, Protocol, TypeAlias, Union, cast

from .._arguments.options import whole_number
from .._errors import OptionError, WorkerError

if TYPE_CHECKING:  # an easy formula is solved before any of this is needed
    from concurrent.futures import Executor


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
        if not (cluster is None or isinstance(cluster, str) or hasattr(cluster, "submit")):
            raise OptionError(f"executor takes an Executor or a Dask client, not {cluster!r}")
        self._jobs = None if jobs is None else whole_number("jobs", jobs, low=1, high=100_000)
        self._cluster = cluster
        self._client: DaskClient | None = None
        self.is_local = cluster is None

    @property
    def jobs(self) -> int:
        threads = sum(self._client.nthreads().values()) if self._client and not self._jobs else 0
        return self._jobs or threads or usable_cores()

    @contextmanager
    def open(self, spare: int = 0) -> Iterator["Executor"]:
        """What was opened here is closed on leaving. A local pool may be opened again.

        It has no process for `spare` of the jobs.
        """
        from concurrent.futures import Executor

        if self._cluster is None:
            from .local import local_workers

            with local_workers(self.jobs - spare) as executor:
                yield executor
        elif isinstance(self._cluster, Executor):
            self._client = getattr(self._cluster, "_client", None)  # as Dask's own executor has
            yield self._cluster
        else:
            given = self._cluster
            with _connect(given) if isinstance(given, str) else nullcontext(given) as client:
                self._client = client
                yield client.get_executor(pure=False)

    def shared(self, data: bytes) -> bytes | None:
        """On Dask, a new stand-in for `data` that each worker fetches once. Otherwise None."""
        if (client := self._client) is None:
            return None
        starts = range(0, len(data), _PIECE)
        pieces = [client.submit(bytes, data[i : i + _PIECE], pure=False) for i in starts]
        return cast(bytes, client.submit(_joined, *pieces, pure=False))

    def has_lost(self, shared: object) -> bool:
        return getattr(shared, "status", None) in ("cancelled", "error", "lost")

    def require_scheduler(self) -> None:
        if self._client is not None and self._client.status != "running":
            raise WorkerError("the Dask scheduler has closed, or the connection to it is lost")


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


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
