"""Writes the input clauses that a proof uses."""

from __future__ import annotations

from ..._formula import Formula, write_dimacs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import IO

NUMBERS_PER_LINE = 10


def write_core(formula: Formula, core: Sequence[int], file: IO[bytes]) -> None:
    """Write the clauses with these ascending numbers, after comments that list the numbers."""
    for start in range(0, len(core), NUMBERS_PER_LINE):
        numbers = " ".join(map(str, core[start : start + NUMBERS_PER_LINE]))
        file.write(f"c clauses {numbers}\n".encode())
    wanted = set(core)
    clauses = (clause for number, clause in enumerate(formula, 1) if number in wanted)
    write_dimacs(Formula(clauses), file)
