"""What the searches for solutions are given."""

from typing import NamedTuple

from proofsat_checker._interface import Row, unpacked


class Program(NamedTuple):
    """Its variables are 1 to `last_var`. All clauses and rows are hard."""

    clauses: bytes
    rows: list[Row]
    costs: dict[int, int]  # by literal: paid if it is true
    last_var: int

    def cost_of(self, model: bytes) -> int:
        return sum(map(self.costs.__getitem__, self.costs.keys() & unpacked(model)))
