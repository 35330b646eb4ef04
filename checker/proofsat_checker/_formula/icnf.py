"""iCNF: clauses, and between them `a lits 0`, which asks for a solve under those assumptions.

The scanner takes the literals of a query for one more clause, so they are read by the same rules.
They are cut out at the end. The header has no counts, so no odd ending can be repaired, and only
the lines can show a lost or stray 0.

Unless it says `p inccnf`, it may be in the dialect of lidrup-check: `i` before a clause, `q` for
`a`, and after a query the answer that the user saw, as an `s` line and a line of literals. A user's
propagator may add clauses to an open query, which is about all those before its `s` line.
"""

from __future__ import annotations

from array import array
from itertools import compress, count
from operator import eq, ne

from ._unit import clause_end
from .dimacs import ZERO, Header, Parser
from .formula import from_packed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .dimacs import Text
    from .formula import Document, Formula

ANSWERS = (b"SATISFIABLE", b"UNSATISFIABLE", b"UNKNOWN")
EVIDENCE = {b"m": ANSWERS[0], b"v": ANSWERS[0], b"u": ANSWERS[1], b"f": ANSWERS[1]}


class IcnfParser(Parser):
    KINDS = (b"inccnf", b"icnf")
    COUNTS = ()

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.starts: dict[int, int] = {}  # by a query's index among the scanner's clauses: its byte
        self.evidence: dict[int, tuple[int, str]] = {}  # of those that are not queries: whose, what
        self.records: dict[int, dict[str, bytes]] = {}
        self.answer_starts: dict[int, int] = {}  # by query: the scanner's byte at its `s` line
        self.has_letters = True
        self.list_lines: dict[int, int] = {}  # as `starts`: the line of its letter
        self.scanner.note_lines()

    def _read_header(self, fields: list[bytes]) -> None:
        self._require_boundary("a header")
        super()._read_header(fields)
        self.has_letters = fields[0].lower() == b"icnf"

    def _make_header(self, counts: list[int]) -> Header:
        return Header(self.scanner.line(), 0, 0)

    def _read_word(self, word: bytes) -> None:
        if word in (b"a", b"A"):
            self._require_boundary("an 'a'")
            self._begin_list()
        elif self.has_letters and word in (b"i", b"q", b"s", *EVIDENCE):
            self._require_boundary(f"'{word.decode()}'")
            if word == b"q":
                self._begin_list()
            elif word != b"i":
                self._read_answer(word)
        else:
            super()._read_word(word)

    def _begin_list(self) -> None:
        self.starts[self.scanner.clause_count()] = self.scanner.literals().tell()
        self.list_lines[self.scanner.clause_count()] = self.scanner.line()

    def _read_answer(self, letter: bytes) -> None:
        query = len(self.starts) - len(self.evidence) - 1
        record = self.records.setdefault(query, {})
        if letter == b"s":
            if query < 0 or record:
                raise self.error("this 's' line answers no query")
            self.answer_starts[query] = self.scanner.literals().tell()
            record["s"] = self.scanner.next_field()
            if record["s"] not in ANSWERS:
                raise self.error("an answer is SATISFIABLE, UNSATISFIABLE or UNKNOWN")
        elif record != {"s": EVIDENCE[letter]}:
            raise self.error(f"'{letter.decode()}' must follow 's {EVIDENCE[letter].decode()}'")
        else:
            record[letter.decode()] = b""
            self.evidence[self.scanner.clause_count()] = query, letter.decode()
            self._begin_list()

    def _unfinished(self) -> str | None:
        """What has begun and still lacks its 0."""
        if self.scanner.clause_count() in self.starts:
            return "query"
        return "clause" if self.scanner.inside_clause() else None

    def _require_boundary(self, newcomer: str) -> None:
        if unfinished := self._unfinished():
            raise self.error(f"{newcomer} comes in the middle of a {unfinished}, which lacks its 0")

    def _end_last_clause(self) -> None:
        if unfinished := self._unfinished():
            cause = f"the last {unfinished} lacks its 0, so the file may be cut short"
            raise self.error(cause, self.scanner.last_token_line())

    def _document(self, literals: bytes) -> Document:
        document = super()._document(literals)  # while the queries' variables count as in use
        self._check_lines(document.formula)
        clauses, document.queries = self._cut_out_queries(literals)
        document.formula = from_packed(clauses)
        document.records = self.records
        if document.lines is not None:
            kept = (line for i, line in enumerate(document.lines) if i not in self.starts)
            document.lines = array("q", kept)
        return document

    def _check_lines(self, lists: Formula) -> None:
        lines, ends = array("q", self.scanner.clause_lines()), array("q", self.scanner.zero_lines())
        lines[:0] = ends[:0] = array("q", range(len(lines) - len(lists), 0))  # before the header
        for index, line in self.list_lines.items():
            lines[index] = line
        if line := next(compress(lines, map(ne, lines, ends)), 0):
            self.warn("the line lacks its 0, so the next was read as part of it", line)
        shared = set(compress(count(1), map(eq, ends, lines[1:]))) - self.starts.keys()
        for index, clause in enumerate(lists if shared else ()):
            if index in shared and not clause:
                raise self.error("a stray 0; an empty clause needs its own line", lines[index])
        if shared:
            self.warn("the line goes on after a 0, which may be a stray", lines[min(shared)])

    def _cut_out_queries(self, literals: bytes) -> tuple[bytes, list[tuple[int, bytes]]]:
        clauses = bytearray()
        queries: list[tuple[int, bytes]] = []
        resume = 0
        for index, start in self.starts.items():
            end = len(ZERO) * clause_end(literals, start // len(ZERO))
            clauses += literals[resume:start]
            resume = end + len(ZERO)
            if index in self.evidence:
                query, letter = self.evidence[index]
                self.records[query][letter] = literals[start:end]
            else:
                late = self.answer_starts.get(len(queries), resume) - resume
                queries.append((len(clauses) + late, literals[start:end]))
        clauses += literals[resume:]
        return bytes(clauses), queries

    def _compare_counts(self, formula: Formula) -> None:
        if self.repeated_header:
            self.warn("there is a second header", self.repeated_header.line)
