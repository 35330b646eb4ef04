"""The calls of an incremental case as a Python script that a person can run and edit.

The case runs in a child whose classes report each call before making it, as it may not survive.
"""

import inspect
import io
import multiprocessing
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from multiprocessing.connection import Connection

from proofsat import Run, Solver
from proofsat.compat import pysat

from ._case import Case
from ._examine import patience
from ._faults import FaultError
from ._judges import Judges
from ._modes.incremental import driver, tripwire

_NAMES = {Solver: "s", Run: "run", tripwire.Tripwire: "tracer", pysat.Solver: "p"}
_SPECIAL = ("__init__", "__deepcopy__", "__getstate__", "__setstate__")
_PRINTED = {
    *("solve", "model", "why", "test", "untest", "reasons", "value", "poll", "wait", "stop"),
    *("solve_limited", "propagate", "get_core"),
}
_IMPORTS = {  # by the text that needs them
    "copy.deepcopy(": "import copy",
    "io.BytesIO(": "import io",
    "pickle.": "import pickle",
    "array(": "from array import array",
    "suppress(": "from contextlib import suppress",
    "islice(": "from itertools import islice",
    "pysat.": "from proofsat.compat import pysat",
    "Solver(": "from proofsat import Solver",
}


def transcript(case: Case, judges: Judges) -> list[str]:
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    child = context.Process(target=_record, args=(case, judges, writer))
    child.start()
    writer.close()
    lines: list[str] = []
    with reader, suppress(EOFError):
        while True:
            line, last_call_raised = reader.recv()
            if last_call_raised:  # and the case went on, so it was meant to
                code = lines[-1].lstrip()
                lines[-1] = lines[-1].replace(code, f"with suppress(Exception): {code}")
            lines.append(line)
    child.join()
    text = "\n".join(lines)
    head = [line for need, line in _IMPORTS.items() if need in text]
    if "Tripwire(" in text:
        head += inspect.getsource(tripwire).splitlines()[1:]
    return [*head, "", *filter(None, lines)]


def _record(case: Case, judges: Judges, writer: Connection) -> None:
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(patience(judges))
    recorder = _Recorder(writer)
    for kind in _NAMES:
        for name, method in list(vars(kind).items()):
            if callable(method) and (name in _SPECIAL or not name.startswith("_")):
                setattr(kind, name, recorder.wrap(name, method))  # in this child alone
    with suppress(Exception):
        with suppress(FaultError):
            driver.examine(case, judges)
        recorder.end()


class _Recorder:
    def __init__(self, writer: Connection) -> None:
        self._writer = writer
        self._thread = threading.current_thread()
        self._names: dict[object, str] = {}
        self._is_inside = False  # of a call that has been reported
        self._raised = False
        self._indent = ""
        self._pickled = ""

    def wrap(self, name: str, method: Callable[..., object]) -> Callable[..., object]:
        def call(target: object, *arguments: object, **keywords: object) -> object:
            if self._is_inside or threading.current_thread() is not self._thread:
                return method(target, *arguments, **keywords)
            shown = [*map(self._as_code, arguments)]
            shown += [f"{k}={self._as_code(v)}" for k, v in keywords.items() if v is not None]
            with self._reporting(self._as_line(target, name, ", ".join(shown))):
                result = method(target, *arguments, **keywords)
            if isinstance(result, Run | Solver):
                self._names[result] = self._next_name(type(result))
            if isinstance(result, AbstractContextManager) and name == "scope":
                return self._block(result)
            return self._items(result) if isinstance(result, Iterator) else result

        return call

    def end(self) -> None:
        self._writer.send(("", self._raised))

    def _as_line(self, target: object, method: str, arguments: str) -> str:
        if method in ("__init__", "__setstate__"):
            name = self._names[target] = self._next_name(type(target))
            if method == "__setstate__":
                return f"{name} = pickle.loads(pickle.dumps({self._pickled}))"
            module = "pysat." if isinstance(target, pysat.Solver) else ""
            return f"{name} = {module}{type(target).__name__}({arguments})"
        name = self._names[target]
        call = f"{name}.{method}({arguments})"
        match method:
            case "__getstate__":
                self._pickled = name
                return f"pickle.dumps({name})"
            case "__deepcopy__":
                return f"{self._next_name(Solver)} = copy.deepcopy({name})"
            case "copy" | "start":
                return f"{self._next_name(Run if method == 'start' else Solver)} = {call}"
            case "models" | "enum_models":
                return f"print(list(islice({call}, 9)))"
            case "scope":
                return f"with {call} as found:"
        return f"print({call})" if method in _PRINTED else call

    def _next_name(self, kind: type) -> str:
        count = sum(type(known) is kind for known in self._names)
        return f"{_NAMES[kind]}{count + 1 if count else ''}"

    def _as_code(self, value: object) -> str:
        if inspect.ismethod(value):
            return f"{self._names[value.__self__]}.interrupt"
        if type(value) in _NAMES:
            return self._names[value]
        return "io.BytesIO()" if isinstance(value, io.BytesIO) else repr(value)

    @contextmanager
    def _reporting(self, line: str | None = None) -> Iterator[None]:
        if line is not None:
            self._writer.send((self._indent + line, self._raised))
        self._is_inside = self._raised = True
        try:
            yield
            self._raised = False
        finally:
            self._is_inside = False

    @contextmanager
    def _block(self, block: AbstractContextManager[object]) -> Iterator[object]:
        self._indent += "    "
        with self._reporting("print(found)"):
            found = block.__enter__()
        yield found
        self._indent = self._indent[4:]
        block.__exit__(None, None, None)

    def _items(self, items: Iterator[object]) -> Iterator[object]:
        while True:
            with self._reporting():
                item = next(items, None)
            if item is None:
                return
            yield item
