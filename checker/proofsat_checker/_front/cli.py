"""The command behind `proofsat check` and `python -m proofsat_checker`."""

from __future__ import annotations

import argparse
import os
import signal
import sys
from contextlib import redirect_stdout

from .._errors import Error, ProofWriteError
from .._foreign.readings import has_witnesses
from .._foreign.verdict import FORMATS
from .check.run import SECOND_CHECKERS, check
from .console import emit, show_error, showing_warnings
from .signals import handling_signals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from .._foreign.verdict import Verdict

VERIFIED, NOT_VERIFIED, COULD_NOT_CHECK = 0, 1, 2

SWITCHES = {
    "--forward": "check every lemma of a DRAT proof, not only those that the conflict needs",
    "--rup-only": "refuse RAT steps and witnesses",
    "--honour-deletions": "apply DRAT deletions of units and reasons, which are otherwise ignored",
    "--kernel": "also pass the refutation or the model through the kernel",
    "--cross-check": "also pass a DRAT proof through drat-trim",
    "--strict": "make each warning about the formula an error",
    "--json": "print one JSON object in place of the c and s lines",
}
OUTPUTS = {
    "--write-core": "the input clauses that a refutation uses, with their numbers",
    "--write-drat": "the trimmed DRAT proof, which is DSR if it needs witnesses",
    "--write-lrat": "the trimmed proof with hints, as LRAT, or as LSR if it needs witnesses",
}


def check_command(argv: Sequence[str], prog: str) -> int:
    """Run the command on the arguments after its name, and return the exit status."""
    is_alone = argv and os.path.isdir(argv[0]) and all(word[:2] == "--" for word in argv[1:2])
    try:
        options = vars(make_parser(prog).parse_args([argv[0], *argv] if is_alone else argv))
    except SystemExit as stop:
        return COULD_NOT_CHECK if stop.code else 0
    as_json = options.pop("json")
    if is_alone:  # evidence, with no formula beside it
        del options["proof"]
    try:
        with showing_warnings(prog), handling_signals(signal.default_int_handler):
            verdict = check(**options)
        is_trimmed = bool(options["write_drat"] or options["write_lrat"])
        is_taken = any(path == "-" for key, path in options.items() if key.startswith("write_"))
        with redirect_stdout(sys.stderr if is_taken else sys.stdout):
            emit(json_of(verdict) if as_json else "\n".join(report(verdict, is_trimmed)))
    except (Error, OSError, MemoryError, KeyboardInterrupt) as error:
        show_error(prog, error.__cause__ if isinstance(error.__cause__, ProofWriteError) else error)
        return COULD_NOT_CHECK
    return VERIFIED if verdict.verified else NOT_VERIFIED


def make_parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Check a DRAT, LRAT, SR, FRAT or LIDRUP proof, or a model, against a formula.",
        epilog="A folder of evidence can be given alone. "
        "Exit status: 0 verified, 1 not verified, 2 could not check.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("formula", metavar="FORMULA", help="CNF or iCNF, maybe compressed; - for standard input")
    add("proof", metavar="PROOF", help="a proof, a solver's s and v lines, or a folder of evidence")
    add("--proof-format", choices=FORMATS, help="default: told from the content")
    for flag, text in SWITCHES.items():
        add(flag, action="store_true", help=text)
    add("--confirm", choices=SECOND_CHECKERS, help="the same as --kernel, or as --cross-check")
    for flag, text in OUTPUTS.items():
        add(flag, metavar="PATH", help=f"write {text}")
    add("--timeout", type=seconds, metavar="S", help="give up after this many seconds")
    add("--no-progress", dest="progress", action="store_false", help="draw no bar on a terminal")
    return parser


def seconds(text: str) -> float:
    if not float(text) >= 0:
        raise ValueError(text)
    return float(text)


def report(verdict: Verdict, is_trimmed: bool = False) -> Iterator[str]:
    if verdict.proof_format.startswith("lidrup"):
        yield f"c {verdict.proof_format} proof; lemmas: {verdict.lemmas} checked"
        if verdict.verified:
            yield from report_answers(verdict.answers)
    elif verdict.proof_format == "evidence" and not verdict.lemmas:
        pass  # those of a transcript are not counted
    elif verdict.proof_format != "model":
        counts = f"{verdict.lemmas} checked, {verdict.rat_lemmas} of them by RAT"
        if has_witnesses(verdict.proof_format):
            counts += " or by a witness"
        yield f"c {verdict.proof_format} proof; lemmas: {counts}"
    elif verdict.verified:
        yield "c the model satisfies every clause"
    if verdict.verified and verdict.proof_format == "evidence":
        of_clauses = "the core is unsatisfiable, and part of the formula if one was given"
        yield from (f"c {line}" for line in (verdict.explanation or of_clauses).splitlines())
        if verdict.value is None:
            yield f"c members shown to be needed: {verdict.needed_members}"
    if verdict.ignored_deletions:
        yield f"c ignored deletions of units and reasons: {verdict.ignored_deletions}"
    if verdict.unmatched_deletions:
        yield f"c deletions of clauses that were not there: {verdict.unmatched_deletions}"
    if verdict.core is not None:
        yield f"c input clauses in the core: {len(verdict.core)}"
    if verdict.verified and is_trimmed and has_witnesses(verdict.proof_format):
        yield "c the trimmed proof keeps its witnesses, so it is LSR for LRAT and DSR for DRAT"
    for name in verdict.confirmed_by:
        yield f"c confirmed by: {name}"
    if verdict.reason:
        places = {"step": verdict.step, "line": verdict.line, "byte": verdict.offset}
        where = ", ".join(f"{name} {at}" for name, at in places.items() if at is not None)
        yield f"c {where}: {verdict.reason}" if where else f"c {verdict.reason}"
    yield "s VERIFIED" if verdict.verified else "s NOT VERIFIED"


def report_answers(answers: Sequence[str]) -> Iterator[str]:
    counts = ", ".join(
        f"{answers.count(answer)} {answer}" for answer in ("SAT", "UNSAT", "UNKNOWN")
    )
    yield f"c queries: {counts}"
    yield "c each SAT or UNSAT holds for the clauses given until then, under its own assumptions"
    if "UNSAT" in answers:
        yield "c UNSAT under assumptions does not show that the formula is unsatisfiable"


def json_of(verdict: Verdict) -> str:
    import json

    return json.dumps(vars(verdict))
