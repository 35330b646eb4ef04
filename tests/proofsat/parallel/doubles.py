"""What the tests of parallel runs share."""

from concurrent.futures import Executor

SPLIT = {"_solo_milliseconds": 0, "_cube_interval": 30}


class Meddling(Executor):
    """Passes each part through `change`, on the worker."""

    def __init__(self, executor, change):
        self.executor = executor
        self.change = change

    def submit(self, function, *arguments):
        change = self.change
        return self.executor.submit(lambda: (part := function(*arguments)) and change(part))
