"""Incremental workloads, side by side with PySAT's CaDiCaL and Glucose.

    python -m bench.incremental --circuits FOLDER --backbone FORMULA
    python -m bench.incremental --forced FORMULA --models FORMULA...

Each solver runs the same script through PySAT's interface, in a child of its own. The clauses are
made beforehand, so only the solver's calls are timed. Every solver must give the same answers.
"""

import argparse
import multiprocessing
import sys
import time
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from itertools import islice
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Protocol, TypeAlias

import proofsat
from examples.aiger import read_aiger
from examples.bmc import Step, Unrolling

from .all_models import compare_forced, compare_listings
from .report import charged, mean_ratio, table_head, table_row

PEERS = ("cadical300", "glucose4")
OURS = ("certified", "uncertified")
MOST_CLAUSES = 1_500_000


class Incremental(Protocol):
    def append_formula(self, formula: Iterable[list[int]], /) -> object: ...
    def solve(self, assumptions: list[int]) -> object: ...
    def get_model(self) -> list[int] | None: ...


Workload: TypeAlias = Callable[[Incremental], list[bool]]


class Ours:
    def __init__(self, certify: bool) -> None:
        solver = proofsat.Solver(certify=certify)
        self.append_formula, self.solve, self.get_model = (
            solver.add_clauses,
            solver.solve,
            solver.model,
        )


def make_solver(name: str) -> Incremental:
    if name in OURS:
        return Ours(name == "certified")
    peer: Incremental = import_module("pysat.solvers").Solver(name=name)
    return peer


def model_check(steps: list[Step], solver: Incremental) -> list[bool]:
    """As examples/bmc.py does."""
    answers = []
    for step in steps:
        solver.append_formula(step.clauses)
        answers.append(bool(solver.solve(assumptions=[step.bad])))
        if answers[-1]:
            break
        solver.append_formula([[-step.bad]])
    return answers


def backbone(clauses: list[list[int]], solver: Incremental) -> list[bool]:
    """For each variable, whether it can differ from a first model: one call a variable."""
    solver.append_formula(clauses)
    solver.solve(assumptions=[])
    first = set(solver.get_model() or [])
    variables = sorted({abs(lit) for clause in clauses for lit in clause})
    return [bool(solver.solve(assumptions=[-var if var in first else var])) for var in variables]


def unrolled(path: Path, depth: int) -> list[Step]:
    steps, clauses = [], 0
    for step in islice(Unrolling(read_aiger(path)).steps(), depth + 1):
        clauses += len(step.clauses)
        if clauses > MOST_CLAUSES:
            break
        steps.append(step)
    return steps


def timed(name: str, workload: Workload, timeout: float) -> tuple[float, list[bool] | None]:
    def work(writer: Connection) -> None:
        solver = make_solver(name)
        start = time.perf_counter()
        answers = workload(solver)
        writer.send((time.perf_counter() - start, answers))

    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    child = context.Process(target=work, args=(writer,))
    child.start()
    writer.close()
    try:
        result: tuple[float, list[bool] | None]
        result = reader.recv() if reader.poll(timeout) else (timeout, None)
        return result
    finally:
        child.kill()
        child.join()


def best_times(workload: Workload, timeout: float) -> dict[str, tuple[float, list[bool] | None]]:
    """One sample of a short run is mostly noise, so those take turns five times."""
    rounds = [{name: timed(name, workload, timeout) for name in OURS + PEERS}]
    if max(seconds for seconds, _ in rounds[0].values()) < 1:
        rounds += [
            {name: timed(name, workload, timeout) for name in OURS + PEERS} for _ in range(4)
        ]
    return {name: min((r[name] for r in rounds), key=lambda run: run[0]) for name in rounds[0]}


def compare(workloads: Iterable[tuple[str, Workload]], timeout: float) -> bool:
    """Print a table, and return whether all answers agreed."""
    names, widths = OURS + PEERS, [24, 7, 11, 11, 11, 11]
    print(table_head(["workload", "queries", *names], widths))
    times: dict[str, list[float]] = {name: [] for name in names}
    agreed = True
    for title, workload in workloads:
        results = best_times(workload, timeout)
        answers = [found for _, found in results.values() if found is not None]
        agreed &= all(found == answers[0] for found in answers)
        for name, (seconds, found) in results.items():
            times[name].append(charged(seconds, found is not None, timeout))
        cells = [f"{s:.3f}" if found is not None else "time-out" for s, found in results.values()]
        print(
            table_row([title, str(len(answers[0]) if answers else 0), *cells], widths), flush=True
        )
    print(table_row(["total", "", *(f"{sum(times[name]):.3f}" for name in names)], widths))
    peer = min(PEERS, key=lambda name: sum(times[name]))
    for name in OURS:
        total, mean = sum(times[name]) / sum(times[peer]), mean_ratio(times[name], times[peer])
        print(f"{name} against {peer}: {total:.2f} in total, {mean:.2f} by the shifted mean")
    return agreed


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.incremental", description=__doc__)
    parser.add_argument("--circuits", type=Path, help="a folder of AIGER files")
    parser.add_argument("--depth", type=int, default=30, help="steps to unroll (30)")
    parser.add_argument("--backbone", type=Path, help="a satisfiable formula")
    parser.add_argument("--forced", type=Path, help="read it and find its forced literals")
    parser.add_argument("--models", type=Path, nargs="+", help="read each and list 5,000 models")
    parser.add_argument("--timeout", type=float, default=60.0)
    arguments = parser.parse_args()
    agreed = True
    if arguments.circuits:
        paths = sorted(arguments.circuits.glob("*.a[ai]g"))
        checks = ((p.stem, partial(model_check, unrolled(p, arguments.depth))) for p in paths)
        agreed &= compare(checks, arguments.timeout)
    if arguments.backbone:
        clauses = list(proofsat.read(arguments.backbone))
        agreed &= compare([("backbone", partial(backbone, clauses))], arguments.timeout)
    if arguments.forced:
        agreed &= compare_forced(arguments.forced)
    for path in arguments.models or ():
        agreed &= compare_listings(path)
    if not agreed:
        print("THE SOLVERS DISAGREE", file=sys.stderr)
    return int(not agreed)


if __name__ == "__main__":
    sys.exit(main())
