"""Where a proof or a formula goes: a path, `-`, a pipe or a file object, by the checker's rule."""

import os
from typing import IO, TypeAlias

from proofsat_checker._interface import Formula, archive_of, refuse_clashes, write_dimacs
from proofsat_checker._interface import Output as AnyOutput

from .._errors import OptionError

Target: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]


def suffix_of(target: Target) -> str:
    """The suffix that tells a path's format, looking past one for compression."""
    name = target if isinstance(target, str | os.PathLike) else getattr(target, "name", "")
    if not isinstance(name, str | os.PathLike):
        return ""
    stem, suffix = os.path.splitext(os.fspath(name).lower())
    return os.path.splitext(stem)[1] if archive_of(stem + suffix) else suffix


def refuse_same_file(source: object, target: object) -> None:
    """Writing `target` must not destroy `source`. Each is a path, a file object or neither."""
    if target is not None:
        refuse_clashes([source], [target])


class Output(AnyOutput):
    """For a target that a caller passed, which may be anything."""

    def __init__(self, target: Target, binary: bool) -> None:
        if not isinstance(target, str | os.PathLike) and not hasattr(target, "write"):
            raise OptionError(f"expected a path or a file open for writing, not {target!r}")
        super().__init__(target)
        if self.is_text and binary:
            raise OptionError("a binary proof needs a file opened in binary mode")


def write_formula(formula: Formula, target: Target) -> None:
    """Write strict DIMACS."""
    output = Output(target, binary=False)
    try:
        write_dimacs(formula, output)
        output.flush()
    finally:
        output.close()
