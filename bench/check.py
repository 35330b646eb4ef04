"""Times proofsat's checker against drat-trim on Kissat's proofs, one run at a time.

Satisfiable formulas, and those that Kissat does not solve in time, are left out. The exit status
is 0 if no checker refused a proof, 1 if one did, and 2 if the benchmark could not run.
"""

import argparse
import json
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from proofsat_checker import Error
from proofsat_checker._interface import read

from . import peers
from .answers import UNSAT
from .measure import Run, Usage, run
from .report import charged, mean_ratio, table_head, table_row
from .solve import find_formulas
from .solvers import Trial

TITLES = ["formula", "proof MB", "proofsat s", "drat-trim s", "proofsat MB", "drat-trim MB"]


@dataclass(frozen=True)
class Settings:
    folder: Path
    timeout: float
    proofs: Path | None
    json: Path | None


@dataclass(frozen=True)
class Timing:
    verified: bool
    timed_out: bool
    usage: Usage


@dataclass(frozen=True)
class Row:
    formula: str
    proof_bytes: int
    proofsat: Timing
    drat_trim: Timing


def parse_arguments(arguments: Sequence[str] | None) -> Settings:
    parser = argparse.ArgumentParser(prog="python -m bench.check", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds .cnf files, which may be compressed")
    parser.add_argument("--timeout", type=float, default=300, help="seconds a run (default 300)")
    parser.add_argument(
        "--proofs", type=Path, metavar="DIR", help="keep Kissat's proofs here, and reuse them"
    )
    parser.add_argument("--json", type=Path, metavar="OUT", help="also write the figures here")
    options = parser.parse_args(arguments)
    if not 0 < options.timeout < 1e7:
        parser.error("--timeout must be a positive number of seconds")
    return Settings(**vars(options))


def kissat_proof(trial: Trial, name: str, store: Path | None) -> Path | None:
    """Kissat's binary DRAT proof, if it finds one. For `f.cnf.xz`, the store holds `f.drat`."""
    stem = name.rpartition(".cnf" if ".cnf" in name else ".dimacs")[0]
    kept = store / f"{stem}.drat" if store else None
    if kept and kept.exists():
        return kept
    if not trial.kissat.solved or trial.kissat.status != UNSAT:
        return None
    if kept:
        kept.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(trial.kissat_proof, kept)
    return trial.kissat_proof


def timing(done: Run) -> Timing:
    return Timing("s VERIFIED" in done.output.splitlines(), done.timed_out, done.usage)


def run_formula(path: Path, programs: Mapping[str, Path], settings: Settings) -> Row | None:
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(read(path), Path(folder), programs, settings.timeout)
        if (proof := kissat_proof(trial, path.name, settings.proofs)) is None:
            return None
        ours = run([sys.executable, "-m", "proofsat_checker", trial.cnf, proof], settings.timeout)
        theirs = run([programs["drat-trim"], trial.cnf, proof, "-i"], settings.timeout)
        return Row(path.name, proof.stat().st_size, timing(ours), timing(theirs))


def run_folder(settings: Settings) -> list[Row]:
    programs = {name: peers.find(name) for name in ("kissat", "drat-trim")}
    paths = find_formulas(settings.folder)
    widths = [max(len(TITLES[0]), *(len(path.name) for path in paths)), *map(len, TITLES[1:])]
    print(table_head(TITLES, widths), flush=True)
    rows = []
    for path in paths:
        if row := run_formula(path, programs, settings):
            rows.append(row)
            print(table_row(cells(row), widths), flush=True)
    if not rows:
        raise FileNotFoundError(f"Kissat refuted no formula in {settings.folder}")
    return rows


def cells(row: Row) -> list[str]:
    both = row.proofsat, row.drat_trim
    times = [
        f"{each.usage.wall:.2f}" if each.verified else "time-out" if each.timed_out else "REFUSED"
        for each in both
    ]
    memories = [f"{each.usage.memory / 1e6:.0f}" for each in both]
    return [row.formula, f"{row.proof_bytes / 1e6:.1f}", *times, *memories]


def summarise(rows: Sequence[Row], timeout: float) -> dict[str, float]:
    def ratio(clock: str) -> float:
        def cost(each: Timing) -> float:
            return charged(getattr(each.usage, clock), each.verified, timeout)

        return mean_ratio((cost(r.proofsat) for r in rows), (cost(r.drat_trim) for r in rows))

    return {
        "wall_ratio": ratio("wall"),
        "cpu_ratio": ratio("cpu"),
        "memory_excess": max(r.proofsat.usage.memory - r.drat_trim.usage.memory for r in rows),
        "python_memory": run([sys.executable, "-c", "pass"], timeout).usage.memory,
    }


def print_summary(summary: Mapping[str, float]) -> None:
    print("\nproofsat's time over drat-trim's (geometric mean, each time shifted by 0.1 s):")
    print(f"{summary['wall_ratio']:.2f} by the clock, {summary['cpu_ratio']:.2f} in CPU time.")
    print(f"Its peak memory less drat-trim's is at most {summary['memory_excess'] / 1e6:+.0f} MB;")
    print(f"Python alone takes {summary['python_memory'] / 1e6:.0f} MB.")


def main(arguments: Sequence[str] | None = None) -> int:
    settings = parse_arguments(arguments)
    try:
        rows = run_folder(settings)
        summary = summarise(rows, settings.timeout)
        print_summary(summary)
        if settings.json:
            document = {"timeout": settings.timeout, "summary": summary, "formulas": rows}
            text = json.dumps(document, indent=2, default=asdict)
            settings.json.write_text(text + "\n", encoding="utf-8")
    except (peers.MissingProgramError, Error, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    timings = [each for row in rows for each in (row.proofsat, row.drat_trim)]
    return 0 if all(each.verified or each.timed_out for each in timings) else 1


if __name__ == "__main__":
    sys.exit(main())
