"""How start-up, loading and the cases of `bench.growth` grow with the formula.

python -m bench.scale                        # everything
python -m bench.scale growth                 # every growth case
python -m bench.scale loading minimal-core   # by name
"""

import argparse
import sys
import tempfile
from pathlib import Path
from random import Random

from proofsat_fuzz._generators.builder import random_clause

from .growth import CASES, growth
from .measure import Usage, run
from .peers import find


def write_local_formula(path: Path, clauses: int) -> None:
    """Random 3-SAT in which each clause stays within a thousand neighbouring variables."""
    rng, variables = Random(0), clauses // 4
    block = [random_clause(rng, range(1, 1001), 3) for _ in range(4000)]
    with path.open("w", encoding="ascii") as file:
        file.write(f"p cnf {variables} {clauses}\n")
        for base in range(0, variables, 1000):
            shifted = ([lit + base if lit > 0 else lit - base for lit in c] for c in block)
            file.writelines(f"{a} {b} {c} 0\n" for a, b, c in shifted)


def best_of(repeats: int, command: list[str | Path]) -> Usage:
    return min((run(command, 600).usage for _ in range(repeats)), key=lambda usage: usage.wall)


def loading() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "formula.cnf")
        path.write_text("p cnf 1 1\n1 0\n", encoding="ascii")
        ours = best_of(20, [find("proofsat"), "solve", path]).wall
        bare = best_of(20, [sys.executable, "-c", "pass"]).wall
        print(f"start-up: {1000 * ours:.0f} ms, {ours / bare:.1f} times python -c pass")
        usages = []
        for clauses in (10**6, 10**7):
            write_local_formula(path, clauses)
            flags = ["--conflicts", "0", "--no-lucky"]
            usages.append(best_of(2, [find("proofsat"), "solve", path, *flags]))
            print(f"{clauses:,} clauses: {usages[-1].wall:.2f} s, {usages[-1].memory / 1e6:.0f} MB")
    small, large = usages
    print(f"growth: time {large.wall / small.wall:.1f}, memory {large.memory / small.memory:.1f}")


def main() -> None:
    known = ["loading", "growth", *CASES]
    parser = argparse.ArgumentParser(prog="python -m bench.scale")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    names = parser.parse_args().names or ["loading", "growth"]
    if unknown := [name for name in names if name not in known]:
        parser.error(f"{unknown[0]} is not one of {', '.join(known)}")
    if "loading" in names:
        loading()
    for name in CASES:
        if name in names or "growth" in names:
            print(growth(name), flush=True)


if __name__ == "__main__":
    main()
