"""`proofsat relax`, which prints as the MaxSAT Evaluation asks."""

import argparse
import sys
from collections.abc import Sequence
from typing import cast

from proofsat_checker._interface import Status, status_line

from .._arguments.limits import Limits
from .._cores.cheapest import cheapest
from .._cores.constraints import load_constraints
from .._cores.effort import Effort
from .._errors import TimeLimitError
from .running import add_timeout, ending_on_signals, run_reporting_errors

_OPTIMAL = 30
_DIGITS_PER_WRITE = 1 << 20


def main(argv: Sequence[str]) -> int:
    arguments = make_parser().parse_args(argv)
    return run_reporting_errors(lambda: _run(arguments))


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="proofsat relax",
        description="Find the cheapest soft clauses to drop, and a solution of the rest (MaxSAT).",
        epilog="exit status: 30 optimal, 10 a solution so far, 20 the hard clauses clash, "
        "0 unknown, 1 bad input or I/O, 2 bad usage, 3 the answer failed its check",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="WCNF, CNF or GCNF, compressed or not; - is standard input")
    add_timeout(parser)
    add("--strict", action="store_true", help="make warnings about the input errors")
    return parser


def _run(arguments: argparse.Namespace) -> int:
    limits = Limits(arguments.timeout)
    with ending_on_signals(limits):
        try:
            loaded = load_constraints(arguments.file, (), arguments.strict, limits, weighted=True)
            best = cheapest(loaded, Effort(limits), lambda cost: print(f"o {cost}", flush=True))
        except TimeLimitError:
            return _conclude("no answer: stopped by a limit or a signal", Status.UNKNOWN)
        if best is None:
            return _conclude("certified: the hard clauses were refuted", Status.UNSAT)
        claim = f"certified: a solution costs {best.cost}, and none less than {best.lower_bound}"
        print(
            f"c {claim}", "s OPTIMUM FOUND" if best.optimal else status_line(Status.SAT), sep="\n"
        )
        declared = loaded.document.formula.declared_vars if loaded.document else 0
        _print_values(cast(list[int], best.solution), declared)
    return _OPTIMAL if best.optimal else Status.SAT.value


def _conclude(comment: str, status: Status) -> int:
    print(f"c {comment}", status_line(status), sep="\n")
    return status.value


def _print_values(model: list[int], declared: int) -> None:
    """A digit for each variable. One that is in no clause is false."""
    count = max(declared, abs(model[-1]) if model else 0)
    true = [lit for lit in reversed(model) if lit > 0]
    sys.stdout.write("v ")
    for start in range(0, count, _DIGITS_PER_WRITE):
        digits = bytearray(b"0" * min(count - start, _DIGITS_PER_WRITE))
        while true and true[-1] <= start + len(digits):
            digits[true.pop() - start - 1] = ord("1")
        sys.stdout.write(digits.decode())
    print()
