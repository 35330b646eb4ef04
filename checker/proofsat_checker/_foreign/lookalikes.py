"""Says what a refused proof looks like, so that one in another format is not called wrong.

This is asked only after a refusal, so a wrong guess never costs a verdict of verified.
"""

from __future__ import annotations

import re
from dataclasses import replace

from .._errors import CheckError
from .detect import FIRST_LOOK, detect, first_number, statements
from .readings import has_witnesses, with_witnesses

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .._formula import Formula
    from .verdict import Verdict

VERIPB = "this is a VeriPB proof, which proofsat does not check; use veripb"
IDRUP = "this is an IDRUP proof, which proofsat does not check; use idrup-check, or write LIDRUP"
TRACE = "this is a TraceCheck proof, which proofsat does not check; use tracecheck"
XOR_STEPS = "this proof has XOR steps, which proofsat does not check; use frat-xor and cake_xlrup"
SAMPLE = 20  # clauses that must be the formula's


class Opening:
    """Passes chunks on, and keeps the first bytes."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self.head = b""

    def __iter__(self) -> Opening:
        return self

    def __next__(self) -> bytes:
        chunk = next(self._chunks)
        self.head += chunk[: FIRST_LOOK - len(self.head)]
        return chunk

    def widened(self) -> bytes:
        """The first bytes, whether or not the check got as far."""
        while len(self.head) < FIRST_LOOK and next(self, None) is not None:
            pass
        return self.head


def reconsider(refusal: Verdict, head: bytes, formula: Formula, was_told: bool) -> Verdict:
    """Raise if the format is one that we do not check. Else name it, if it was misread."""
    rows = statements(head, len(head) < FIRST_LOOK)
    if foreign := foreign_format(head, rows, formula):
        raise CheckError(foreign)
    likely, _ = detect(iter([head]), len(formula))
    if likely == "drat" and is_bare_model(rows, formula):
        likely = "model"
    elif not was_told or (likely == "drat" and not (rows and numbers_in(rows[0][1:]))):
        return refusal
    if has_witnesses(refusal.proof_format) or any(shows_witness(row, likely) for row in rows):
        likely = with_witnesses(likely)
    if likely == refusal.proof_format:
        return refusal
    advice = f"the file looks like the format {likely}, not {refusal.proof_format}"
    return replace(refusal, reason=f"{refusal.reason}; {advice}")


def shows_witness(row: list[bytes], proof_format: str) -> bool:
    lits = row[proof_format == "lrat" : row.index(b"0") if b"0" in row else 0]
    return proof_format in ("drat", "lrat") and len(lits) > 2 and lits[0] in lits[1:]


def foreign_format(head: bytes, rows: list[list[bytes]], formula: Formula) -> str | None:
    if rows and rows[0][:2] == [b"pseudo-Boolean", b"proof"]:
        return VERIPB
    if rows[:1] == [[b"p", b"idrup"]] or is_idrup(head, rows, formula):
        return IDRUP
    if b"\0" not in head and re.search(rb"(?m)^([oadfi] )?x( d)? -?\d", head):
        return XOR_STEPS
    return TRACE if is_trace(rows, formula) else None


def is_idrup(head: bytes, rows: list[list[bytes]], formula: Formula) -> bool:
    """Its inputs have no ids, so each is a clause of the formula as it stands."""
    if head[:1] == b"i" and b"\0" in head:
        fields = head.split(b"\0", SAMPLE)[:-1]
        inputs = [varints(field[1:]) for field in fields if field[:1] == b"i"]
    else:
        inputs = [numbers_in(row[1:])[:-1] for row in rows if row[0] == b"i"]
    has_hints = any(row[0] in (b"l", b"u") and row.count(b"0") == 2 for row in rows)
    return not has_hints and [b"p", b"lidrup"] not in rows[:1] and are_in(formula, inputs[:SAMPLE])


def is_trace(rows: list[list[bytes]], formula: Formula) -> bool:
    """It lists input clauses with ids and no antecedents, and may put `*` for a lemma."""
    if any(row[0].isdigit() and row[1:2] == [b"*"] for row in rows):
        return True
    first = numbers_in(rows[0]) if len(rows) > 1 else []
    is_input = first[-2:] == [0, 0] and 0 < first[0] <= len(formula)
    return is_input and are_in(formula, [first[1:-2]])


def is_bare_model(rows: list[list[bytes]], formula: Formula) -> bool:
    """One line that sets every variable. As it is a lemma too, only the user can tell."""
    variables = {abs(lit) for lit in numbers_in(rows[0])} if len(rows) == 1 else set()
    return len(variables - {0}) >= formula.max_var > 2


def are_in(formula: Formula, clauses: list[list[int]]) -> bool:
    missing = {tuple(sorted(clause)) for clause in clauses}
    for clause in formula if missing else ():
        missing.discard(tuple(sorted(clause)))
        if not missing:
            return True
    return False


def numbers_in(tokens: list[bytes]) -> list[int]:
    """Empty unless all are numbers."""
    return list(map(int, tokens)) if all(re.fullmatch(rb"-?\d{1,19}", t) for t in tokens) else []


def varints(field: bytes) -> list[int]:
    return [first_number(code)[0] for code in re.findall(rb"[\x80-\xff]{0,8}[\0-\x7f]", field)]
