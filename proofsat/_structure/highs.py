"""Loads HiGHS on first use, and turns each of its failures into one error.

HiGHS keeps a scheduler for each thread. The first run there fixes its size, and a reset pulls it
from under any run in progress. So we never run HiGHS on a thread of the host program.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from .own_thread import on_own_thread

Untyped = Any  # highspy's own annotations lack half of the calls that we make

# Presolve would leave no ray. One thread keeps a run repeatable, and a later fork safe.
_SETTINGS: dict[str, bool | int | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "threads": 1,
}


class UnavailableError(Exception):
    """HiGHS cannot be imported, or has failed."""


def new_highs() -> Untyped:
    try:
        highs = import_module("highspy").Highs()
    except ImportError as error:
        raise UnavailableError(str(error)) from error
    for name, value in _SETTINGS.items():
        call(highs.setOptionValue, name, value)
    return highs


def call(method: Callable[..., Untyped], *arguments: object) -> Untyped:
    """For a method that returns a status, alone or first. A mistake of ours is not caught."""
    try:
        result = method(*arguments)
    except (RuntimeError, MemoryError) as error:  # as C++ exceptions arrive
        raise UnavailableError(str(error)) from error
    if (result[0] if isinstance(result, tuple) else result).name == "kError":
        raise UnavailableError(f"HiGHS failed in {method.__name__}")
    return result


def run(method: Callable[[], Untyped]) -> Untyped:
    """As `call`, for a method that may start to solve. If it is interrupted, HiGHS runs on."""
    try:
        return on_own_thread(lambda: call(method))
    except RuntimeError as error:  # no thread can be started
        raise UnavailableError(str(error)) from error


def count_of(highs: Untyped, name: str) -> int:
    """Of the last run's work. If it had nothing to solve, HiGHS gives an arbitrary number."""
    status, count = highs.getInfoValue(name)
    return max(int(count), 0) if status.name == "kOk" else 0
