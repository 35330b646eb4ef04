"""Making a sequence's calls on a library. This runs in the child process alone."""

import ctypes
import os
import sys
from collections.abc import Callable, Iterable
from functools import reduce
from importlib import import_module
from operator import index
from typing import NamedTuple, Protocol, TypeAlias, cast

from proofsat import Status

from .._case import Call
from .._faults import FaultError, FuzzError

_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int32
_LEARNER = ctypes.CFUNCTYPE(None, _ADDRESS, ctypes.POINTER(_INT))
_PYSAT_CALLS = ("add_clause", "solve", "get_model", "get_core")

classes: dict[str, type] = {}  # by `module:Class`: those that were passed as objects


class Reply(NamedTuple):
    """To one `solve`."""

    status: Status
    lits: list[int]  # the model, or the failed assumptions
    learnt: list[list[int]]  # since the last reply


Driver: TypeAlias = Callable[[list[Call]], list[Reply]]


class Ipasir:
    def __init__(self, path: str) -> None:
        try:  # a bare name would be looked for among the system's libraries alone
            self._library = ctypes.CDLL(os.path.abspath(path) if os.path.exists(path) else path)
        except OSError as error:
            raise FuzzError(f"cannot load the IPASIR library: {error}") from error
        self._init = self._function("init", _ADDRESS)
        self._release = self._function("release", None, _ADDRESS)
        self._add = self._function("add", None, _ADDRESS, _INT)
        self._assume = self._function("assume", None, _ADDRESS, _INT)
        self._solve = self._function("solve", ctypes.c_int, _ADDRESS)
        self._val = self._function("val", _INT, _ADDRESS, _INT)
        self._failed = self._function("failed", ctypes.c_int, _ADDRESS, _INT)
        self._set_learn = None
        if hasattr(self._library, "ipasir_set_learn"):
            kinds = (_ADDRESS, _ADDRESS, ctypes.c_int, _LEARNER)
            self._set_learn = self._function("set_learn", None, *kinds)
        self._learnt: list[list[int]] = []
        self._learner = _LEARNER(self._note_learnt)

    def __call__(self, calls: list[Call]) -> list[Reply]:
        solver, replies, used = self._init(), [], set[int]()
        for name, clauses, picks in calls:
            for clause in clauses:
                used.update(map(abs, clause))
                for lit in (*clause, 0):
                    self._add(solver, lit)
            if name == "solve":
                used.update(map(abs, picks))
                replies.append(self._ask(solver, picks, used))
            elif name == "learn" and picks and self._set_learn:
                self._set_learn(solver, None, picks[0], self._learner)
        self._release(solver)
        self._learnt = []
        return replies

    def _ask(self, solver: int, assumptions: list[int], used: set[int]) -> Reply:
        for lit in assumptions:
            self._assume(solver, lit)
        code, lits = self._solve(solver), []
        if code == Status.SAT.value:
            values = {var: self._val(solver, var) for var in sorted(used)}
            if odd := [var for var, value in values.items() if value and abs(value) != var]:
                detail = f"{values[odd[0]]} for {odd[0]}"
                raise FaultError("malformed-output", "ipasir_val gave another literal", detail)
            lits = list(filter(None, values.values()))
        elif code == Status.UNSAT.value:
            lits = [lit for lit in assumptions if self._failed(solver, lit)]
        elif code != 0:
            raise FaultError(
                "malformed-output", "ipasir_solve gave neither 0, 10 nor 20", str(code)
            )
        learnt, self._learnt = self._learnt, []
        return Reply(Status(code) if code else Status.UNKNOWN, lits, learnt)

    def _note_learnt(self, _: object, clause: "ctypes._Pointer[ctypes.c_int32]") -> None:
        lits: list[int] = []
        while lit := clause[len(lits)]:
            lits.append(lit)
        self._learnt.append(lits)

    def _function(self, name: str, result: type | None, *kinds: type) -> Callable[..., int]:
        try:
            function = getattr(self._library, "ipasir_" + name)
        except AttributeError:
            raise FuzzError(f"{self._library._name} has no function ipasir_{name}") from None
        function.restype, function.argtypes = result, kinds
        return cast(Callable[..., int], function)


class _PysatSolver(Protocol):
    def add_clause(self, clause: list[int], /) -> object: ...
    def solve(self, assumptions: list[int], /) -> object: ...
    def get_model(self) -> Iterable[int] | None: ...
    def get_core(self) -> Iterable[int] | None: ...


class PythonClass:
    def __init__(self, name: str) -> None:
        self._make = cast(Callable[[], _PysatSolver], classes.get(name) or _imported(name))
        try:
            solver = self._make()
        except Exception as error:
            raise FuzzError(f"cannot call {name} without arguments: {error!r}") from error
        if missing := [call for call in _PYSAT_CALLS if not hasattr(solver, call)]:
            raise FuzzError(f"{name} lacks {', '.join(missing)}")
        _delete(solver)

    def __call__(self, calls: list[Call]) -> list[Reply]:
        solver, replies = self._make(), []
        for name, clauses, picks in calls:
            for clause in clauses:
                solver.add_clause(clause)
            if name == "solve":
                replies.append(_reply_of(solver, picks))
        _delete(solver)
        return replies


def _imported(name: str) -> object:
    module, _, attribute = name.partition(":")
    if not (module and attribute):
        raise FuzzError(f"--python takes MODULE:CLASS, not {name!r}")
    sys.path.insert(0, os.getcwd())
    try:
        return reduce(getattr, attribute.split("."), import_module(module))
    except Exception as error:
        raise FuzzError(f"cannot import {name}: {error!r}") from error


def _reply_of(solver: _PysatSolver, assumptions: list[int]) -> Reply:
    """As in PySAT, a core is only had under assumptions, and may be None if it is empty."""
    answer = solver.solve(list(assumptions))
    if answer is None:
        return Reply(Status.UNKNOWN, [], [])
    if answer not in (True, False):
        raise FaultError("malformed-output", "solve() gave no bool", repr(answer))
    given = solver.get_model() if answer else solver.get_core() if assumptions else None
    try:
        lits = [] if given is None else list(map(index, given))
    except TypeError:
        symptom = "a model or a core is not a list of literals"
        raise FaultError("malformed-output", symptom, repr(given)) from None
    return Reply(Status.SAT if answer else Status.UNSAT, lits, [])


def _delete(solver: object) -> None:
    if delete := getattr(solver, "delete", None):
        delete()
