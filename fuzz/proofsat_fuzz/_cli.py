"""The `proofsat-fuzz` command."""

import argparse
import signal
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from proofsat import Error
from proofsat._writing.output import Output
from proofsat_checker._interface import emit, handling_signals, show_error

from ._arguments import parse
from ._reports import Report, as_json, as_junit, summary
from ._run import Run, scratch_folder

CLEAN, FAULT_FOUND, COULD_NOT_RUN = 0, 1, 2


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, and return its exit status."""
    arguments = parse(sys.argv[1:] if argv is None else argv)
    try:
        with (
            handling_signals(signal.default_int_handler),
            scratch_folder(),
            closing(Run(arguments)) as run,
        ):
            report = run.carry_out()
        _publish(report, arguments)
    except (Error, OSError, MemoryError, KeyboardInterrupt) as error:
        show_error("proofsat-fuzz", error)
        return COULD_NOT_RUN
    if report.findings:
        return FAULT_FOUND
    if report.deaths:
        show_error("proofsat-fuzz", report.deaths[0])
        return COULD_NOT_RUN
    if report.is_without_answers:
        show_error("proofsat-fuzz", "the solver gave no answer but UNKNOWN")
        return COULD_NOT_RUN
    return COULD_NOT_RUN if report.interrupted else CLEAN


def _publish(report: Report, arguments: argparse.Namespace) -> None:
    for target, render in ((arguments.json, as_json), (arguments.junit, as_junit)):
        if target == "-":
            emit(render(report))
        elif target is not None:
            Path(target).parent.mkdir(parents=True, exist_ok=True)
            Output(target, binary=False).write_and_close([f"{render(report)}\n".encode()])
    if "-" in (arguments.json, arguments.junit, str(getattr(arguments, "output", ""))):
        print("\n".join(summary(report)), file=sys.stderr)
    else:
        emit("\n".join(summary(report)))
