"""A solver's logical state as plain data, for copies and pickles.

Version 1 is a dict of ints, bools, lists and little-endian bytes. It holds no learnt clauses, so a
restored solver proves everything anew. Every later release must read every earlier version.
"""

import sys
from collections.abc import Mapping
from typing import NamedTuple, TypedDict

from proofsat_checker._interface import from_packed

from .._arguments.options import OPTIONS, changed_options, resolve_options
from .._errors import StateError
from .._solving.packed import packed, unpacked
from .problem import Problem
from .scopes import Scope, Scopes

VERSION = 1


class Saved(TypedDict):
    version: int
    certify: bool
    options: dict[str, int]
    max_var: int
    clauses: bytes
    groups: dict[int, bytes]
    entangled: list[int]
    deactivated: list[int]
    retired: bytes
    phases: list[int]
    pending: list[int]
    scopes: list[tuple[list[int], dict[int, list[int]]]]


class Restored(NamedTuple):
    problem: Problem
    scopes: Scopes
    options: dict[str, int]
    certify: bool


def save(problem: Problem, scopes: Scopes, options: Mapping[str, int], certify: bool) -> Saved:
    return Saved(
        version=VERSION,
        certify=certify,
        options=changed_options(options),
        max_var=problem.max_var,
        clauses=_little_endian(problem.permanent),
        groups={lit: _little_endian(clauses) for lit, clauses in problem.groups.items()},
        entangled=sorted(problem.entangled),
        deactivated=sorted(problem.deactivated),
        retired=_little_endian(problem.retired.tobytes()),
        phases=list(problem.phases.values()),
        pending=unpacked(scopes.pending).tolist(),
        scopes=[(unpacked(scope.assumptions).tolist(), scope.causes) for scope in scopes.open],
    )


def restore(saved: Saved) -> Restored:
    if saved["version"] != VERSION:
        raise StateError(f"this solver was saved in version {saved['version']}; upgrade proofsat")
    problem, scopes = Problem(), Scopes()
    problem.max_var = saved["max_var"]
    problem.permanent = _clauses(saved["clauses"])
    problem.groups = {lit: _clauses(clauses) for lit, clauses in saved["groups"].items()}
    problem.entangled = set(saved["entangled"])
    problem.deactivated = set(saved["deactivated"])
    problem.retired = unpacked(_little_endian(saved["retired"]))
    problem.phases = {abs(lit): lit for lit in saved["phases"]}
    scopes.pending = packed(saved["pending"])
    scopes.open = [Scope(packed(lits), causes) for lits, causes in saved["scopes"]]
    options = resolve_options({k: v for k, v in saved["options"].items() if k in OPTIONS})
    return Restored(problem, scopes, options, saved["certify"])


def _little_endian(words: bytes | bytearray) -> bytes:
    """Swaps on a big-endian machine, in either direction."""
    numbers = unpacked(words)
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers.tobytes()


def _clauses(stored: bytes) -> bytearray:
    return bytearray(from_packed(_little_endian(stored))._literals)  # which validates them
