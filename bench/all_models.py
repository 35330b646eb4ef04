"""Whole jobs about all the models of a file, beside PySAT's Glucose. `incremental.py` runs them."""

import time
from collections.abc import Callable, Mapping
from importlib import import_module
from itertools import islice
from pathlib import Path

import proofsat
from proofsat.logic import Problem

MODELS = 5000
ROUNDS = 3


def our_forced(path: Path) -> list[int] | None:
    problem = Problem.read(path)
    try:
        forced = problem.forced()
    except proofsat.StateError:
        return None
    return [problem._rules.variables[name] * (1 if true else -1) for name, true in forced.items()]


def our_listing(path: Path) -> int:
    return sum(1 for _ in islice(proofsat.Solver(proofsat.read(path)).models(), MODELS))


class Glucose:
    def __init__(self, path: Path) -> None:
        clauses = import_module("pysat.formula").CNF(from_file=str(path)).clauses
        self.solver = import_module("pysat.solvers").Solver(name="glucose4", bootstrap_with=clauses)

    def forced(self) -> list[int] | None:
        """By our own method, with the phases steered."""
        if not self.solver.solve():
            return None
        unseen, forced = {-lit for lit in self.solver.get_model()}, []
        while unseen:
            self.solver.set_phases(list(unseen))
            if self.solver.solve([lit := unseen.pop()]):
                unseen.difference_update(self.solver.get_model())
            else:
                forced.append(-lit)
        return sorted(forced, key=abs)

    def listing(self) -> int:
        return sum(1 for _ in islice(self.solver.enum_models(), MODELS))

    def blocking_loop(self) -> int:
        count = 0
        while count < MODELS and self.solver.solve():
            self.solver.add_clause([-lit for lit in self.solver.get_model()])
            count += 1
        return count


def compare_forced(path: Path) -> bool:
    jobs = {"certified": lambda: our_forced(path), "glucose4": lambda: Glucose(path).forced()}
    return compare_jobs(f"forced literals of {path.stem}", jobs)


def compare_listings(path: Path) -> bool:
    jobs = {
        "certified": lambda: our_listing(path),
        "glucose4 enum_models": lambda: Glucose(path).listing(),
        "glucose4 loop": lambda: Glucose(path).blocking_loop(),
    }
    return compare_jobs(f"models of {path.stem}", jobs)


def compare_jobs(title: str, jobs: Mapping[str, Callable[[], object]]) -> bool:
    """Print the least CPU time of each, ours first, and return whether all answers agreed."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    answers = []
    for name in [*jobs] * ROUNDS:
        start = time.process_time()
        answers.append(jobs[name]())
        times[name].append(time.process_time() - start)
    ours, *peers = map(min, times.values())
    cells = ", ".join(f"{name} {min(seconds):.3f} s" for name, seconds in times.items())
    print(f"{title}: {cells}; ratio {ours / min(peers):.2f}", flush=True)
    return all(answer == answers[0] for answer in answers)
