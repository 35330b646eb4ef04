"""Reproducers: DIMACS files whose comments hold the rest of the case, or Python or C programs.

The line `c proofsat-fuzz VERSION {json}` gives the mode, the seed, the engine's options and any
calls; in a program it is a comment of that language. Version 2 adds `words` for a solver's command
and the mode `sequences`, and is written only for those. A file without the line is a plain formula.
Nothing else is read back, so replaying a file runs neither its code nor a program that it names.
"""

import hashlib
import io
import json
import re
import shlex
from pathlib import Path

import proofsat
from proofsat._arguments.options import OPTIONS, resolve_options
from proofsat._writing.output import Output
from proofsat_checker._interface import Input, peek, write_dimacs

from ._case import Call, Case
from ._faults import FuzzError, printable
from ._findings import Finding
from ._judges import Judges
from ._libraries.programs import program
from ._libraries.subject import Library
from ._modes import MODES
from ._transcript import transcript

FORMAT_VERSIONS = (1, 2)
_CASE_LINE = re.compile(rb"(?:c|#|//) proofsat-fuzz (\d+) (.*)")
_COMMENTS = {".cnf": "c", ".py": "#", ".c": "//"}
_MAX_VAR = 2**31 - 1


def default_name(finding: Finding, judges: Judges) -> str:
    """Named by content, so that a new reproducer never replaces a different one."""
    case = finding.case
    digest = hashlib.sha256(f"{case.clauses} {_case_line(case)}".encode()).hexdigest()
    return f"{finding.fault.kind}-{digest[:10]}{_suffix(case, judges)}"


def save(finding: Finding, judges: Judges, path: Path, flags: list[str]) -> None:
    """Write the reproducer. `flags` are those that its replay needs."""
    finding.path = path
    finding.replay = shlex.join(["proofsat-fuzz", "replay", str(path), *flags])
    comments = [
        _case_line(finding.case),
        f"fault: {finding.fault.kind}: {finding.fault}",
        f"from: {printable(finding.case.origin)}",
        f"replay: {printable(finding.replay)}",
    ]
    mark = _COMMENTS[_suffix(finding.case, judges)]
    head = "".join(f"{mark} {comment}\n" for comment in comments)
    path.parent.mkdir(parents=True, exist_ok=True)
    Output(str(path), binary=False).write_and_close([(head + body(finding, judges)).encode()])


def body(finding: Finding, judges: Judges) -> str:
    case, subject = finding.case, judges.subject
    if case.mode == "incremental":
        return "\n".join([*transcript(case, judges), ""])
    if case.mode == "sequences" and isinstance(subject, Library):
        return "\n".join([*program(subject, case.calls, finding.fault), ""])
    text = io.BytesIO()
    write_dimacs(proofsat.Formula(case.clauses), text)
    return text.getvalue().decode()


def _suffix(case: Case, judges: Judges) -> str:
    if case.mode == "sequences" and isinstance(judges.subject, Library):
        return ".c" if judges.subject.flag == "--ipasir" else ".py"
    return ".py" if case.mode == "incremental" else ".cnf"


def load(path: Path) -> Case:
    match = _CASE_LINE.match(_head(path, 1 << 26)) if _has_case_line(path) else None
    if match is None:
        return Case(list(proofsat.read(path)), origin=str(path))
    if int(match[1]) not in FORMAT_VERSIONS:
        raise FuzzError(f"{path} is a reproducer of format {int(match[1])}; upgrade proofsat")
    try:
        rest = json.loads(match[2])
        # A private option that a later release has dropped no longer matters.
        options = {k: v for k, v in rest["options"].items() if k in OPTIONS or k[:1] != "_"}
        resolve_options(options)
        if rest["mode"] not in MODES:
            raise ValueError(f"there is no mode {rest['mode']!r}")
        seed, calls = int(rest["seed"]), [Call(*call) for call in rest.get("calls", [])]
        words = rest.get("words", [])
        if not isinstance(words, list) or not all(isinstance(word, str) for word in words):
            raise ValueError("its words are not a list of strings")
        if rest["mode"] == "sequences" and not all(map(_is_for_a_library, calls)):
            raise ValueError("it holds a call that no library takes")
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise FuzzError(f"{path}: its 'proofsat-fuzz' line is damaged: {error}") from error
    clauses = [] if rest["mode"] in ("incremental", "sequences") else list(proofsat.read(path))
    return Case(clauses, seed, options, rest["mode"], str(path), calls, words)


def _has_case_line(path: Path) -> bool:
    return _CASE_LINE.match(_head(path, 40)) is not None


def _head(path: Path, most: int) -> bytes:
    """A pipe can be read only once, so that is left to the reader of formulas."""
    if not path.is_file():
        return b""
    with Input(path) as source:
        return peek(source.chunks(), most)[0]


def _is_for_a_library(call: Call) -> bool:
    numbers = [number for row in (*call.clauses, call.picks) for number in row]
    return call.name in ("add", "solve", "learn") and all(
        type(number) is int and 0 < abs(number) <= _MAX_VAR for number in numbers
    )


def names_a_solver(path: Path) -> bool:
    return re.search(rb" replay: .* --(solver|ipasir|python) ", _head(path, 1 << 14)) is not None


def corpus_files(folder: Path) -> list[Path]:
    def is_case(path: Path) -> bool:
        if path.suffix in (".py", ".c"):
            return _has_case_line(path)
        return ".cnf" in path.suffixes

    return sorted(path for path in folder.rglob("*") if path.is_file() and is_case(path))


def _case_line(case: Case) -> str:
    rest = {"mode": case.mode, "seed": case.seed, "options": case.options}
    calls = {"calls": case.calls} if case.calls else {}
    words = {"words": case.words} if case.words else {}
    version = 2 if words or case.mode == "sequences" else 1
    return f"proofsat-fuzz {version} {json.dumps({**rest, **calls, **words})}"
