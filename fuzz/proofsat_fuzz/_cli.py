"""The `proofsat-fuzz` command."""

import argparse
import math
import signal
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from proofsat import CheckError, Error
from proofsat._parallel.pool import Pool
from proofsat._writing.output import Output, refuse_same_file
from proofsat_checker._interface import (
    ProgressLine,
    emit,
    find_drat_trim,
    handling_signals,
    show_error,
)

from . import _reproducers
from ._arguments import parse
from ._campaign import Plan, Tally, run_campaign
from ._examine import examine, examine_apart
from ._faults import FuzzError
from ._findings import shrink
from ._judges import Judges
from ._outside import Outside
from ._reports import Report, as_json, as_junit, summary
from ._subjects import Builtin

CLEAN, FAULT_FOUND, COULD_NOT_RUN = 0, 1, 2


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, and return its exit status."""
    arguments = parse(sys.argv[1:] if argv is None else argv)
    try:
        with handling_signals(signal.default_int_handler), _scratch_folder():
            report = _Run(arguments).carry_out()
        _publish(report, arguments)
    except (Error, OSError, MemoryError, KeyboardInterrupt) as error:
        show_error("proofsat-fuzz", error)
        return COULD_NOT_RUN
    if report.findings:
        return FAULT_FOUND
    if set(report.group("answer")) == {"UNKNOWN"}:
        show_error("proofsat-fuzz", "the solver gave no answer but UNKNOWN")
        return COULD_NOT_RUN
    return COULD_NOT_RUN if report.interrupted else CLEAN


@contextmanager
def _scratch_folder() -> Iterator[None]:
    """All temporary files go into one folder, since a process that is killed removes none."""
    before = tempfile.tempdir
    with tempfile.TemporaryDirectory(prefix="proofsat-fuzz-", ignore_cleanup_errors=True) as folder:
        tempfile.tempdir = folder
        try:
            yield
        finally:
            tempfile.tempdir = before


class _Run:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.tally = Tally()
        self.missing: list[str] = []
        solver, timeout = arguments.solver, arguments.timeout
        subject = Builtin(timeout) if solver is None else Outside(solver, timeout)
        self.judges = Judges(subject, self._drat_trim(), counts=self.tally.counts)

    def carry_out(self) -> Report:
        arguments, started, interrupted = self.arguments, time.monotonic(), False
        try:
            if arguments.command is None:
                self._run_campaign()
            else:
                self._replay(arguments.files if arguments.command == "replay" else [arguments.file])
        except KeyboardInterrupt:
            interrupted = True
        seconds = time.monotonic() - started
        if arguments.command == "reduce" and not self.tally.findings and not interrupted:
            raise FuzzError(f"{arguments.file} shows no fault, so there is nothing to reduce")
        if arguments.command != "replay":
            interrupted = self._reduce_and_save(interrupted)
        seed = getattr(arguments, "seed", None)
        return Report(
            self.tally, arguments.solver or "proofsat", seed, seconds, self.missing, interrupted
        )

    def _drat_trim(self) -> str | None:
        if self.arguments.solver and "{proof}" not in self.arguments.solver:
            if self.arguments.drat_trim == "all":
                raise FuzzError("drat-trim needs proofs: put {proof} in the solver's command")
            return None
        if self.arguments.drat_trim == "off":
            return None
        try:
            return find_drat_trim()
        except CheckError:
            if self.arguments.drat_trim == "all":
                raise
            self.missing.append("drat-trim")
            return None

    def _replay(self, paths: Iterable[Path]) -> None:
        run = examine if self.arguments.solver else examine_apart
        for path in paths:
            for file in _reproducers.corpus_files(path) if path.is_dir() else [path]:
                case = _reproducers.load(file)
                self._require_fit(case.mode)
                if not self.arguments.solver and _reproducers.names_a_solver(file):
                    print(f"note: {file} is from another solver; give --solver", file=sys.stderr)
                self.tally.note(case, run(case, self.judges))

    def _require_fit(self, mode: str) -> None:
        if mode != "formulas" and self.arguments.solver:
            raise FuzzError(f"the {mode} mode tests proofsat's library, and takes no --solver")

    def _run_campaign(self) -> None:
        arguments = self.arguments
        self._require_fit(arguments.mode)
        self._replay(path for path in arguments.corpus if path.exists() or path != arguments.out)
        default_count = math.inf if arguments.time else 1000
        plan = Plan(
            subject=self.judges.subject,
            seed=arguments.seed,
            mode=arguments.mode,
            max_size=arguments.max_size,
            drat_trim=self.judges.drat_trim,
            sample_drat_trim=arguments.drat_trim != "all",
            count=default_count if arguments.count is None else arguments.count,
            deadline=time.time() + (arguments.time or math.inf),
        )
        tally = self.tally
        pool = Pool(arguments.jobs or (None if arguments.cluster else 1), arguments.cluster)
        with ProgressLine(
            lambda: f"{tally.cases:,} cases, {len(tally.findings)} faults", True
        ) as line:
            run_campaign(plan, tally, pool, line.update)

    def _reduce_and_save(self, interrupted: bool) -> bool:
        """Every finding is saved, reduced or not. Returns whether the run was interrupted."""
        arguments = self.arguments
        flags = ["--solver", arguments.solver] if arguments.solver else []
        for finding in self.tally.findings.values():
            try:
                if not interrupted:
                    shrink(finding, self.judges, arguments.reduce_time)
            except KeyboardInterrupt:
                interrupted = True
            name = _reproducers.default_name(finding)
            if arguments.command == "reduce":
                path = arguments.output or arguments.file.with_name(name)
                refuse_same_file(arguments.file, path)
            else:
                path = arguments.out / name
            waiting = (
                ["--timeout", f"{arguments.timeout:g}"] if finding.fault.kind == "hang" else []
            )
            _reproducers.save(finding, self.judges, path, flags + waiting)
        return interrupted


def _publish(report: Report, arguments: argparse.Namespace) -> None:
    for target, render in ((arguments.json, as_json), (arguments.junit, as_junit)):
        if target == "-":
            emit(render(report))
        elif target is not None:
            Path(target).parent.mkdir(parents=True, exist_ok=True)
            Output(target, binary=False).write_and_close([f"{render(report)}\n".encode()])
    if "-" in (arguments.json, arguments.junit):
        print("\n".join(summary(report)), file=sys.stderr)
    else:
        emit("\n".join(summary(report)))
