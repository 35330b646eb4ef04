"""Checks the folder that `Core.write_evidence` writes.

`core.cnf` holds the hard clauses, then each member's, and `core.drat` refutes it. `models.txt` is

    p evidence VERSION
    m CLAUSES LITERALS 0

with an `m` line for each member if the core is claimed minimal: how many clauses it has, and how a
model of all the others differs from the model of the line before. `c` starts a comment line.
"""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from .._errors import CheckError
from .minimality import MinimalityChecker
from .verdict import Verdict

TYPE_CHECKING = False
if TYPE_CHECKING:
    import os
    from collections.abc import Callable

    from .._formula import Formula

VERSION = 1
CORE, REFUTATION, MODELS = "core.cnf", "core.drat", "models.txt"


def check_evidence(
    formula: Formula,
    core: Formula,
    folder: str | os.PathLike[str],
    refutation: Verdict,
    poll: Callable[[], None],
) -> Verdict:
    """`core` is the folder's, and `refutation` the verdict on its proof."""
    verdict = replace(refutation, proof_format="evidence")
    if not refutation:
        return replace(verdict, reason=f"{REFUTATION}: {refutation.reason}")
    given = set(map(frozenset, formula))
    for number, clause in enumerate(core, 1):
        if frozenset(clause) not in given:
            return _refused(verdict, f"clause {number} of {CORE} is not in the formula")
    try:
        members = _read_members(Path(folder, MODELS))
        checker = MinimalityChecker(core, [size for _, size, _ in members])
    except ValueError as error:
        return _refused(verdict, f"{MODELS}: {error}")
    for member, (line, _, changes) in enumerate(members):
        poll()
        if fault := checker.fault(member, changes):
            return replace(_refused(verdict, f"{MODELS}: {fault}"), line=line)
    return replace(verdict, needed_members=len(members))


def _refused(verdict: Verdict, reason: str) -> Verdict:
    return replace(verdict, verified=False, reason=reason)


def _read_members(path: Path) -> list[tuple[int, int, list[int]]]:
    """The line, the number of clauses and the changed literals of each."""
    lines = enumerate(map(bytes.split, path.read_bytes().splitlines()), 1)
    header, *rows = [row for row in lines if row[1] and row[1][0] != b"c"] or [(1, [])]
    if header[1][:2] != [b"p", b"evidence"]:
        raise ValueError("it does not start with 'p evidence'")
    if header[1][2:] != [b"%d" % VERSION]:
        raise CheckError(f"{path} is not of version {VERSION}; upgrade proofsat")
    members = []
    for line, words in rows:
        if len(words) < 3 or words[0] != b"m" or words[-1] != b"0" or not words[1].isdigit():
            raise ValueError(f"line {line} is not 'm CLAUSES LITERALS 0'")
        members.append((line, int(words[1]), [int(word) for word in words[2:-1]]))
    return members
