"""Formulas that take minutes, so that nothing is tuned to short runs alone.

python -m bench.generate FOLDER [--circuit FILE DEPTH]...
python -m bench.generate FOLDER --random COUNT
"""

import argparse
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from random import Random

from examples.aiger import read_aiger
from examples.bmc import Unrolling
from proofsat import Formula
from proofsat._writing.output import write_formula
from proofsat_fuzz._generators.builder import Circuit, Clauses, random_clause


def multiply(circuit: Circuit, left: list[int], right: list[int], zero: int) -> list[int]:
    """The low half of the product, by shifting and adding. Bits come lowest first."""
    total = [zero] * len(left)
    for shift, bit in enumerate(right):
        carry = zero
        for place in range(shift, len(left)):
            term = circuit.both(left[place - shift], bit)
            half = circuit.differ(total[place], term)
            following = circuit.either(circuit.both(total[place], term), circuit.both(half, carry))
            total[place], carry = circuit.differ(half, carry), following
    return total


def multiplier_miter(bits: int) -> Clauses:
    """Can a * b differ from b * a?"""
    circuit = Circuit(2 * bits + 1)
    a, b = list(range(1, bits + 1)), list(range(bits + 1, 2 * bits + 1))
    zero = 2 * bits + 1
    products = multiply(circuit, a, b, zero), multiply(circuit, b, a, zero)
    differences = list(map(circuit.differ, *products))
    return [*circuit.clauses, [-zero], differences]


def random_3sat(variables: int, seed: int) -> Clauses:
    rng = Random(seed)
    return [random_clause(rng, range(1, variables + 1), 3) for _ in range(round(4.4 * variables))]


def colouring(nodes: int, colours: int, edges: int, seed: int) -> Clauses:
    rng = Random(seed)
    paints = [[node * colours + colour + 1 for colour in range(colours)] for node in range(nodes)]
    pairs = (rng.sample(paints, 2) for _ in range(edges))
    return paints + [[-x, -y] for a, b in pairs for x, y in zip(a, b, strict=True)]


def unrolling(path: Path, depth: int) -> Clauses:
    """Is a bad state reached within `depth` steps?"""
    steps = list(islice(Unrolling(read_aiger(path)).steps(), depth + 1))
    return [*(clause for step in steps for clause in step.clauses), [step.bad for step in steps]]


def formulas(circuits: list[list[str]]) -> Iterator[tuple[str, Clauses]]:
    yield "multiplier-11", multiplier_miter(11)
    yield "random-310", random_3sat(310, 1)
    yield "colouring-180", colouring(180, 4, 835, 1)
    for path, depth in circuits:
        yield f"{Path(path).stem}-{depth}", unrolling(Path(path), int(depth))


def random_family(count: int) -> Iterator[tuple[str, Clauses]]:
    return ((f"random-310-{seed}", random_3sat(310, seed)) for seed in range(1, count + 1))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.generate", description=__doc__)
    parser.add_argument("folder", type=Path)
    kinds = parser.add_mutually_exclusive_group()
    kinds.add_argument("--circuit", nargs=2, action="append", default=[], metavar=("FILE", "DEPTH"))
    kinds.add_argument("--random", type=int, metavar="COUNT", help="only so many of random 3-SAT")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    count = arguments.random
    for name, clauses in formulas(arguments.circuit) if count is None else random_family(count):
        write_formula(Formula(clauses), arguments.folder / f"{name}.cnf")


if __name__ == "__main__":
    main()
