"""Runs a folder of formulas through proofsat and its peers, one run at a time.

Every model is evaluated and the answers are compared. The exit status is 0 if no fault was found,
1 if one was, and 2 if the benchmark could not run.
"""

import argparse
import json
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TypeAlias

from proofsat_checker import Error
from proofsat_checker._interface import read

from . import peers
from .answers import SAT, UNKNOWN, UNSAT, Outcome
from .report import charged, mean_ratio, table, table_head, table_row
from .solvers import ON_REQUEST, SOLVERS, Trial

Results: TypeAlias = dict[str, dict[str, Outcome]]  # by formula, then by solver

FORMULA_SUFFIXES = tuple(
    kind + packing for kind in (".cnf", ".dimacs") for packing in ("", ".gz", ".bz2", ".xz")
)


@dataclass(frozen=True)
class Settings:
    folder: Path
    timeout: float
    solvers: list[str]
    json: Path | None
    verify_proofs: bool


@dataclass(frozen=True)
class Summary:
    """One solver over all formulas. The ratios are the first solver's time over this one's."""

    solved: int
    faults: int
    wall: float
    cpu: float
    memory: int
    wall_ratio: float
    cpu_ratio: float


def parse_arguments(arguments: Sequence[str] | None) -> Settings:
    parser = argparse.ArgumentParser(prog="python -m bench.solve", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds .cnf files, which may be compressed")
    parser.add_argument("--timeout", type=float, default=60, help="seconds for a run (default 60)")
    parser.add_argument(
        "--solvers",
        nargs="+",
        choices=SOLVERS,
        default=[name for name in SOLVERS if name not in ON_REQUEST],
        help=f"the first is compared with the others (default: all but {', '.join(ON_REQUEST)})",
    )
    parser.add_argument("--json", type=Path, metavar="OUT", help="also write the figures here")
    parser.add_argument(
        "--verify-proofs",
        action="store_true",
        help="have drat-trim check proofsat's proof of each UNSAT answer, untimed",
    )
    options = parser.parse_args(arguments)
    options.solvers = list(dict.fromkeys(options.solvers))
    if not 0 < options.timeout < 1e7:
        parser.error("--timeout must be a positive number of seconds")
    if options.verify_proofs and "proofsat" not in options.solvers:
        parser.error("--verify-proofs needs proofsat among the solvers")
    return Settings(**vars(options))


def find_programs(settings: Settings) -> dict[str, Path]:
    names = [name for solver in settings.solvers for name in SOLVERS[solver]]
    if settings.verify_proofs:
        names.append("drat-trim")
    return {name: peers.find(name) for name in names}


def find_formulas(folder: Path) -> list[Path]:
    paths = sorted(path for path in folder.iterdir() if path.name.endswith(FORMULA_SUFFIXES))
    if not paths:
        raise FileNotFoundError(f"{folder} holds no .cnf or .dimacs file")
    return paths


def run_formula(path: Path, programs: Mapping[str, Path], settings: Settings) -> dict[str, Outcome]:
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(read(path), Path(folder), programs, settings.timeout)
        outcomes = trial.outcomes(settings.solvers)
        if settings.verify_proofs and (ours := outcomes["proofsat"]).solved:
            outcomes["proofsat"] = trial.verify_proofsat(ours) if ours.status == UNSAT else ours
    return outcomes


def run_folder(programs: Mapping[str, Path], settings: Settings) -> Results:
    """Print each formula's row as it is done, and keep the JSON file up to date."""
    paths = find_formulas(settings.folder)
    titles = ["formula", "answer", *settings.solvers]
    widths = [max(len("formula"), *(len(path.name) for path in paths))]
    widths += [max(len(title), len("time-out")) for title in titles[1:]]
    print(table_head(titles, widths), flush=True)
    results: Results = {}
    for path in paths:
        outcomes = results[path.name] = run_formula(path, programs, settings)
        row = [path.name, answer_of(outcomes), *map(cell, outcomes.values())]
        print(table_row(row, widths), flush=True)
        if settings.json:
            write_json(settings.json, results, settings)
    return results


def answer_of(outcomes: Mapping[str, Outcome]) -> str:
    return next((each.status for each in outcomes.values() if each.solved), UNKNOWN)


def cell(outcome: Outcome) -> str:
    if outcome.solved:
        return f"{outcome.usage.wall:.2f}"
    return "FAULT" if outcome.fault else "time-out"


def summarise(results: Results, solver: str, settings: Settings) -> Summary:
    def ratio(clock: str) -> float:
        first, this = (
            [
                charged(getattr(row[name].usage, clock), row[name].solved, settings.timeout)
                for row in results.values()
            ]
            for name in (settings.solvers[0], solver)
        )
        return mean_ratio(first, this)

    outcomes = [row[solver] for row in results.values()]
    return Summary(
        solved=sum(each.solved for each in outcomes),
        faults=sum(each.fault is not None for each in outcomes),
        wall=sum(each.usage.wall for each in outcomes),
        cpu=sum(each.usage.cpu for each in outcomes),
        memory=max(each.usage.memory for each in outcomes),
        wall_ratio=ratio("wall"),
        cpu_ratio=ratio("cpu"),
    )


def print_summary(results: Results, settings: Settings) -> None:
    first = settings.solvers[0]
    titles = ["solver", "solved", "faults", "wall s", "CPU s", "peak MB", "wall ratio", "CPU ratio"]
    rows = []
    for solver in settings.solvers:
        total = summarise(results, solver, settings)
        counts = [f"{total.solved}/{len(results)}", str(total.faults)]
        usage = [f"{total.wall:.1f}", f"{total.cpu:.1f}", f"{total.memory / 1e6:.0f}"]
        rows.append([solver, *counts, *usage, f"{total.wall_ratio:.2f}", f"{total.cpu_ratio:.2f}"])
    print(f"\n{table(titles, rows)}\n")
    print_ratios_by_answer(results, settings)
    print(f"A ratio is the geometric mean of {first}'s time over that solver's, each time shifted")
    print(f"by 0.1 s and an unsolved formula counted as {2 * settings.timeout:g} s.")
    if settings.verify_proofs:
        ours = [row["proofsat"] for row in results.values() if row["proofsat"].status == UNSAT]
        verified = sum(each.solved for each in ours)
        print(f"drat-trim verified {verified} of proofsat's {len(ours)} UNSAT answers.")


def print_ratios_by_answer(results: Results, settings: Settings) -> None:
    parts = {
        f"{answer} formulas": {n: row for n, row in results.items() if answer_of(row) == answer}
        for answer in (SAT, UNSAT)
    }
    parts["Formulas that all finish"] = {
        name: row for name, row in results.items() if all(each.solved for each in row.values())
    }
    for title, part in parts.items():
        for solver in settings.solvers[1:] if part else ():
            total = summarise(part, solver, settings)
            print(
                f"{title} ({len(part)}): the CPU ratio to {solver} is "
                f"{total.cpu_ratio:.2f}, and the wall ratio {total.wall_ratio:.2f}."
            )


def write_json(path: Path, results: Results, settings: Settings) -> None:
    document = {
        "timeout": settings.timeout,
        "verify_proofs": settings.verify_proofs,
        "summary": {name: summarise(results, name, settings) for name in settings.solvers},
        "formulas": results,
    }
    path.write_text(json.dumps(document, indent=2, default=asdict) + "\n", encoding="utf-8")


def main(arguments: Sequence[str] | None = None) -> int:
    settings = parse_arguments(arguments)
    try:
        results = run_folder(find_programs(settings), settings)
    except (peers.MissingProgramError, Error, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    print_summary(results, settings)
    faults = [
        f"FAULT: {solver} on {name}: {outcome.fault}"
        for name, outcomes in results.items()
        for solver, outcome in outcomes.items()
        if outcome.fault
    ]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
