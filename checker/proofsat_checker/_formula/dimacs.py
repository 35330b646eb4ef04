"""The grammar of DIMACS CNF above the level of tokens: the header, the tail and the counts.

The body alone says what the formula is. The header only decides the two endings that would
otherwise be guesses: a last clause with no 0, and a last 0 with no clause.
"""

from __future__ import annotations

from .._errors import FormulaError
from ._unit import Scanner
from .formula import Formula, from_packed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

MAX_VAR = 2**31 - 1
HEAD_SIZE = 4096
MAX_FIELDS = 8
ZERO = bytes(4)


class Header:
    def __init__(self, line: int, variables: int, clauses: int) -> None:
        self.line = line
        self.variables = variables
        self.clauses = clauses


class Parser:
    """Reads one file. `warnings` then holds a message for each thing that was irregular."""

    def __init__(self, name: str, chunks: Iterator[bytes]) -> None:
        self.name = name
        self.head = b""  # the start of the text, to tell what else the file may be
        self.chunks = self._keeping_head(chunks)
        self.scanner = Scanner(self.chunks)
        self.header: Header | None = None
        self.repeated_header: Header | None = None
        self.expected_clauses = 0
        self.declared_vars = 0
        self.warnings: list[str] = []

    def parse(self) -> Formula:
        while word := self.scanner.next_word():
            if word in (b"p", b"P"):
                self._read_header()
            elif word == b"%" and self._fields() in ([], [b"0"]):
                break
            else:
                raise self._unexpected(word)
        for _ in self.chunks:  # an archive's checksum comes last
            pass
        self._end_last_clause()
        formula = from_packed(self.scanner.literals().getvalue(), self.declared_vars)
        self._compare_counts(formula)
        return formula

    def error(self, cause: str, line: int = 0) -> FormulaError:
        return FormulaError(f"{self.name}:{line or self.scanner.line()}: {cause}")

    def _warn(self, cause: str, line: int) -> None:
        self.warnings.append(f"{self.name}:{line}: {cause}")

    def _keeping_head(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            self.head += chunk[: HEAD_SIZE - len(self.head)]
            yield chunk

    def _fields(self) -> list[bytes]:
        """The rest of the line, cut off where it is too long to be valid."""
        fields: list[bytes] = []
        while len(fields) < MAX_FIELDS and (field := self.scanner.next_field()):
            fields.append(field)
        return fields

    def _unexpected(self, word: bytes) -> FormulaError:
        from .diagnose import explain_word

        line = self.scanner.line()
        return self.error(explain_word(word, self.head, self.header is not None), line)

    def _read_header(self) -> None:
        header = self._parse_header(self._fields())
        if self.scanner.inside_clause():
            raise self.error("a header comes in the middle of a clause, which lacks its 0")
        self.declared_vars = max(self.declared_vars, header.variables)
        if self.header is None:
            self.header = header
            self.expected_clauses = header.clauses
            if self.scanner.clause_count():
                self._warn("the header comes after the first clause", header.line)
        else:  # as when files are joined, it counts the clauses that follow it
            self.repeated_header = self.repeated_header or header
            self.expected_clauses = self.scanner.clause_count() + header.clauses

    def _parse_header(self, fields: list[bytes]) -> Header:
        counts = [field.removeprefix(b"+") for field in fields[1:]]
        if len(counts) != 2 or fields[0].lower() != b"cnf" or not all(map(_is_count, counts)):
            from .diagnose import explain_header

            raise self.error(explain_header(fields))
        variables, clauses = map(int, counts)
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
            self._warn("the last clause lacks its 0; it was read, as the header counts it", line)
            literals.write(ZERO)
        elif self.header and count > self.expected_clauses and self._ends_with_empty_clause():
            counted = _some(self.expected_clauses, "clause")
            self._warn(f"a last lone 0 beyond the header's {counted} was dropped", line)
            literals.truncate(literals.tell() - len(ZERO))

    def _ends_with_empty_clause(self) -> bool:
        with self.scanner.literals().getbuffer() as packed:
            return bytes(packed[-2 * len(ZERO) :]) in (ZERO, 2 * ZERO)

    def _refuse_lookalikes(self) -> None:
        """Without a header, a file of nothing but numbers need not be a formula at all."""
        from .diagnose import explain_headerless

        line = self.scanner.last_token_line()
        if not self.scanner.clause_count() and not self.scanner.inside_clause():
            cause = "has no header and no clauses" if self.head.strip() else "is empty"
            raise self.error(f"the file {cause}", 1)
        if doubt := explain_headerless(self.name, self.head, self._ends_with_empty_clause()):
            raise self.error(doubt, line)

    def _compare_counts(self, formula: Formula) -> None:
        header, repeated = self.header, self.repeated_header
        body = f"the body has {_counts(formula.max_var, len(formula))}"
        if header is None:
            self._warn(f"there is no 'p cnf' header; {body}", 1)
        elif repeated:
            self._warn(
                f"a second header gives {_counts(repeated.variables, repeated.clauses)}, and "
                f"the first {_counts(header.variables, header.clauses)}; {body}",
                repeated.line,
            )
        elif len(formula) != header.clauses or formula.max_var > header.variables:
            said = _counts(header.variables, header.clauses)
            self._warn(f"the header gives {said}, but {body}", header.line)


def _is_count(field: bytes) -> bool:
    return field.isdigit() and len(field) <= 40  # a longer one may have been cut off


def _counts(variables: int, clauses: int) -> str:
    return f"{_some(variables, 'variable')} and {_some(clauses, 'clause')}"


def _some(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
