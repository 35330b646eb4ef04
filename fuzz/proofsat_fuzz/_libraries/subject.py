"""A library as the solver under test."""

import os
import threading
import uuid
from collections import Counter
from functools import partial

from proofsat import Status

from .._case import Call, Case
from .._faults import FaultError
from .._subjects import Claim
from .child import Child
from .drivers import Ipasir, PythonClass, Reply

_children: dict[tuple[int, int], tuple[str, Child]] = {}  # by process and thread, with their run


class Library:
    """`flag` is `--ipasir` or `--python`. Each worker that gets a copy starts its own child."""

    def __init__(self, flag: str, target: str, timeout: float) -> None:
        self.flag = flag
        self.target = target
        self.timeout = timeout
        self._run_key = uuid.uuid4().hex
        self._child()  # so that a library that cannot be loaded is refused at once

    def replies(self, calls: list[Call], afresh: bool) -> list[Reply]:
        """With `afresh`, in a process that has seen no other sequence."""
        return self._child().run(calls, self.timeout, afresh)

    def answer(self, case: Case, counts: Counter[str]) -> Claim:
        (reply,) = self.replies([Call("add", case.clauses, []), Call("solve", [], [])], True)
        if 0 in reply.lits:
            raise FaultError("malformed-output", "a model holds 0")
        return Claim(reply.status, reply.lits if reply.status is Status.SAT else None)

    def close(self) -> None:
        """End this thread's child, whichever run it is of."""
        if known := _children.pop(_here(), None):
            known[1].close()

    def _child(self) -> Child:
        run_key, child = _children.get(_here(), ("", None))
        if child is None or run_key != self._run_key or not child.is_open:
            self.close()
            child = Child(partial(Ipasir if self.flag == "--ipasir" else PythonClass, self.target))
            _children[_here()] = self._run_key, child
        return child


def _here() -> tuple[int, int]:
    return os.getpid(), threading.get_ident()
