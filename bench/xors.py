"""Formulas of XOR equations, alone and among other clauses.

python -m bench.xors FOLDER [--seed N]

The variables and clauses come in the order that an encoder gives; bench.shuffle changes it.
"""

import argparse
from collections.abc import Iterator
from itertools import count, pairwise, product
from pathlib import Path
from random import Random

from proofsat import Formula
from proofsat._writing.output import write_formula
from proofsat_fuzz._generators.builder import Circuit, Clauses, random_clause, signed

from .generate import multiply


class Planted:
    """Clauses that a hidden assignment of the first variables extends to, unless told otherwise."""

    def __init__(self, rng: Random, variables: int) -> None:
        self.rng, self.variables = rng, range(1, variables + 1)
        self.true = {signed(rng, var) for var in self.variables}
        self.fresh = count(variables + 1)
        self.clauses: Clauses = []

    def odd(self, lits: list[int]) -> None:
        for signs in product((1, -1), repeat=len(lits)):
            if signs.count(-1) % 2 == 0:
                self.clauses.append([sign * lit for sign, lit in zip(signs, lits, strict=True)])

    def cut(self, lits: list[int], inputs: int = 2, is_tree: bool = False) -> None:
        """An odd number is true, by gates of so many inputs."""
        while len(lits) > 1:
            gate = signed(self.rng, next(self.fresh))
            self.odd([*lits[:inputs], -gate])
            lits = [*lits[inputs:], gate] if is_tree else [gate, *lits[inputs:]]
        self.clauses.append(lits)

    def nand(self, a: int, b: int) -> int:
        gate = next(self.fresh)
        self.clauses += [[gate, a], [gate, b], [-gate, -a, -b]]
        return gate

    def spelt_out(self, number: int, length: int, flips: float = 0) -> "Planted":
        """Equations by gates that are no XORs. Each fails with the chance `flips`."""
        for _ in range(number):
            total, *rest = self.equation(length, self.rng.random() >= flips)
            for lit in rest:
                total = self.nand(self.nand(total, -lit), self.nand(-total, lit))
            self.clauses.append([total])
        return self

    def equation(self, length: int, holds: bool = True) -> list[int]:
        first, *rest = lits = [signed(self.rng, v) for v in self.rng.sample(self.variables, length)]
        return lits if len(self.true.intersection(lits)) % 2 == holds else [-first, *rest]

    def equations(
        self, number: int, length: int, inputs: int = 2, is_tree: bool = False
    ) -> "Planted":
        for _ in range(number):
            self.cut(self.equation(length), inputs, is_tree)
        return self

    def hashes(self, number: int) -> "Planted":
        """Of random parity, each on half of the variables, as in approximate model counting."""
        for _ in range(number):
            self.cut(self.equation(len(self.variables) // 2, self.rng.random() < 0.5))
        return self

    def others(self, number: int, length: int = 3) -> "Planted":
        wanted = len(self.clauses) + number
        while len(self.clauses) < wanted:
            if self.true.intersection(clause := random_clause(self.rng, self.variables, length)):
                self.clauses.append(clause)
        return self

    def product_ends_in(self, bits: int) -> "Planted":
        """A multiplier on the two halves of the variables, with its highest outputs given."""
        zero, half = next(self.fresh), len(self.variables) // 2
        circuit, inputs = Circuit(zero), list(self.variables)
        outputs = multiply(circuit, inputs[:half], inputs[half:], zero)
        self.clauses += [
            *circuit.clauses,
            [-zero],
            *([signed(self.rng, x)] for x in outputs[-bits:]),
        ]
        self.fresh = count(circuit.fresh())
        return self

    def noisy(self, number: int, errors: int) -> "Planted":
        """Learning parity with noise: up to so many of the equations fail."""
        wrong, counted = self.rng.sample(range(number), errors), list[int]()
        for i in range(number):
            error, counts = next(self.fresh), [next(self.fresh) for _ in range(errors + 1)]
            self.cut([*self.equation(len(self.variables) // 2, i not in wrong), error])
            self.clauses += [[-error, counts[0]], [-counts[-1]]]
            for before, (same, more) in zip(counted, pairwise(counts), strict=False):
                self.clauses += [[-before, same], [-before, -error, more]]
            counted = counts
        return self


def formulas(rng: Random) -> Iterator[tuple[str, Planted]]:
    yield "system-100-98x30", Planted(rng, 100).equations(98, 30)
    yield "system-300-300x150", Planted(rng, 300).equations(300, 150)
    yield "system-300-280x150-trees", Planted(rng, 300).equations(280, 150, is_tree=True)
    yield "system-300-400x5", Planted(rng, 300).equations(400, 5, inputs=5)
    for inputs in (3, 5):
        yield f"system-300-290x150-cut-{inputs + 1}", Planted(rng, 300).equations(290, 150, inputs)
    yield "system-300-270x100-units", Planted(rng, 300).equations(270, 100).others(20, 1)
    yield "system-300-280x100-clauses", Planted(rng, 300).equations(280, 100).others(50)
    yield "system-100-98x30-nand", Planted(rng, 100).spelt_out(98, 30)
    yield "hashed-100-300-30", Planted(rng, 100).others(300).hashes(30)
    yield "hashed-150-450-25", Planted(rng, 150).others(450).hashes(25)
    yield "hashed-200-200-130", Planted(rng, 200).others(200).hashes(130)
    yield "hashed-multiplier-64-45", Planted(rng, 64).product_ends_in(8).hashes(45)
    yield "overhashed-60-150-42", Planted(rng, 60).others(150).hashes(42)
    yield "overhashed-100-150-85", Planted(rng, 100).others(150).hashes(85)
    yield "noisy-32-64-5", Planted(rng, 32).noisy(64, 5)
    yield "noisy-50-100-5", Planted(rng, 50).noisy(100, 5)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench.xors", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    for name, planted in formulas(Random(given.seed)):
        write_formula(Formula(planted.clauses), given.folder / f"{name}.cnf")


if __name__ == "__main__":
    main()
