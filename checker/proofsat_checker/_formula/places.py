"""Where each clause stands in its file, and what the comments call each variable."""

from __future__ import annotations

import re
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ._unit import Scanner
    from .formula import Document

COMMENT_SIZE = 4096
NAMING_SIZE = 256

# `c 12 name`, or CNFgen's `c varname 12 name`. FeatureIDE marks its own variables with a `$`.
NAMING = re.compile(rb"[cC]\s+(?:varname\s+)?(\d{1,10})\$?\s+(\S.*)")
# `c 2 -1 0`, alone or before a remark or further clauses, names nothing.
CLAUSE = re.compile(rb"[cC](?:\s++-?\d++)+?\s++0(?:\s*+$|\s++\D)")
# CBMC's `c name 5 -6 FALSE`: the bits of a value, lowest first.
BITS = re.compile(rb"[cC]\s++([A-Za-z_]\S*+)(?<![:=])((?:\s++(?:-?[1-9]\d{0,9}|TRUE|FALSE))++)\s*$")
CBMC_MARK = re.compile(rb"::|[#!@$]")  # `c seed 42` has none


class Places:
    """Has a scanner note lines and comments. Of several names for a variable, the last counts.

    The name of a bit counts only where there is no other, as a remark may look like one.
    """

    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner
        self.names: dict[int, str] = {}
        self.bit_names: dict[int, str] = {}
        self.unfinished = b""
        scanner.note_lines()
        scanner.note_comments(COMMENT_SIZE)

    def collect_names(self) -> None:
        """Call this for each chunk, so that other comments take no memory."""
        *comments, self.unfinished = (self.unfinished + self.scanner.take_comments()).split(b"\n")
        for comment in comments:
            if match := NAMING.match(comment[:NAMING_SIZE]):
                if not CLAUSE.match(comment):
                    self.names[int(match[1])] = match[2].rstrip().decode(errors="replace")
            elif len(comment) < COMMENT_SIZE and (match := BITS.match(comment)):
                self.bit_names.update(name_bits(match[1], match[2].split()))

    def fill_in(self, document: Document) -> None:
        self.collect_names()
        document.lines = array("q", self.scanner.clause_lines())
        del document.lines[len(document.formula) :]  # that of a last lone 0 that was dropped
        largest = max(document.formula.max_var, document.formula.declared_vars)
        names = self.bit_names | self.names
        document.names = {var: name for var, name in names.items() if 0 < var <= largest}


def name_bits(name: bytes, bits: list[bytes]) -> Iterator[tuple[int, str]]:
    """A constant or a negated variable has its place among the bits, but gets no name."""
    if len(bits) > 1 or CBMC_MARK.search(name):
        text = name[:NAMING_SIZE].decode(errors="replace")
        for place, bit in enumerate(bits):
            if bit.isdigit():
                yield int(bit), f"{text}[{place}]" if len(bits) > 1 else text
