"""The compiled unit, or the same files interpreted. The plain modules import from here."""

from .._base import INTERPRETED

TYPE_CHECKING = False
if TYPE_CHECKING or INTERPRETED:
    from .model import ModelChecker
    from .pack import pack_clauses, pack_literals
    from .packed import measure, unpack_clauses
    from .render import render
    from .scan import Scanner
else:
    from ._compiled import (
        ModelChecker,
        Scanner,
        measure,
        pack_clauses,
        pack_literals,
        render,
        unpack_clauses,
    )

__all__ = [
    "ModelChecker",
    "Scanner",
    "measure",
    "pack_clauses",
    "pack_literals",
    "render",
    "unpack_clauses",
]
