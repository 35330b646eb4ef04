"""Reproducers: DIMACS files whose comments hold the rest of the case, or Python scripts.

The line `c proofsat-fuzz VERSION {json}` gives the mode, the seed, the engine's options and any
calls; in a script it starts with `#`. A file without it is a plain formula. Nothing else is read
back, so replaying a file runs neither its code nor a program that it names.
"""

import hashlib
import io
import json
import re
import shlex
from pathlib import Path

import proofsat
from proofsat._arguments.options import OPTIONS, resolve_options
from proofsat_checker._interface import write_dimacs

from ._case import Call, Case
from ._faults import FuzzError, printable
from ._findings import Finding
from ._judges import Judges
from ._modes import MODES
from ._transcript import transcript

FORMAT_VERSION = 1
_CASE_LINE = re.compile(rb"[c#] proofsat-fuzz (\d+) (.*)")


def default_name(finding: Finding) -> str:
    """Named by content, so that a new reproducer never replaces a different one."""
    case = finding.case
    digest = hashlib.sha256(f"{case.clauses} {_case_line(case)}".encode()).hexdigest()
    return f"{finding.fault.kind}-{digest[:10]}.{'py' if case.mode == 'incremental' else 'cnf'}"


def save(finding: Finding, judges: Judges, path: Path, flags: list[str]) -> None:
    """Write the reproducer. `flags` are those that its replay needs."""
    case = finding.case
    finding.path = path
    finding.replay = shlex.join(["proofsat-fuzz", "replay", str(path), *flags])
    comments = [
        _case_line(case),
        f"fault: {finding.fault.kind}: {finding.fault}",
        f"from: {printable(case.origin)}",
        f"replay: {printable(finding.replay)}",
    ]
    text = io.BytesIO()
    if case.mode == "incremental":
        lines = [*(f"# {comment}" for comment in comments), *transcript(case, judges)]
        text.writelines(f"{line}\n".encode() for line in lines)
    else:
        text.writelines(f"c {comment}\n".encode() for comment in comments)
        write_dimacs(proofsat.Formula(case.clauses), text)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.getvalue())


def load(path: Path) -> Case:
    match = None
    if path.is_file():
        with path.open("rb") as file:
            match = _CASE_LINE.match(file.readline(1 << 24))
    if match is None:
        return Case(list(proofsat.read(path)), origin=str(path))
    if int(match[1]) != FORMAT_VERSION:
        raise FuzzError(f"{path} is a reproducer of format {int(match[1])}; upgrade proofsat")
    try:
        rest = json.loads(match[2])
        # A private option that a later release has dropped no longer matters.
        options = {k: v for k, v in rest["options"].items() if k in OPTIONS or k[:1] != "_"}
        resolve_options(options)
        if rest["mode"] not in MODES:
            raise ValueError(f"there is no mode {rest['mode']!r}")
        seed, calls = int(rest["seed"]), [Call(*call) for call in rest.get("calls", [])]
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise FuzzError(f"{path}: its 'proofsat-fuzz' line is damaged: {error}") from error
    clauses = [] if rest["mode"] == "incremental" else list(proofsat.read(path))
    return Case(clauses, seed, options, rest["mode"], str(path), calls)


def names_a_solver(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return re.search(rb"\nc replay: .* --solver ", file.read(1 << 14)) is not None


def corpus_files(folder: Path) -> list[Path]:
    def is_case(path: Path) -> bool:
        if path.suffix == ".py":
            return path.read_bytes().startswith(b"# proofsat-fuzz ")
        return ".cnf" in path.suffixes

    return sorted(path for path in folder.rglob("*") if path.is_file() and is_case(path))


def _case_line(case: Case) -> str:
    rest = {"mode": case.mode, "seed": case.seed, "options": case.options}
    calls = {"calls": case.calls} if case.calls else {}
    return f"proofsat-fuzz {FORMAT_VERSION} {json.dumps({**rest, **calls})}"
