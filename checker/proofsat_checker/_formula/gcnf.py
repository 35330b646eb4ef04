"""GCNF: CNF in which each clause comes after its group, as in `{2} 1 -3 0`.

Invariant: whenever a group is read, each earlier clause is complete and has exactly one.
"""

from __future__ import annotations

from array import array

from .dimacs import MAX_VAR, Parser

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .dimacs import Header, Text
    from .formula import Document, Formula

MAX_GROUP = MAX_VAR
EXPECTED = "each clause starts with its group, as in '{1} 2 -3 0'"


class GcnfParser(Parser):
    KINDS = (b"gcnf",)
    COUNTS = ("VARIABLES", "CLAUSES", "GROUPS")

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.groups = array("i")
        self.declared_groups = 0
        if self.scanner.clause_count() or self.scanner.inside_clause():
            raise self.error(f"a clause before this point has no group; {EXPECTED}")
        self.scanner.note_lines()  # to say which clause has no group

    def _read_header(self, fields: list[bytes]) -> None:
        if len(self.groups) > self.scanner.clause_count():
            raise self.error("a header comes in the middle of a clause, which lacks its 0")
        super()._read_header(fields)

    def _make_header(self, counts: list[int]) -> Header:
        groups = counts[2]
        if groups > MAX_GROUP:
            raise self.error(f"the header gives {groups} groups; the limit is {MAX_GROUP}")
        self.declared_groups = max(self.declared_groups, groups)
        return super()._make_header(counts[:2])

    def _read_word(self, word: bytes) -> None:
        if not word.startswith(b"{"):
            return super()._read_word(word)
        if not (word.endswith(b"}") and word[1:-1].isdigit()):
            from .diagnose import quoted

            raise self.error(f"unexpected {quoted(word)}: {EXPECTED}")
        if (group := int(word[1:-1])) > MAX_GROUP:
            raise self.error(f"the group {group} is above the limit of {MAX_GROUP}")
        self._require_groups(self.scanner.clause_count() + self.scanner.inside_clause())
        if len(self.groups) > self.scanner.clause_count():
            raise self.error("a group comes in the middle of a clause, which lacks its 0")
        return self.groups.append(group)

    def _require_groups(self, clauses: int) -> None:
        if clauses > len(self.groups):
            line = array("q", self.scanner.clause_lines())[len(self.groups)]
            raise self.error(f"a clause has no group; {EXPECTED}", line)

    def _end_last_clause(self) -> None:
        if len(self.groups) > self.scanner.clause_count() + self.scanner.inside_clause():
            cause = "the last group has no clause, so the file may be cut short"
            raise self.error(cause, self.scanner.last_token_line())
        super()._end_last_clause()

    def _ends_with_lone_zero(self) -> bool:
        """A 0 after a group is no stray: it is that group's empty clause."""
        return len(self.groups) < self.scanner.clause_count() and super()._ends_with_lone_zero()

    def _refuse_lookalikes(self) -> None:
        """Nothing else has groups."""

    def _document(self, literals: bytes) -> Document:
        document = super()._document(literals)
        self._require_groups(len(document.formula))
        document.groups, document.declared_groups = self.groups, self.declared_groups
        return document

    def _compare_counts(self, formula: Formula) -> None:
        super()._compare_counts(formula)
        if self.header and (largest := max(self.groups, default=0)) > self.declared_groups:
            said = f"the header's last group is {self.declared_groups}"
            self.warn(f"{said}, but the body has group {largest}", self.header.line)
