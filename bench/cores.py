"""Minimal cores, side by side with picomus and PySAT's musx.

    python -m bench.cores FILE...

PySAT's CaDiCaL confirms that each core of ours is unsatisfiable and minimal. GCNF files are only
confirmed, as the peers do not read them.
"""

import argparse
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from proofsat._arguments.limits import Limits
from proofsat._cores.api import groups_named
from proofsat._cores.constraints import load_constraints
from proofsat._writing.output import write_formula
from proofsat_checker._interface import Constraints, from_packed

from .measure import run
from .peers import find
from .report import table_head, table_row

NAMES = ("proofsat", "picomus", "musx")


def extract(name: str, path: Path, timeout: float) -> tuple[float, list[int] | None]:
    """The seconds taken, and the core's numbers if it was found in time."""
    command: list[str | Path] = [sys.executable, "-m", "pysat.examples.musx", "-v"]
    if name != "musx":
        command = [find(name), "core"] if name == "proofsat" else [find(name)]
    result = run([*command, path], timeout)
    rows = [line.split()[1:] for line in result.output.splitlines() if line.startswith("v ")]
    if result.timed_out or not rows:
        return timeout, None
    return result.usage.wall, [int(word) for row in rows for word in row][:-1]


def is_minimal_core(constraints: Constraints, groups: list[int]) -> bool:
    selectors = [constraints.formula(groups).max_var + place for place in range(1, len(groups) + 1)]
    with import_module("pysat.solvers").Solver(name="cadical195") as solver:
        solver.append_formula(list(constraints.formula([])))
        for selector, group in zip(selectors, groups, strict=True):
            solver.append_formula(
                [[*c, -selector] for c in from_packed(constraints.clauses[group])]
            )
        return not solver.solve(selectors) and all(
            solver.solve(selectors[:place] + selectors[place + 1 :]) for place in range(len(groups))
        )


def measure(path: Path, timeout: float, totals: dict[str, float]) -> list[str]:
    """A row of the table."""
    constraints = load_constraints(path, (), False, Limits())
    if constraints.document is not None and constraints.document.groups is not None:
        results = {"proofsat": extract("proofsat", path, timeout)}
        groups = groups_named(constraints, results["proofsat"][1] or [])
    else:
        with tempfile.TemporaryDirectory() as folder:
            clean = Path(folder, "formula.cnf")
            write_formula(constraints.formula(constraints.everything), clean)
            results = {name: extract(name, clean, timeout) for name in NAMES}
        groups = results["proofsat"][1] or []
        for name, (seconds, _) in results.items():
            totals[name] += seconds
    cells = [
        f"{s:.2f} ({len(core)})" if core is not None else "none" for s, core in results.values()
    ]
    confirmed = "yes" if is_minimal_core(constraints, groups) else "NO"
    return [path.name.partition(".")[0], *cells, *[""] * (len(NAMES) - len(cells)), confirmed]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.cores", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="unsatisfiable CNF or GCNF")
    parser.add_argument("--timeout", type=float, default=60.0, help="and what a time-out counts as")
    arguments = parser.parse_args()
    widths, totals, confirmed = [24, 13, 13, 13, 9], dict.fromkeys(NAMES, 0.0), True
    print(table_head(["seconds (members)", *NAMES, "confirmed"], widths))
    for path in arguments.files:
        row = measure(path, arguments.timeout, totals)
        confirmed &= row[-1] == "yes"
        print(table_row(row, widths), flush=True)
    print(table_row(["total of the CNF files", *(f"{s:.2f}" for s in totals.values()), ""], widths))
    if peer := min(totals["picomus"], totals["musx"]):
        print(f"proofsat against the faster peer: {totals['proofsat'] / peer:.3f}")
    return int(not confirmed)


if __name__ == "__main__":
    sys.exit(main())
