"""The grammar of DIMACS CNF above the level of tokens: the header, the tail and the counts.

The body alone says what the formula is. The header only decides the two endings that would
otherwise be guesses: a last clause with no 0, and a last 0 with no clause.
"""

from __future__ import annotations

from itertools import chain

from .._errors import FormulaError
from ._unit import Scanner
from .formula import Document, Formula, from_packed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .places import Places

MAX_VAR = 2**31 - 1
HEAD_SIZE = 4096
MAX_FIELDS = 8
ZERO = bytes(4)


class Text:
    """A file being read. `warnings` holds a message for each thing that was irregular."""

    def __init__(self, name: str, chunks: Iterator[bytes], places: bool) -> None:
        self.name = name
        self.head = b""  # the start of the text, to tell what else the file may be
        self.chunks = self._watching(chunks)
        self.scanner = Scanner(self.chunks)
        self.warnings: list[str] = []
        self.places: Places | None = None
        if places:
            from .places import Places

            self.places = Places(self.scanner)

    def next_statement(self) -> tuple[bytes, list[bytes]]:
        """The next word, b"" at the end, and the rest of its line if it is a `p` or a `%`."""
        word = self.scanner.next_word()
        fields: list[bytes] = []
        if word in (b"p", b"P", b"%"):  # cut off where the line is too long to be valid
            while len(fields) < MAX_FIELDS and (field := self.scanner.next_field()):
                fields.append(field)
        return word, fields

    def error(self, cause: str, line: int = 0) -> FormulaError:
        return FormulaError(f"{self.name}:{line or self.scanner.line()}: {cause}")

    def warn(self, cause: str, line: int) -> None:
        self.warnings.append(f"{self.name}:{line}: {cause}")

    def _watching(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            self.head += chunk[: HEAD_SIZE - len(self.head)]
            if self.places:
                self.places.collect_names()
            yield chunk


class Header:
    def __init__(self, line: int, variables: int, clauses: int) -> None:
        self.line = line
        self.variables = variables
        self.clauses = clauses


class Parser:
    """Reads plain CNF. The parser of a dialect overrides the steps in which that differs."""

    KINDS: tuple[bytes, ...] = (b"cnf",)
    COUNTS: tuple[str, ...] = ("VARIABLES", "CLAUSES")

    def __init__(self, text: Text) -> None:
        self.text = text
        self.scanner = text.scanner
        self.error = text.error
        self.warn = text.warn
        self.header: Header | None = None
        self.repeated_header: Header | None = None
        self.expected_clauses = 0
        self.declared_vars = 0

    def parse(self, word: bytes, fields: list[bytes]) -> Document:
        """Read the file, whose first statement is given."""
        while word and not (word == b"%" and fields in ([], [b"0"])):
            if word in (b"p", b"P"):
                self._read_header(fields)
            else:
                self._read_word(word)
            word, fields = self.text.next_statement()
        if word and self._clauses_follow():
            cause = "clauses follow the '%' that ends the formula; they were not read"
            self.warn(cause, self.scanner.line())
        for _ in self.text.chunks:  # an archive's checksum comes last
            pass
        self._end_last_clause()
        document = self._document(self.scanner.literals().getvalue())
        self._compare_counts(document.formula)
        return document

    def _clauses_follow(self) -> bool:
        """Whether the text after a `%` has any number but the 0 with which SATLIB's files end."""
        tail = Scanner(chain([self.scanner.unread()], self.text.chunks))
        word = tail.next_word()
        trailer = len(ZERO) if tail.literals().getvalue().startswith(ZERO) else 0
        while word and tail.literals().tell() == trailer:
            word = tail.next_word()
        return tail.literals().tell() > trailer

    def _document(self, literals: bytes) -> Document:
        document = Document(from_packed(literals, self.declared_vars))
        if self.text.places:
            self.text.places.fill_in(document)
        return document

    def _read_word(self, word: bytes) -> None:
        """Plain CNF has no words of its own."""
        from .diagnose import explain_word

        raise self.error(explain_word(word, self.text.head, self.header is not None))

    def _read_header(self, fields: list[bytes]) -> None:
        header = self._make_header(self._header_counts(fields))
        if self.scanner.inside_clause():
            raise self.error("a header comes in the middle of a clause, which lacks its 0")
        self.declared_vars = max(self.declared_vars, header.variables)
        if self.header is None:
            self.header = header
            self.expected_clauses = header.clauses
            if self.scanner.clause_count():
                self.warn("the header comes after the first clause", header.line)
        else:  # as when files are joined, it counts the clauses that follow it
            self.repeated_header = self.repeated_header or header
            self.expected_clauses = self.scanner.clause_count() + header.clauses

    def _header_counts(self, fields: list[bytes]) -> list[int]:
        counts = [field.removeprefix(b"+") for field in fields[1:]]
        is_ours = bool(fields) and fields[0].lower() in self.KINDS
        if not is_ours or len(counts) != len(self.COUNTS) or not all(map(_is_count, counts)):
            from .diagnose import explain_header

            form = " ".join(["p", self.KINDS[0].decode(), *self.COUNTS])
            raise self.error(explain_header(fields, form, not is_ours and self.header is None))
        return list(map(int, counts))

    def _make_header(self, counts: list[int]) -> Header:
        variables, clauses = counts
        if variables > MAX_VAR:
            raise self.error(f"the header gives {variables} variables; the limit is {MAX_VAR}")
        return Header(self.scanner.line(), variables, clauses)

    def _end_last_clause(self) -> None:
        """Add a missing last 0 or drop a stray one, if the header bears that out."""
        literals = self.scanner.literals()
        count = self.scanner.clause_count()
        line = self.scanner.last_token_line()
        if self.header is None:
            self._refuse_lookalikes()
        if self.scanner.inside_clause():
            if self.header is None or count + 1 != self.expected_clauses:
                said = f"the header gives {self.expected_clauses}" if self.header else "no header"
                raise self.error(
                    f"the last clause lacks its 0, so the file may be cut short "
                    f"({_some(count, 'complete clause')}; {said})",
                    line,
                )
            self.warn("the last clause lacks its 0; it was read, as the header counts it", line)
            literals.write(ZERO)
        elif self.header and count > self.expected_clauses and self._ends_with_lone_zero():
            counted = _some(self.expected_clauses, "clause")
            self.warn(f"a last lone 0 beyond the header's {counted} was dropped", line)
            literals.truncate(literals.tell() - len(ZERO))

    def _ends_with_lone_zero(self) -> bool:
        with self.scanner.literals().getbuffer() as packed:
            return bytes(packed[-2 * len(ZERO) :]) in (ZERO, 2 * ZERO)

    def _refuse_lookalikes(self) -> None:
        """Without a header, a file of nothing but numbers need not be a formula at all."""
        from .diagnose import explain_headerless

        line = self.scanner.last_token_line()
        if not self.scanner.clause_count() and not self.scanner.inside_clause():
            cause = "has no header and no clauses" if self.text.head.strip() else "is empty"
            raise self.error(f"the file {cause}", 1)
        if doubt := explain_headerless(self.text.name, self.text.head, self._ends_with_lone_zero()):
            raise self.error(doubt, line)

    def _compare_counts(self, formula: Formula) -> None:
        header, repeated = self.header, self.repeated_header
        body = f"the body has {_counts(formula.max_var, len(formula))}"
        if header is None:
            self.warn(f"there is no 'p {self.KINDS[0].decode()}' header; {body}", 1)
        elif repeated:
            self.warn(
                f"a second header gives {_counts(repeated.variables, repeated.clauses)}, and "
                f"the first {_counts(header.variables, header.clauses)}; {body}",
                repeated.line,
            )
        elif len(formula) != header.clauses or formula.max_var > header.variables:
            said = _counts(header.variables, header.clauses)
            self.warn(f"the header gives {said}, but {body}", header.line)


def _is_count(field: bytes) -> bool:
    return field.isdigit() and len(field) <= 40  # a longer one may have been cut off


def _counts(variables: int, clauses: int) -> str:
    return f"{_some(variables, 'variable')} and {_some(clauses, 'clause')}"


def _some(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
