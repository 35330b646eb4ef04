"""The cases that the fuzzer needs to catch each planted fault, at worst over some seeds.

A one-shot fault meets the formulas that `--solver` gets, and each fault the sequences that
`--python` gets. The baseline is random 3-SAT at the threshold, in batches between solves under up
to three assumptions. The exit status is 1 if the fuzzer missed a fault, or blamed the sound solver.
"""

import argparse
import inspect
import sys
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from functools import cache
from random import Random

from proofsat import Status
from proofsat_fuzz._case import Call, Case, draw_case
from proofsat_fuzz._examine import examine
from proofsat_fuzz._generators.builder import random_clause
from proofsat_fuzz._judges import Judges
from proofsat_fuzz._libraries.sequences import draw_sequence
from proofsat_fuzz._libraries.subject import Library
from proofsat_fuzz._subjects import Claim, Subject

from ..report import table_head, table_row
from . import held_out, incremental, one_shot
from .sound import Incremental, Sound

BUDGET = MAX_SIZE = 1000  # the command's defaults
Draw = Callable[[int, int], Case]  # from a seed and an index


class InProcess:
    """Stands for a program, which would take far longer to start than to solve."""

    timeout = 10.0

    def __init__(self, kind: type[Sound]) -> None:
        self._kind = kind

    def answer(self, case: Case, counts: Counter[str]) -> Claim:
        solver = self._kind()
        for clause in case.clauses:
            solver.add_clause(clause)
        return Claim(Status.SAT, solver.get_model()) if solver.solve([]) else Claim(Status.UNSAT)


@cache
def formula(seed: int, index: int) -> Case:
    return draw_case(seed, index, "formulas", MAX_SIZE, is_outside=True)


@cache
def sequence(seed: int, index: int) -> Case:
    return draw_sequence(seed, index, MAX_SIZE)


@cache
def plain(seed: int, index: int) -> Case:
    rng, calls = Random(f"{seed}/{index}"), []
    variables, batches = range(1, rng.randint(5, 40)), rng.randint(1, 8)
    for _ in range(batches):
        count = round(4.3 * len(variables) / batches)
        calls.append(Call("add", [random_clause(rng, variables, 3) for _ in range(count)], []))
        calls.append(Call("solve", [], random_clause(rng, variables, rng.randrange(4))))
    return Case([], mode="sequences", calls=calls)


def cases_needed(subject: Subject, draw: Draw, seeds: range) -> int | None:
    """The most under any seed, or None once a seed has missed it."""
    judges, most = Judges(subject, thorough=False), 0
    for seed in seeds:
        index = next((i for i in range(BUDGET) if examine(draw(seed, i), judges)), None)
        if index is None:
            return None
        most = max(most, index + 1)
    return most


def measure(kind: type[Sound], seeds: range) -> dict[str, int | None]:
    needed = {}
    if kind.is_one_shot:
        needed["formulas"] = cases_needed(InProcess(kind), formula, seeds)
    with closing(Library("--python", f"{kind.__module__}:{kind.__name__}", 10)) as library:
        needed["sequences"] = cases_needed(library, sequence, seeds)
        needed["random 3-SAT"] = cases_needed(library, plain, seeds)
    return needed


def planted() -> list[type[Sound]]:
    return [
        kind
        for module in (one_shot, incremental, held_out)
        for kind in vars(module).values()
        if inspect.isclass(kind) and issubclass(kind, Sound) and kind not in (Sound, Incremental)
    ]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.power", description=__doc__)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=5)
    given = parser.parse_args()
    seeds = range(given.first_seed, given.first_seed + given.seeds)
    titles = ["fault", "formulas", "sequences", "random 3-SAT"]
    widths = [max(len(kind.__name__) for kind in planted()), *map(len, titles[1:])]
    print(table_head(titles, widths))
    caught, tried = Counter[str](), Counter[str]()
    for kind in planted():
        needed = measure(kind, seeds)
        tried.update(list(needed))
        caught.update(title for title, count in needed.items() if count)
        cells = [str(needed.get(title, "-") or "missed") for title in titles[1:]]
        print(table_row([kind.__name__, *cells], widths), flush=True)
    print(table_row(["caught", *(f"{caught[t]}/{tried[t]}" for t in titles[1:])], widths))
    is_blamed = any(measure(Sound, seeds[:1]).values())
    print(f"\nThe sound solver was {'BLAMED' if is_blamed else 'not blamed'}.")
    return int(is_blamed or any(caught[title] < tried[title] for title in titles[1:3]))


if __name__ == "__main__":
    sys.exit(main())
