"""One run of the fuzzer: a campaign, a replay or a reduction."""

import argparse
import math
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from proofsat import CheckError
from proofsat._parallel.pool import Pool
from proofsat._writing.output import refuse_same_file
from proofsat_checker._interface import (
    ProgressLine,
    find_drat_trim,
)

from . import _reproducers
from ._campaign import Plan, Tally, run_campaign
from ._examine import examine, examine_apart
from ._external import ExternalSolver
from ._faults import FuzzError
from ._findings import shrink
from ._judges import Judges
from ._libraries.subject import Library
from ._reports import Report
from ._subjects import Builtin, Subject

_OTHER_SUBJECTS = ("solver", "ipasir", "python")


@contextmanager
def scratch_folder() -> Iterator[None]:
    """All temporary files go into one folder, since a process that is killed removes none."""
    before = tempfile.tempdir
    with tempfile.TemporaryDirectory(prefix="proofsat-fuzz-", ignore_cleanup_errors=True) as folder:
        tempfile.tempdir = folder
        try:
            yield
        finally:
            tempfile.tempdir = before


class Run:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.tally = Tally()
        self.missing: list[str] = []
        subjects = [(f"--{name}", getattr(arguments, name)) for name in _OTHER_SUBJECTS]
        # The flag that names another solver, and its value.
        self._named = next(([*pair] for pair in subjects if pair[1] is not None), [])
        self._is_library = bool(self._named) and arguments.solver is None
        drat_trim = self._drat_trim()
        self.judges = Judges(self._subject(), drat_trim, counts=self.tally.counts)

    def close(self) -> None:
        if isinstance(self.judges.subject, Library):
            self.judges.subject.close()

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
        name = self._named[1] if self._named else "proofsat"
        return Report(self.tally, name, seed, seconds, self.missing, interrupted)

    def _subject(self) -> Subject:
        timeout = self.arguments.timeout
        if not self._named:
            return Builtin(timeout)
        flag, target = self._named
        return (
            Library(flag, target, timeout) if self._is_library else ExternalSolver(target, timeout)
        )

    def _drat_trim(self) -> str | None:
        if self._named and (self._is_library or "{proof}" not in self.arguments.solver):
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
        run = examine if self._named else examine_apart
        for path in paths:
            for file in _reproducers.corpus_files(path) if path.is_dir() else [path]:
                case = _reproducers.load(file)
                self._require_fit(case.mode)
                if not self._named and _reproducers.names_a_solver(file):
                    print(f"note: {file} is from another solver; give --solver", file=sys.stderr)
                self.tally.note(case, run(case, self.judges))

    def _require_fit(self, mode: str) -> None:
        if mode == "sequences" and not self._is_library:
            raise FuzzError("a sequence of calls needs a library: give --ipasir or --python")
        if mode not in ("formulas", "sequences") and self._named:
            flag = self._named[0]
            raise FuzzError(f"the {mode} mode tests proofsat's library, and takes no {flag}")

    def _run_campaign(self) -> None:
        arguments = self.arguments
        mode = arguments.mode or ("sequences" if self._is_library else "formulas")
        self._require_fit(mode)
        if arguments.vary and arguments.solver is None:
            raise FuzzError("--vary adds words to a command, so it needs --solver")
        self._replay(path for path in arguments.corpus if path.exists() or path != arguments.out)
        default_count = math.inf if arguments.time else 1000
        plan = Plan(
            subject=self.judges.subject,
            seed=arguments.seed,
            mode=mode,
            varied=tuple(arguments.vary),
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
        for finding in self.tally.findings.values():
            try:
                if not interrupted:
                    shrink(finding, self.judges, arguments.reduce_time)
            except KeyboardInterrupt:
                interrupted = True
            name = _reproducers.default_name(finding, self.judges)
            if arguments.command == "reduce":
                path = arguments.output or arguments.file.with_name(name)
                refuse_same_file(arguments.file, path)
            elif arguments.out is None:
                continue
            else:
                path = arguments.out / name
            waiting = (
                ["--timeout", f"{arguments.timeout:g}"] if finding.fault.kind == "hang" else []
            )
            _reproducers.save(finding, self.judges, path, self._named + waiting)
        return interrupted
