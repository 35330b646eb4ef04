"""Cheapest relaxations, side by side with PySAT's RC2, as whole processes.

    python -m bench.relax FILE...

RC2 runs at its defaults, and at its settings for the MaxSAT Evaluation. All costs must agree.
"""

import argparse
import sys
from pathlib import Path

from .measure import run
from .peers import find
from .report import charged, mean_ratio, table_head, table_row

_RC2 = [sys.executable, "-m", "pysat.examples.rc2", "-vv", "--vnew"]
PEERS = {"rc2": _RC2, "rc2 -c b": [*_RC2, "-c", "b"]}


def optimize(name: str, path: Path, timeout: float, cpu: bool) -> tuple[float, int | None]:
    """The seconds that the run counts for, and the optimum if it was found in time."""
    command: list[str | Path] = [*PEERS[name]] if name in PEERS else [find(name), "relax"]
    result = run([*command, path], timeout)
    lines = result.output.splitlines()
    costs = [int(line[2:]) for line in lines if line.startswith("o ")]
    solved = "s OPTIMUM FOUND" in lines and not result.timed_out
    seconds = result.usage.cpu if cpu else result.usage.wall
    return charged(seconds, solved, timeout), costs[-1] if solved else None


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench.relax", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="WCNF whose hard clauses can hold")
    parser.add_argument("--timeout", type=float, default=60.0, help="a time-out counts as twice it")
    parser.add_argument("--cpu", action="store_true", help="count CPU time, on a busy machine")
    arguments = parser.parse_args()
    times: dict[str, list[float]] = {name: [] for name in ("proofsat", *PEERS)}
    widths, agreed = [32, 9, 9, 9, 10], True
    print(table_head(["seconds", *times, "cost"], widths))
    for path in arguments.files:
        cells, costs = [], set()
        for name, seconds_so_far in times.items():
            seconds, cost = optimize(name, path, arguments.timeout, arguments.cpu)
            seconds_so_far.append(seconds)
            cells.append("none" if cost is None else f"{seconds:.2f}")
            costs |= {cost} - {None}
        agreed &= len(costs) < 2
        shown = " or ".join(map(str, costs))
        print(table_row([path.name[: widths[0]], *cells, shown], widths), flush=True)
    for name in PEERS:
        print(f"proofsat against {name}: {mean_ratio(times['proofsat'], times[name]):.2f}")
    return int(not agreed)


if __name__ == "__main__":
    sys.exit(main())
