"""The files of a folder of evidence, and which kind it is."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..._errors import CheckError, FormulaError
from ..._foreign.verdict import Verdict
from ..._formula import Document
from ..sources import load_formula

EVIDENCE_OF_CORE, EVIDENCE_OF_RULES = 1, 2
CORE, REFUTATION, MODELS = "core.cnf", "core.drat", "models.txt"
RULES, SUMS = "rules.json", "sums.json"
FILES = (CORE, REFUTATION, MODELS, RULES, SUMS)


def load_core(folder: str | os.PathLike[str], is_alone: bool, poll: Callable[[], None]) -> Document:
    """The folder's clauses, if it can be checked as asked. Reading a pipe might never end."""
    has_rules = holds_rules(folder)
    for path in (Path(folder, name) for name in FILES):
        if (has_rules or path.exists()) and not path.is_file():
            raise CheckError(f"{path} is missing, or is not a regular file")
    if has_rules and not is_alone:
        raise CheckError(
            f"{folder} holds its own rules, which are not compared with a formula; "
            "check the folder alone"
        )
    try:
        return load_formula(Path(folder, CORE), True, poll)
    except FormulaError as error:
        if has_rules:
            raise CheckError(str(error)) from error
        raise


def refused(verdict: Verdict, reason: str) -> Verdict:
    return replace(verdict, verified=False, reason=reason)


def holds_rules(folder: str | os.PathLike[str]) -> bool:
    path = Path(folder, MODELS)
    return path.is_file() and _rows(path)[0][1] == [b"p", b"evidence", b"%d" % EVIDENCE_OF_RULES]


def _rows(path: Path) -> list[tuple[int, list[bytes]]]:
    lines = enumerate(map(bytes.split, path.read_bytes().splitlines()), 1)
    return [row for row in lines if row[1] and row[1][0] != b"c"] or [(1, [])]


def read_members(path: Path) -> list[tuple[int, int, list[int]]]:
    """The line, the first number and the changed literals of each."""
    header, *rows = _rows(path)
    if header[1][:2] != [b"p", b"evidence"]:
        raise ValueError("it does not start with 'p evidence'")
    if header[1][2:] not in ([b"%d" % EVIDENCE_OF_CORE], [b"%d" % EVIDENCE_OF_RULES]):
        raise CheckError(
            f"{path} is not of version {EVIDENCE_OF_CORE} or {EVIDENCE_OF_RULES}; upgrade proofsat"
        )
    members = []
    for line, words in rows:
        if len(words) < 3 or words[0] != b"m" or words[-1] != b"0" or not words[1].isdigit():
            raise ValueError(f"line {line} is not 'm CLAUSES LITERALS 0'")
        members.append((line, int(words[1]), [int(word) for word in words[2:-1]]))
    return members
