"""WCNF: CNF in which each clause comes after its weight.

In the old form, a header `p wcnf VARIABLES CLAUSES TOP` makes each weight from TOP up hard. The
form of 2022 has no header, and `h` for a hard clause. The scanner keeps most weights like
literals. For any other a stand-in is kept, so that every clause starts with exactly one number.

After a lost or stray 0, weights would pass for literals. So each clause has a line to itself,
unless the header's count shows that no 0 was lost or added.
"""

from __future__ import annotations

from array import array

from .dimacs import ZERO, Parser, _is_count
from .literals import packed, unpacked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .dimacs import Header, Text
    from .formula import Document, Formula

EXPECTED = "in WCNF each line is one clause: 'h' or a whole weight of at least 0, literals, and 0"
STAND_IN = packed([1])


class WcnfParser(Parser):
    """The scanner has noted lines from the start."""

    KINDS = (b"wcnf",)

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.top: int | None = None
        self.words: dict[int, tuple[int | None, int]] = {}  # by stand-in's place: weight and line

    def _read_header(self, fields: list[bytes]) -> None:
        if self.header or self.scanner.literals().tell():
            raise self.error("a WCNF header must come first, and only once")
        self.COUNTS = ("VARIABLES", "CLAUSES", "TOP")[: 2 if len(fields) == 3 else 3]
        super()._read_header(fields)

    def _make_header(self, counts: list[int]) -> Header:
        self.top = counts[2] if counts[2:] else None
        return super()._make_header(counts[:2])

    def _read_word(self, word: bytes) -> None:
        if word not in (b"h", b"H") and not _is_count(word):
            if word[:1].isdigit() and not self.scanner.inside_clause():
                from .diagnose import quoted

                raise self.error(f"unexpected {quoted(word)}: {EXPECTED}")
            super()._read_word(word)
        numbers = self.scanner.literals()
        weight = int(word) if word.isdigit() else None
        self.words[numbers.tell() // len(ZERO)] = weight, self.scanner.line()
        numbers.write(STAND_IN)

    def _end_last_clause(self) -> None:
        """`_document` does that, as a 0 may also be a weight."""

    def _document(self, literals: bytes) -> Document:
        numbers, lines = unpacked(literals), array("q", self.scanner.clause_lines())
        clauses, groups, weights, first_lines = [], array("i"), [1], array("q")
        start = zeros = 0
        ends = array("q", self.scanner.zero_lines())
        odd: dict[str, int] = {}  # each way in which lines are not clauses: the first such line
        while start < len(numbers):
            weight, line = (
                self.words.pop(start) if start in self.words else (numbers[start], lines[zeros])
            )
            if first_lines and line == ends[zeros - 1]:
                odd.setdefault("the line goes on after its clause's 0", line)
            if weight is not None and weight < 0:
                raise self.error(f"the weight {weight} is negative; {EXPECTED}", line)
            try:
                end = numbers.index(0, start + 1) + 1
            except ValueError:
                cause = "the last clause lacks its 0, so the file may be cut short"
                raise self.error(cause, line) from None
            if weight is None or (self.top is not None and weight >= self.top):
                groups.append(0)
            else:
                groups.append(len(weights))
                weights.append(weight)
            clauses.append(literals[4 * start + 4 : 4 * end])
            first_lines.append(line)
            zeros += 1 if numbers[start] else 2
            if ends[zeros - 1] != line:
                odd.setdefault("the line lacks its 0", line)
                if weight == 0:  # a stray that leaves the count as it was
                    odd.setdefault("the line has a stray 0", line)
            start = end
        is_counted = self.header is not None and self.expected_clauses == len(clauses)
        if len(odd) > is_counted:  # two kinds may cancel in the count
            line, cause = min((line, cause) for cause, line in odd.items())
            raise self.error(f"{cause}; {EXPECTED}", line)
        for _, line in self.words.values():
            raise self.error("a weight or too large a variable comes inside a clause", line)
        document = super()._document(b"".join(clauses))
        document.groups, document.weights = groups, weights
        document.lines = first_lines if self.text.places else None
        return document

    def _compare_counts(self, formula: Formula) -> None:
        if self.header:
            super()._compare_counts(formula)
        elif not len(formula) and ".wcnf" not in self.text.name.lower():  # as from a failed pipe
            self.warn("the file has no clauses", 1)
