"""Ties the answer that an ICNF file records for a query to the checked one of the proof."""

from __future__ import annotations

from ..._errors import ProofError
from ..._formula.literals import unpacked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..._formula import ModelChecker


def check_recorded(
    record: dict[str, bytes], proved: bytes, assumptions: bytes, models: ModelChecker
) -> None:
    """`proved` is the proof's model, or its failed assumptions.

    The file has a model `m`, some values `v`, a core `u`, or `f`, in which an assumption that did
    not fail is negated.
    """
    if "m" in record and (fault := models.check(record["m"], assumptions)):
        raise ProofError(f"the file's own model is wrong: {fault}")
    for letter in record.keys() & {"m", "v"}:
        if fault := models.check(proved + record[letter]):
            raise ProofError(f"with the values of the file's '{letter}' line, {fault}")
    if "u" in record:
        core = set(unpacked(record["u"]))
        if missing := set(unpacked(proved)) - core:
            raise ProofError(f"the proof needs {min(missing)}, which the file's core lacks")
        if strangers := core.difference(unpacked(assumptions)):
            raise ProofError(f"the file's core holds {min(strangers)}, which is not assumed")
    if "f" in record:
        said = set(unpacked(record["f"]))
        if denied := [lit for lit in unpacked(proved) if -lit in said and lit not in said]:
            raise ProofError(f"the proof needs {denied[0]}, which the file says did not fail")
