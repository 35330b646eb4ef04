"""Where each clause stands in its file, and what the comments call each variable."""

from __future__ import annotations

import re
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._unit import Scanner
    from .formula import Document

COMMENT_SIZE = 256

# `c 12 name`. FeatureIDE marks the variables that it made up itself with a `$`.
NAMING = re.compile(rb"[cC]\s+(\d{1,10})\$?\s+(\S.*)")


class Places:
    """Has a scanner note lines and comments. Of several names for a variable, the last counts."""

    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner
        self.names: dict[int, str] = {}
        self.unfinished = b""
        scanner.note_lines()
        scanner.note_comments(COMMENT_SIZE)

    def collect_names(self) -> None:
        """Call this for each chunk, so that other comments take no memory."""
        *comments, self.unfinished = (self.unfinished + self.scanner.take_comments()).split(b"\n")
        for comment in comments:
            if match := NAMING.match(comment):
                self.names[int(match[1])] = match[2].rstrip().decode(errors="replace")

    def fill_in(self, document: Document) -> None:
        self.collect_names()
        document.lines = array("q", self.scanner.clause_lines())
        del document.lines[len(document.formula) :]  # that of a last lone 0 that was dropped
        largest = max(document.formula.max_var, document.formula.declared_vars)
        document.names = {var: name for var, name in self.names.items() if 0 < var <= largest}
