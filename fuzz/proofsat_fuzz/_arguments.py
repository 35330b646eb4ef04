"""The flags of `proofsat-fuzz`."""

import argparse
import math
import shlex
from collections.abc import Sequence
from pathlib import Path

from ._modes import MODES

_EPILOG = """\
also: proofsat-fuzz replay FILE...   examine these formulas or reproducers
      proofsat-fuzz reduce FILE      shrink a failing formula

exit status: 0 clean, 1 fault found, 2 could not run"""


def parse(argv: Sequence[str]) -> argparse.Namespace:
    command = argv[0] if argv and argv[0] in ("replay", "reduce") else None
    words = iter(argv[1:] if command else argv)
    # The value of --vary may look like a flag.
    joined = [f"{word}={next(words, '')}" if word == "--vary" else word for word in words]
    return make_parser(command).parse_args(joined)


def make_parser(command: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=f"proofsat-fuzz {command or ''}".strip(),
        description="Test proofsat, or any solver or solver library, on generated cases.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(command=command)
    add = parser.add_argument
    if command == "replay":
        add("files", metavar="FILE", nargs="+", type=Path, help="a formula, or a folder of them")
    elif command == "reduce":
        add("file", metavar="FILE", type=Path)
        add("-o", "--output", metavar="PATH", type=Path, help="default: a new file beside FILE")
    else:
        _add_campaign_flags(parser)
    name = parser.add_mutually_exclusive_group().add_argument
    name("--solver", metavar="CMD", help="as in 'kissat -q {cnf} {proof}'; default: proofsat")
    name("--ipasir", metavar="LIBRARY", help="a shared library with the IPASIR interface")
    name("--python", metavar="MODULE:CLASS", help="a class with the calls of PySAT's solvers")
    add("--timeout", metavar="S", type=_seconds, default=10.0, help="a hang, after this (10)")
    add(
        "--drat-trim",
        choices=("all", "sample", "off"),
        help="how many proofs it sees (default: a sample, if it is installed)",
    )
    if command != "replay":
        add("--reduce-time", metavar="S", type=_seconds, default=60.0, help="for each fault (60)")
    add("--json", metavar="PATH", nargs="?", const="-", help="write a JSON report, or print it")
    add("--junit", metavar="PATH", help="write a JUnit XML report")
    return parser


def _add_campaign_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--seed", metavar="N", type=int, default=0, help="the same seed gives the same cases (0)")
    add("--count", metavar="N", type=_count, help="cases to generate (1000 without --time)")
    add("--time", metavar="S", type=_seconds, help="generate cases for this long")
    add("--jobs", metavar="N", type=_positive, help="worker processes (1)")
    add("--cluster", metavar="ADDRESS", help="use the workers of this Dask scheduler instead")
    add("--mode", choices=list(MODES), help="what to test (formulas; sequences for a library)")
    add(
        "--vary",
        metavar="WORDS",
        type=_words,
        action="append",
        default=[],
        help="add one of these words, or none, to each case's command; may be repeated",
    )
    add(
        "--max-size",
        metavar="N",
        type=_positive,
        default=1000,
        help="of formulas, in variables, roughly",
    )
    add("--out", metavar="DIR", type=Path, default=Path("fuzz-faults"), help="for reproducers")
    add("--corpus", metavar="DIR", type=Path, action="append", default=[], help="replay it first")


def _words(text: str) -> tuple[str, ...]:
    try:
        words = tuple(shlex.split(text))
    except ValueError as error:
        raise argparse.ArgumentTypeError(f"cannot split {text!r}: {error}") from error
    if not words:
        raise argparse.ArgumentTypeError("expected words, as in '--chrono=0 --chrono=2'")
    return words


def _seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError("expected a positive number of seconds")
    return min(float(text), 1e8)


def _count(text: str) -> int:
    if int(text) < 0:
        raise argparse.ArgumentTypeError("expected 0 or more")
    return int(text)


def _positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("expected 1 or more")
    return int(text)
