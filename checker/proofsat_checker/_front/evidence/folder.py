"""The files of a folder of evidence, and which kind it is."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..._errors import CheckError, FormulaError
from ..._foreign.verdict import Verdict
from ..._formula import Document
from ..sources import load_formula

EVIDENCE_OF_CORE, EVIDENCE_OF_RULES, EVIDENCE_OF_COUNTS, EVIDENCE_OF_OPTIMUM = _VERSIONS = (
    1,
    2,
    3,
    4,
)
CORE, REFUTATION, MODELS = "core.cnf", "core.drat", "models.txt"
RULES, SUMS = "rules.json", "sums.json"
PROBLEM, TRANSCRIPT = "problem.json", "transcript.bin"
FILES = (CORE, REFUTATION, MODELS, RULES, SUMS, PROBLEM, TRANSCRIPT)
_NEEDED = {
    EVIDENCE_OF_RULES: (CORE, REFUTATION, RULES, SUMS),
    EVIDENCE_OF_COUNTS: (RULES, TRANSCRIPT),
    EVIDENCE_OF_OPTIMUM: (PROBLEM, TRANSCRIPT),
}


def checkable_version(folder: str | os.PathLike[str], is_alone: bool) -> int:
    """The folder's, if it can be checked as asked. Reading a pipe might never end."""
    version = _version(folder)
    for name in FILES:
        path = Path(folder, name)
        if (name in _NEEDED.get(version, ()) or path.exists()) and not path.is_file():
            raise CheckError(f"{path} is missing, or is not a regular file")
    if version in (EVIDENCE_OF_RULES, EVIDENCE_OF_COUNTS) and not is_alone:
        raise CheckError(
            f"{folder} holds its own rules, which are not compared with a formula; "
            "check the folder alone"
        )
    return version


def load_core(folder: str | os.PathLike[str], poll: Callable[[], None]) -> Document:
    try:
        return load_formula(Path(folder, CORE), True, poll)
    except FormulaError as error:
        if holds_rules(folder):
            raise CheckError(str(error)) from error
        raise


def refused(verdict: Verdict, reason: str) -> Verdict:
    return replace(verdict, verified=False, reason=reason)


def holds_rules(folder: str | os.PathLike[str]) -> bool:
    return _version(folder) == EVIDENCE_OF_RULES


def _version(folder: str | os.PathLike[str]) -> int:
    """A folder that does not say is taken for a core's, whose check tells what is wrong."""
    path = Path(folder, MODELS)
    words = _rows(path)[0][1] if path.is_file() else []
    if words[:2] != [b"p", b"evidence"]:
        return EVIDENCE_OF_CORE
    for version in _VERSIONS:
        if words[2:] == [b"%d" % version]:
            return version
    raise CheckError(f"{path} is not of a version from 1 to {_VERSIONS[-1]}; upgrade proofsat")


def _rows(path: Path) -> list[tuple[int, list[bytes]]]:
    lines = enumerate(map(bytes.split, path.read_bytes().splitlines()), 1)
    return [row for row in lines if row[1] and row[1][0] != b"c"] or [(1, [])]


def read_members(path: Path) -> list[tuple[int, int, list[int]]]:
    """The line, the first number and the changed literals of each."""
    header, *rows = _rows(path)
    if header[1][:2] != [b"p", b"evidence"]:
        raise ValueError("it does not start with 'p evidence'")
    members = []
    for line, words in rows:
        if len(words) < 3 or words[0] != b"m" or words[-1] != b"0" or not words[1].isdigit():
            raise ValueError(f"line {line} is not 'm CLAUSES LITERALS 0'")
        members.append((line, int(words[1]), [int(word) for word in words[2:-1]]))
    return members
