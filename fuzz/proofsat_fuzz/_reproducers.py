"""Reproducers: DIMACS files whose comments hold the rest of the case.

The line `c proofsat-fuzz VERSION {json}` gives the mode, the seed and the engine's options. A file
without it is a plain formula. The solver's command is written for people and never read back, so
that replaying a file cannot run a program that the file names.
"""

import hashlib
import io
import json
import re
import shlex
from pathlib import Path

import proofsat
from proofsat._options import OPTIONS, resolve_options
from proofsat_checker._formula import write_dimacs

from ._case import Case
from ._faults import FuzzError, printable
from ._findings import Finding
from ._modes import MODES

FORMAT_VERSION = 1
_CASE_LINE = re.compile(rb"^c proofsat-fuzz (\d+) (.*)$", re.MULTILINE)
_HEAD_BYTES = 1 << 16


def default_name(finding: Finding) -> str:
    """Named by content, so that a new reproducer never replaces a different one."""
    case = finding.case
    digest = hashlib.sha256(repr((case.clauses, case.seed, case.options, case.mode)).encode())
    return f"{finding.fault.kind}-{digest.hexdigest()[:10]}.cnf"


def save(finding: Finding, path: Path, flags: list[str]) -> None:
    """Write the reproducer. `flags` are those that its replay needs."""
    case = finding.case
    finding.path = path
    finding.replay = shlex.join(["proofsat-fuzz", "replay", str(path), *flags])
    rest = {"mode": case.mode, "seed": case.seed, "options": case.options}
    comments = [
        f"proofsat-fuzz {FORMAT_VERSION} {json.dumps(rest)}",
        f"fault: {finding.fault.kind}: {finding.fault}",
        f"from: {printable(case.origin)}",
        f"replay: {printable(finding.replay)}",
    ]
    text = io.BytesIO()
    text.writelines(f"c {comment}\n".encode() for comment in comments)
    write_dimacs(proofsat.Formula(case.clauses), text)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.getvalue())


def load(path: Path) -> Case:
    clauses = list(proofsat.read(path))
    match = None
    if path.is_file():
        with path.open("rb") as file:
            match = _CASE_LINE.search(file.read(_HEAD_BYTES))
    if match is None:
        return Case(clauses, origin=str(path))
    if int(match[1]) != FORMAT_VERSION:
        raise FuzzError(f"{path} is a reproducer of format {int(match[1])}; upgrade proofsat")
    try:
        rest = json.loads(match[2])
        # A private option that a later release has dropped no longer matters.
        options = {k: v for k, v in rest["options"].items() if k in OPTIONS or k[:1] != "_"}
        resolve_options(options)
        if rest["mode"] not in MODES:
            raise ValueError(f"there is no mode {rest['mode']!r}")
        return Case(clauses, int(rest["seed"]), options, rest["mode"], str(path))
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise FuzzError(f"{path}: its 'c proofsat-fuzz' line is damaged: {error}") from error


def corpus_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if ".cnf" in path.suffixes and path.is_file())
