"""A bounded model checker: can a circuit reach a bad state within so many steps?

    python -m examples.bmc examples/counter.aag 20

The circuit is unrolled one step at a time into one solver, which keeps what it has learnt. Each
"not at this step" is a certified answer.
"""

import sys
from collections.abc import Iterator
from typing import NamedTuple

from proofsat import Solver

from .aiger import Circuit, read_aiger

TRUE = 1  # the variable that stands for the constant


class Step(NamedTuple):
    clauses: list[list[int]]
    bad: int  # the literal that says a property fails at this step
    inputs: list[int]


class Unrolling:
    """Turns gates into clauses, with constants folded and equal gates shared."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.variables = TRUE
        self.clauses = [[TRUE]]
        self.shared: dict[tuple[int, int], int] = {}
        self.order = cone_of_influence(circuit)

    def steps(self) -> Iterator[Step]:
        latches = [latch for latch in self.circuit.latches if latch[0] in self.order]
        state = {
            signal: self.fresh() if first == signal else TRUE if first else -TRUE
            for signal, _, first in latches
        }
        while True:
            inputs = {signal: self.fresh() for signal in self.circuit.inputs}
            lits = self.evaluate({0: -TRUE} | state | inputs)
            self.clauses += [[lits[signal]] for signal in self.circuit.constraints]
            safe = TRUE
            for signal in self.circuit.bad:
                safe = self.both(safe, -lits[signal])
            clauses, self.clauses = self.clauses, []
            yield Step(clauses, -safe, list(inputs.values()))
            state = {signal: lits[following] for signal, following, _ in latches}

    def evaluate(self, given: dict[int, int]) -> dict[int, int]:
        """The literal of every signal, from those of the inputs and latches."""
        lits = given | {signal + 1: -lit for signal, lit in given.items()}
        for signal in self.order:
            if signal in self.circuit.gates:
                left, right = self.circuit.gates[signal]
                lits[signal] = self.both(lits[left], lits[right])
                lits[signal + 1] = -lits[signal]
        return lits

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def both(self, a: int, b: int) -> int:
        if -TRUE in (a, b) or a == -b:
            return -TRUE
        if TRUE in (a, b) or a == b:
            return b if a == TRUE else a
        key = min(a, b), max(a, b)
        if key not in self.shared:
            out = self.shared[key] = self.fresh()
            self.clauses += [[-out, a], [-out, b], [out, -a, -b]]
        return self.shared[key]


def cone_of_influence(circuit: Circuit) -> dict[int, None]:
    """The signals that the properties depend on, each gate after its inputs."""
    following = {signal: value for signal, value, _ in circuit.latches}
    order: dict[int, None] = {}
    roots = circuit.bad + circuit.constraints
    while roots:
        path = [roots.pop() & ~1]
        while path:
            signal = path[-1]
            missing = [s & ~1 for s in circuit.gates.get(signal, ()) if s & ~1 not in order]
            if missing:
                path.append(missing[0])
            elif path.pop() not in order:
                order[signal] = None
                roots += [following[signal]] if signal in following else []
    return order


def find_counterexample(circuit: Circuit, depth: int) -> list[list[bool]] | None:
    """The inputs at each step of a shortest way to a bad state, if `depth` steps allow one."""
    solver = Solver()
    inputs = []
    for _, step in zip(range(depth + 1), Unrolling(circuit).steps(), strict=False):
        solver.add_clauses(step.clauses)
        inputs.append(step.inputs)
        if solver.solve([step.bad]):
            return [[solver.value(lit) for lit in lits] for lits in inputs]
        solver.add_clause([-step.bad])
    return None


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit("usage: python -m examples.bmc CIRCUIT DEPTH")
    trace = find_counterexample(read_aiger(sys.argv[1]), int(sys.argv[2]))
    if trace is None:
        print(f"certified: no bad state within {sys.argv[2]} steps")
    else:
        print(f"a bad state is reached after {len(trace) - 1} steps, with these inputs:")
        print("\n".join("".join(str(int(value)) for value in step) for step in trace))


if __name__ == "__main__":
    main()
