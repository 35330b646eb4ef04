"""`proofsat relax`, which prints as the MaxSAT Evaluation asks."""

import argparse
import json
import sys
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, cast

from proofsat_checker._interface import (
    MODELS,
    PROBLEM,
    TRANSCRIPT,
    OpbFile,
    Relaxation,
    Status,
    status_line,
)

from .._arguments.limits import Limits
from .._arguments.sources import load_document
from .._cores.cheapest import cheapest
from .._cores.constraints import Constraints
from .._cores.effort import Effort
from .._errors import TimeLimitError
from .._writing.output import refuse_same_file
from .assume import bind_assumptions, named_literals
from .running import OPTIMAL, add_timeout, ending_on_signals, run_reporting_errors

if TYPE_CHECKING:
    from proofsat_checker._interface import Optimum

_DIGITS_PER_WRITE = 1 << 20
_WITHOUT_SOLUTION = {
    Status.UNKNOWN: "no answer: stopped by a limit or a signal",
    Status.UNSAT: "certified: the hard clauses were refuted",
}


def main(argv: Sequence[str]) -> int:
    arguments = make_parser().parse_args(bind_assumptions(argv))
    return run_reporting_errors(lambda: _run(arguments))


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="proofsat relax",
        description="Find the cheapest soft clauses to drop, and a solution of the rest (MaxSAT), "
        "or the best value of an OPB file's objective.",
        epilog="exit status: 30 optimal, 10 a solution so far, 20 the hard clauses clash, "
        "0 unknown, 1 bad input or I/O, 2 bad usage, 3 the answer failed its check",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        help="WCNF, CNF, GCNF, OPB or WBO, compressed or not; - is standard input",
    )
    add(
        "--assume",
        metavar="LITS",
        action="append",
        default=[],
        help="hold these true, by number or name, as in --assume wifi,-7",
    )
    add("--evidence", metavar="DIR", help="then write what `proofsat check FILE DIR` verifies")
    add_timeout(parser)
    add("--strict", action="store_true", help="make warnings about the input errors")
    add("--json", action="store_true", help="print one JSON object")
    return parser


def _run(arguments: argparse.Namespace) -> int:
    """Evidence comes after the answer, when signals have their usual meaning again."""
    if arguments.evidence:
        for name in (MODELS, PROBLEM, TRANSCRIPT):
            refuse_same_file(arguments.file, Path(arguments.evidence, name))
    status, best = _answer(arguments)
    if arguments.evidence:
        sys.stdout.flush()
        if best is None:
            print("proofsat: there is no solution, so no evidence is written", file=sys.stderr)
        else:
            best.write_evidence(arguments.evidence)
    return OPTIMAL if best and best.optimal else status.value


def _answer(
    arguments: argparse.Namespace,
) -> "tuple[Status, Relaxation[Hashable, object] | Optimum | None]":
    limits = Limits(arguments.timeout)
    with ending_on_signals(limits):
        best, declared = None, 0
        try:
            loaded, declared = _load(arguments, limits)
            report = _ignore if arguments.json else _print_cost
            best = cheapest(loaded, Effort(limits), report, progress=True)
            status = Status.UNSAT if best is None else Status.SAT
        except OpbFile as file:
            from .opb import relax

            return relax(file, arguments, limits)
        except TimeLimitError:
            status = Status.UNKNOWN
        if arguments.json:
            _print_json(status, best)
        else:
            _print_lines(status, best, declared)
    return status, best


def _load(arguments: argparse.Namespace, limits: Limits) -> tuple[Constraints, int]:
    """Also the header's count of variables."""
    dialects, places = ("gcnf", "wcnf", "weighted", "opb"), bool(arguments.assume)
    document = load_document(arguments.file, arguments.strict, limits, dialects, places)
    if document is None:
        raise TimeLimitError("the time ran out while the constraints were being read")
    assumed = named_literals(arguments.assume, document.names)
    loaded = Constraints(document, [[lit] for lit in assumed])
    if document.groups is None or document.weights:
        loaded.keys = list(range(len(loaded.keys)))  # clauses count from 1 here
    return loaded, document.formula.declared_vars


def _ignore(cost: int) -> None:
    pass


def _print_cost(cost: int) -> None:
    print(f"o {cost}", flush=True)


def _print_json(status: Status, best: Relaxation[Hashable, object] | None) -> None:
    report = {
        "status": status.name,
        "certified": status is not Status.UNKNOWN,
        "optimal": best is not None and best.optimal,
        "cost": best and best.cost,
        "lower_bound": best and best.lower_bound,
        "members": best and best.members,
        "model": best and best.solution,
    }
    print(json.dumps(report))


def _print_lines(status: Status, best: Relaxation[Hashable, object] | None, declared: int) -> None:
    if best is None:
        print(f"c {_WITHOUT_SOLUTION[status]}", status_line(status), sep="\n")
        return
    claim = f"certified: a solution costs {best.cost}, and none less than {best.lower_bound}"
    print(f"c {claim}", "s OPTIMUM FOUND" if best.optimal else status_line(status), sep="\n")
    _print_values(cast(list[int], best.solution), declared)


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
