"""What the tests of parallel runs share."""

from concurrent.futures import Executor, Future

SPLIT = {"_solo_milliseconds": 0, "_cube_interval": 30, "_slice_interval": 60}
SPLIT |= {"_cube_trust": 10**9, "_whole_interval": 0}
WITH_LEAD = SPLIT | {"_solo_milliseconds": 600_000, "_solo_interval": 100, "_always_lead": True}


class Meddling(Executor):
    """Passes each part through `change`, on the worker."""

    def __init__(self, executor, change):
        self.executor = executor
        self.change = change

    def submit(self, function, *arguments):
        change = self.change
        return self.executor.submit(
            lambda: (parts := function(*arguments)) and [*map(change, parts)]
        )


class AtOnce(Executor):
    """Each task ends before `submit` does, so that no test depends on which thread is quicker."""

    def submit(self, function, *arguments):
        future = Future()
        future.set_result(function(*arguments))
        return future


class Never(Executor):
    def submit(self, function, *arguments):
        return Future()
