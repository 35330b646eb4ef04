"""Picks the subcommand."""

import os
import sys
from collections.abc import Sequence

from proofsat_checker._interface import show_error

from .. import __version__
from .running import BAD_USAGE, is_input_typed, run_reporting_errors

USAGE = """\
usage: proofsat solve FILE [options]     solve a formula and check the answer
       proofsat [FILE [PROOF]] [options] the same, called as Kissat and CaDiCaL are
       proofsat check FORMULA PROOF      check any solver's proof or model
       proofsat core FILE [options]      explain why a formula is unsatisfiable
       proofsat relax FILE [options]     find the cheapest clauses to drop (MaxSAT), or optimise OPB
       proofsat --version

Add --help to a command for its options."""
COMMANDS = ("solve", "check", "core", "relax")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    command = arguments[0] if arguments else ""
    if not arguments and is_input_typed():
        print(USAGE, file=sys.stderr)
        return BAD_USAGE
    if meant := _meant_by(command):
        show_error("proofsat", f"there is no command or file {command!r}; did you mean {meant!r}?")
        return BAD_USAGE
    if command in ("-h", "--help", "--version"):
        return run_reporting_errors(lambda: _show(command))
    if command == "check":
        from proofsat_checker._interface import check_command

        return check_command(arguments[1:], "proofsat check")
    if command == "core":
        from .core import main as core

        return core(arguments[1:])
    if command == "relax":
        from .relax import main as relax

        return relax(arguments[1:])
    from .solve import main as solve

    return solve(arguments[1:] if command == "solve" else arguments)


def _meant_by(word: str) -> str | None:
    """The command that a word is close to, if it is neither a command nor a file."""
    if word in COMMANDS or not word.isalpha() or os.path.lexists(word):
        return None
    from difflib import get_close_matches

    return next(iter(get_close_matches(word.lower(), COMMANDS, 1, 0.7)), None)


def _show(flag: str) -> int:
    print(f"proofsat {__version__}" if flag == "--version" else USAGE)
    return 0
