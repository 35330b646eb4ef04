"""Tells what kind of thing was given as clauses. Nothing that it says is ever dropped."""

from collections.abc import Mapping

import cython
from cython import cfunc

from .._errors import FormulaError

if not cython.compiled:
    from .._base.kinds import Void
    from .buffers import pack_buffer
    from .pack import is_bytes, is_collection, pack_clauses, refusal


def pack_formula(clauses: object) -> bytes:
    """Pack an iterable of clauses, an array of integers or a PySAT `CNF`."""
    if type(clauses) is not list and type(clauses) is not tuple:
        refuse_extensions(clauses)
        if not is_collection(clauses) and isinstance(getattr(clauses, "clauses", None), list):
            clauses = getattr(clauses, "clauses", None)
        refuse_text(clauses)
        buffer = buffer_of(clauses)
        if buffer is not None:
            with buffer:  # released at once, so that its owner can be resized even after an error
                return pack_buffer(buffer)
    return pack_clauses(clauses)  # type: ignore[arg-type]  # it checks each item itself


@cfunc
def refuse_extensions(clauses: object) -> Void:
    """Formulas that say more than iterating over them shows."""
    if isinstance(clauses, Mapping) and any(map(is_collection, clauses.values())):
        raise FormulaError(
            "named constraints are for `unsat_core` and `relax`; here pass a list of their clauses"
        )
    if hasattr(clauses, "hard") and hasattr(clauses, "soft"):
        raise FormulaError(
            "a WCNF (MaxSAT) is for `relax`; here pass its `hard` clauses, or `hard + soft`"
        )
    if getattr(clauses, "atmosts", None):
        raise FormulaError(
            "cardinality constraints (`atmosts`) are not supported; "
            "encode them as clauses, say with PySAT's `CardEnc`"
        )


@cfunc
def refuse_text(clauses: object) -> Void:
    """Bytes say nothing of the width of their integers, and may as well be DIMACS."""
    if is_bytes(clauses):
        advice = "; cast a memoryview of them to its integer type, or give `proofsat.read` a file"
        raise FormulaError(f"expected an iterable of clauses, not plain bytes{advice}")
    is_file = isinstance(clauses, str) or hasattr(clauses, "__fspath__") or hasattr(clauses, "read")
    if is_file or not is_collection(clauses):
        advice = "; `proofsat.read` reads a DIMACS file" if is_file else ""
        raise refusal(0, "expected an iterable of clauses, not {}" + advice, clauses)


def buffer_of(clauses: object) -> memoryview | None:
    """A view, unless only iteration shows the items: they are objects, or some may be masked."""
    if hasattr(clauses, "mask"):
        return None
    try:
        buffer = memoryview(clauses)  # type: ignore[arg-type]  # only trying tells, before 3.12
    except (TypeError, ValueError):
        return None
    return None if buffer.format == "O" else buffer
