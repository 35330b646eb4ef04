"""Copies of formulas with their variables renumbered, and their clauses and literals reordered.

A solver that was tuned on the originals has no luck left on these.
"""

import argparse
from pathlib import Path
from random import Random

import proofsat
from proofsat._writing.output import write_formula

from .solve import FORMULA_SUFFIXES


def shuffled(clauses: list[list[int]], rng: Random) -> list[list[int]]:
    """Signs are kept, as solvers rightly rely on an encoding's habits there."""
    variables = sorted({abs(lit) for clause in clauses for lit in clause})
    images = dict(zip(variables, rng.sample(variables, len(variables)), strict=True))
    images |= {-variable: -image for variable, image in images.items()}
    renamed = [[images[lit] for lit in rng.sample(clause, len(clause))] for clause in clauses]
    return rng.sample(renamed, len(renamed))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.shuffle", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("copies", type=Path, help="the folder to write to")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    given.copies.mkdir(parents=True, exist_ok=True)
    for path in sorted(given.folder.iterdir()):
        if path.name.endswith(FORMULA_SUFFIXES):
            clauses = shuffled([list(clause) for clause in proofsat.read(path)], Random(given.seed))
            write_formula(proofsat.Formula(clauses), given.copies / f"{given.seed}-{path.name}")


if __name__ == "__main__":
    main()
