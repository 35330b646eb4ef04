"""A list of independent questions, dealt out among this machine's cores."""

import uuid
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor, as_completed

from .._arguments.limits import Limits
from .._errors import WorkerError
from .forking import CONTEXT
from .local import local_workers
from .pool import Pool

_inherited: dict[str, Callable[[list[int]], list[int]]] = {}  # so that nothing need be pickled


def fork_map(
    answer: Callable[[list[int]], list[int]], items: list[int], jobs: int, limits: Limits
) -> list[int]:
    """All that `answer` gives, which must heed `limits`. Where forking is unsafe, threads do it."""
    count = min(Pool(jobs, None).jobs, len(items))
    if count < 2:
        return answer(items)
    key = uuid.uuid4().hex
    _inherited[key] = answer
    start = local_workers if CONTEXT.get_start_method() == "fork" else ThreadPoolExecutor
    try:
        with start(count) as executor:
            try:
                futures = [executor.submit(_answer, key, items[i::count]) for i in range(count)]
                return [item for future in as_completed(futures) for item in future.result()]
            finally:
                limits.expire()
    except BrokenExecutor as error:
        raise WorkerError(str(error)) from error
    finally:
        del _inherited[key]


def _answer(key: str, items: list[int]) -> list[int]:
    return _inherited[key](items)
