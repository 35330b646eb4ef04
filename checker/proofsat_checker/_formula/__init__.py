"""Formulas: reading, holding and writing them, and evaluating models on them.

Clauses travel *packed*: as `bytes` of native 32-bit literals, each clause ended by a zero.
"""

from ._unit import (
    Groups,
    ModelChecker,
    Tally,
    VariablesInUse,
    forbidding,
    pack_literals,
    project,
    render,
)
from .formula import Document, Formula, as_formula, from_packed, write_dimacs
from .reader import read, read_document, read_polled

__all__ = [
    "Document",
    "Formula",
    "Groups",
    "ModelChecker",
    "Tally",
    "VariablesInUse",
    "as_formula",
    "forbidding",
    "from_packed",
    "pack_literals",
    "project",
    "read",
    "read_document",
    "read_polled",
    "render",
    "write_dimacs",
]
