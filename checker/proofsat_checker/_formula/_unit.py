"""The compiled unit, or the same files interpreted. The plain modules import from here."""

from .._base import INTERPRETED

TYPE_CHECKING = False
if TYPE_CHECKING or INTERPRETED:
    from .groups import Groups, Tally
    from .intake import pack_formula
    from .model import ModelChecker
    from .pack import pack_literals
    from .packed import clause_end, measure, unpack_clauses
    from .projection import forbidding, project
    from .render import render
    from .scan import Scanner
    from .variables import VariablesInUse
else:
    from ._compiled import (
        Groups,
        ModelChecker,
        Scanner,
        Tally,
        VariablesInUse,
        clause_end,
        forbidding,
        measure,
        pack_formula,
        pack_literals,
        project,
        render,
        unpack_clauses,
    )

__all__ = [
    "Groups",
    "ModelChecker",
    "Scanner",
    "Tally",
    "VariablesInUse",
    "clause_end",
    "forbidding",
    "measure",
    "pack_formula",
    "pack_literals",
    "project",
    "render",
    "unpack_clauses",
]
