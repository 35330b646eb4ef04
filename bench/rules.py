"""`proofsat.logic` side by side with CP-SAT on one worker and with Exact, in CPU time.

    python -m bench.rules jobs FILE.py --seeds 1 2 3
    python -m bench.rules files FILE.opb FILE.wcnf.xz ...

`rule_rows.py` gives the form of FILE.py, and `rule_solvers.py` says what is timed. Where we
explain a clash, the peers only say that there is one. A run that is not settled is shown in
brackets and counts as the limit. Verdicts and costs must agree.
"""

import argparse
import json
import sys
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from .measure import run
from .report import mean_ratio, table_head, table_row
from .rule_rows import read_jobs
from .rule_solvers import PEERS, Answer

OURS = "proofsat"
WALL_ALLOWANCE, START_SECONDS = 6, 30  # a run is killed after this many limits, and a start
_ROOT = str(Path(__file__).resolve().parent.parent)
_CHILD = (
    f"import sys; sys.path.insert(0, {_ROOT!r}); "
    "from bench.rule_solvers import main; main(sys.argv[1:])"
)


def measure(python: str, solver: str, case: Sequence[str], limit: float) -> Answer:
    command = [python, "-c", _CHILD, solver, str(limit), *case]
    result = run(command, WALL_ALLOWANCE * limit + START_SECONDS)
    if result.timed_out:
        return Answer("UNKNOWN", False, None, result.usage.cpu)
    if result.exit_status != 0:
        cause = result.errors.strip().rpartition("\n")[2] or f"exit status {result.exit_status}"
        print(f"{solver} failed on {' '.join(case)}: {cause}", file=sys.stderr)
        return Answer("ERROR", False, None, result.usage.cpu)
    answer = Answer(*json.loads(result.output.splitlines()[-1]))
    return answer._replace(settled=answer.settled and answer.seconds <= limit)


def disagree(answers: Collection[Answer]) -> bool:
    """Whether one solver found what another ruled out."""
    statuses = {answer.status for answer in answers}
    costs = [answer.cost for answer in answers if answer.cost is not None]
    if "UNSAT" in statuses and statuses & {"SAT", "OPTIMAL"}:
        return True
    return any(answer.status == "OPTIMAL" and answer.cost != min(costs) for answer in answers)


def cells(answer: Answer) -> list[str]:
    words = answer.status if answer.cost is None else f"{answer.status} {answer.cost}"
    return [f"{answer.seconds:.2f}" if answer.settled else f"({answer.seconds:.2f})", words]


def summary(columns: Mapping[str, Sequence[Answer]], limit: float) -> list[str]:
    lines, times = [], {}
    for solver, answers in columns.items():
        lines.append(f"{solver} settles {sum(a.settled for a in answers)} of {len(answers)}")
        times[solver] = [answer.seconds if answer.settled else limit for answer in answers]
    if ours := times.pop(OURS, None):
        lines += [f"{OURS} against {peer}: {mean_ratio(ours, times[peer]):.2f}" for peer in times]
    return lines


def compare(cases: Mapping[str, Sequence[str]], arguments: argparse.Namespace) -> bool:
    """Print the table as it comes. True if nothing failed and all agree."""
    limit, is_sound = arguments.timeout, True
    stored = json.loads(arguments.reuse.read_text()) if arguments.reuse else {}
    columns: dict[str, list[Answer]] = {solver: [] for solver in arguments.solvers}
    widths = [max(3, *map(len, cases)), *[8, 18] * len(columns), 8]
    titles = [title for solver in columns for title in (solver, "answer")]
    print(table_head(["run", *titles, "fault"], widths), flush=True)
    for label, case in cases.items():
        for solver, answers in columns.items():
            key = f"{solver}, {limit:g} s, {label}"
            python = sys.executable if solver == OURS else arguments.python
            answer = (
                Answer(**stored[key]) if key in stored else measure(python, solver, case, limit)
            )
            answers.append(answer)
            if solver != OURS and answer.status != "ERROR":
                stored[key] = answer._asdict()
        if arguments.save:
            arguments.save.write_text(json.dumps(stored, indent=1) + "\n")
        row = [answers[-1] for answers in columns.values()]
        failed = any(answer.status == "ERROR" for answer in row)
        fault = "DISAGREE" if disagree(row) else "FAILED" if failed else ""
        is_sound &= not fault
        print(table_row([label, *(c for a in row for c in cells(a)), fault], widths), flush=True)
    print("", *summary(columns, limit), sep="\n")
    return is_sound


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m bench.rules", description=__doc__)
    kinds = parser.add_subparsers(dest="kind", required=True)
    jobs = kinds.add_parser("jobs", help="models that a Python file generates")
    jobs.add_argument("file", type=Path, help="a module with a table JOBS")
    jobs.add_argument("--seeds", nargs="+", type=int, default=[1])
    jobs.add_argument("--only", nargs="+", metavar="NAME", help="these jobs alone")
    files = kinds.add_parser("files", help="linear OPB and WCNF, plain or in .xz")
    files.add_argument("files", nargs="+", type=Path)
    for kind, solvers in (jobs, [OURS, "cp-sat"]), (files, [OURS, *PEERS]):
        kind.add_argument("--solvers", nargs="+", choices=[OURS, *PEERS], default=solvers)
        kind.add_argument("--timeout", type=float, default=10.0, help="in seconds of CPU time")
        kind.add_argument("--python", default=sys.executable, help="the one that has the peers")
        kind.add_argument("--save", type=Path, help="write the peers' figures to this JSON file")
        kind.add_argument("--reuse", type=Path, help="saved figures, matched by name and limit")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    arguments = parser.parse_args(argv)
    paths = arguments.files if arguments.kind == "files" else [arguments.file]
    for path in filter(None, [*paths, arguments.reuse]):
        if not path.is_file():
            parser.error(f"{path} is not a file")
    if arguments.kind == "files":
        cases = {path.name: [str(path)] for path in paths}
        if len(cases) < len(paths):
            parser.error("two of the files have the same name")
    else:
        jobs = read_jobs(arguments.file)
        if unknown := set(arguments.only or ()) - set(jobs):
            parser.error(f"no job is named {min(unknown)}; there are {', '.join(jobs)}")
        cases = {
            f"{job} {seed}": [str(arguments.file), job, str(seed)]
            for seed in arguments.seeds
            for job in arguments.only or jobs
        }
    return int(not compare(cases, arguments))


if __name__ == "__main__":
    sys.exit(main())
