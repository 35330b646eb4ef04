"""The calls of an incremental case as a Python script that a person can run and edit."""

import io
import multiprocessing
import signal
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection

from proofsat import Solver

from ._case import Case
from ._examine import patience
from ._judges import Judges
from ._modes.incremental import examine

_HEAD = ["import io", "", "from proofsat import Solver", ""]
_PRINTED = ("solve", "model", "why", "test", "untest", "reasons", "value")


def transcript(case: Case, judges: Judges) -> list[str]:
    """The case runs in a child, which reports each call before making it, as it may not survive."""
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    child = context.Process(target=_record, args=(case, judges, writer))
    child.start()
    writer.close()
    lines = list(_HEAD)
    with reader, suppress(EOFError):
        while True:
            lines.append(reader.recv())
    child.join()
    return lines


def _record(case: Case, judges: Judges, writer: Connection) -> None:
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(patience(judges))
    depth = 0

    def recording(name: str, method: Callable[..., object]) -> Callable[..., object]:
        def call(solver: Solver, *arguments: object, **keywords: object) -> object:
            nonlocal depth
            if depth == 0:
                writer.send(_as_line(name, arguments, keywords))
            depth += 1
            try:
                return method(solver, *arguments, **keywords)
            finally:
                depth -= 1

        return call

    def recording_models(solver: Solver, over: list[int]) -> object:
        return iter(list(original_models(solver, over)))

    original_models = Solver.models
    methods = {name: method for name, method in vars(Solver).items() if callable(method)}
    for name, method in (methods | {"models": recording_models}).items():
        if not name.startswith("_") or name in ("__init__", "__getstate__"):
            setattr(Solver, name, recording(name, method))  # in this child alone
    with suppress(Exception):
        examine(case, judges)


def _as_line(name: str, arguments: tuple[object, ...], keywords: dict[str, object]) -> str:
    shown = [*map(_as_code, arguments)]
    shown += [f"{key}={_as_code(value)}" for key, value in keywords.items() if value is not None]
    call = f"s.{name}({', '.join(shown)})"
    if name in ("__init__", "copy", "__getstate__"):
        return f"s = Solver({', '.join(shown)})" if name == "__init__" else "s = s.copy()"
    if name == "models":
        return f"print(list({call}))"
    return f"print({call})" if name in _PRINTED else call


def _as_code(value: object) -> str:
    return "io.BytesIO()" if isinstance(value, io.BytesIO) else repr(value)
