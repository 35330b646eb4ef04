"""Checks the model in a solver's output.

That is `s` and `v` lines; or literals on lines of their own, maybe after a word such as MiniSat's
`SAT`; or the `RESULT:` and `ASSIGNMENT:` lines of `proofsat solve --output assignment`.
"""

from __future__ import annotations

import re
from array import array

from .._errors import ProofError
from .._formula import ModelChecker
from .detect import ANSWER_WORDS
from .verdict import Verdict

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from .._formula import Formula

NUMBER = re.compile(rb"[-+]?\d{1,10}")
VALUE = re.compile(rb"(\d+)=([01])")
SATISFIABLE = re.compile(rb"(?i)(s |result: )?sat(isfiable)?|s cnf 1( \d+)*")


def check_answer(formula: Formula, chunks: Iterator[bytes], answer: Answer) -> Verdict:
    """A model may be partial, as long as it makes a literal of every clause true.

    It is read into `answer`, which is new.
    """
    for number, line in enumerate(lines_of(chunks), 1):
        try:
            answer.take(line.split())
        except ProofError as error:
            return Verdict(verified=False, proof_format="model", reason=str(error), line=number)
    checker = ModelChecker()
    checker.add_clauses(formula._literals)
    fault = checker.check(answer.model.tobytes()) if answer.has_values else "there are no 'v' lines"
    return Verdict(verified=fault is None, proof_format="model", reason=fault)


class Answer:
    """The model in the lines so far."""

    def __init__(self) -> None:
        self.model = array("i")
        self.has_values = False
        self.has_ended = False
        self.wants_letters = False  # after an `s` line

    def take(self, tokens: list[bytes]) -> None:
        if not tokens or tokens[0].startswith(b"c"):
            return
        if tokens[0] in (b"v", b"V"):
            self.take_values(tokens[1:])
        elif tokens[0] == b"ASSIGNMENT:":
            self.take_values(map(as_literal, tokens[1:]))
        elif NUMBER.fullmatch(tokens[0]) and not self.wants_letters:
            self.take_values(tokens)
        elif tokens[0].lower() not in ANSWER_WORDS:
            raise ProofError(f"a line starts with {quote(tokens[0])}, not with 'c', 's' or 'v'")
        elif not SATISFIABLE.fullmatch(said := b" ".join(tokens)):
            raise ProofError(
                f"{quote(said)} comes with no model; a refutation needs the proof file"
            )
        self.wants_letters |= tokens[0] == b"s"

    def take_values(self, tokens: Iterable[bytes]) -> None:
        self.has_values = True
        for token in tokens:
            self.take_value(token)

    def take_value(self, token: bytes) -> None:
        if not NUMBER.fullmatch(token) or abs(lit := int(token)) >= 2**31:
            raise ProofError(f"{quote(token)} is not a literal")
        if self.has_ended:
            raise ProofError("the model goes on after its final 0")
        if lit:
            self.model.append(lit)
        self.has_ended = lit == 0


def as_literal(token: bytes) -> bytes:
    if not (value := VALUE.fullmatch(token)):
        raise ProofError(f"{quote(token)} is not a variable with '=0' or '=1'")
    return value[1] if value[2] == b"1" else b"-" + value[1]


def quote(text: bytes) -> str:
    return repr(text[:40]).removeprefix("b")


def lines_of(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Lines that end in LF, CRLF or CR."""
    pending = bytearray()
    for chunk in chunks:
        pending += chunk
        if b"\n" in chunk or b"\r" in chunk:
            *lines, last = bytes(pending).splitlines(keepends=True)
            yield from lines
            pending = bytearray(last)
    yield from bytes(pending).splitlines()
