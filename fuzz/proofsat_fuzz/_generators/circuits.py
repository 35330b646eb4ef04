"""Formulas made of gates."""

from random import Random
from typing import TypeAlias

from .builder import Circuit, Clauses, random_clause, signed

# A kind, and its operands as signed 1-based positions among the inputs and the earlier gates.
_Gate: TypeAlias = tuple[str, list[int]]
_ARITIES = {"and": 2, "and3": 3, "xor": 2, "ite": 3}


def _random_gates(rng: Random, inputs: int, count: int) -> list[_Gate]:
    kinds = rng.choices(list(_ARITIES), (5, 1, 3, 2), k=count)
    return [
        (kind, random_clause(rng, range(max(1, known - 2 * inputs), known + 1), _ARITIES[kind]))
        for known, kind in enumerate(kinds, inputs)
    ]


def _build(circuit: Circuit, inputs: int, gates: list[_Gate], rewritten: set[int]) -> list[int]:
    """The literal of each input and gate. A rewritten gate has the same value by other means."""
    wires = list(range(1, inputs + 1))
    for place, (kind, operands) in enumerate(gates):
        a, b, *rest = (wires[at - 1] if at > 0 else -wires[-at - 1] for at in operands)
        if kind == "xor" and place in rewritten:
            wires.append(circuit.either(circuit.both(a, -b), circuit.both(-a, b)))
        elif kind == "xor":
            wires.append(circuit.differ(a, b))
        elif kind == "ite" and place in rewritten:
            wires.append(circuit.either(circuit.both(a, b), circuit.both(-a, *rest)))
        elif kind == "ite":
            wires.append(circuit.choose(a, b, *rest))
        elif place in rewritten:
            wires.append(circuit.both(circuit.both(b, *rest), a))
        else:
            wires.append(circuit.both(a, b, *rest))
    return wires


def constrained_circuit(rng: Random, size: int) -> Clauses:
    inputs = max(3, size // 3)
    circuit = Circuit(inputs)
    wires = _build(circuit, inputs, _random_gates(rng, inputs, size), set())
    demands = round(inputs * rng.uniform(1, 2.5))
    return circuit.clauses + [
        random_clause(rng, wires[inputs:], rng.choice((1, 2, 2, 3))) for _ in range(demands)
    ]


def miter(rng: Random, size: int) -> Clauses:
    """Can two copies of a circuit differ? Only if one was given a bug, and not always then."""
    inputs = max(3, size // 6)
    circuit = Circuit(inputs)
    gates = _random_gates(rng, inputs, size // 2)
    first = _build(circuit, inputs, gates, set())
    if rng.random() < 0.4:
        operands = rng.choice(gates)[1]
        operands[0] = -operands[0]
    share = rng.choice((0, 0.2, 1))
    second = _build(circuit, inputs, gates, {i for i in range(len(gates)) if rng.random() < share})
    outputs = min(len(gates), inputs)
    differences = list(map(circuit.differ, first[-outputs:], second[-outputs:]))
    return [*circuit.clauses, differences]


def xor_chains(rng: Random, size: int) -> Clauses:
    """Parities of the same few variables, each summed in an order of its own."""
    inputs = min(max(2, size // 3), 14)
    circuit = Circuit(inputs)
    for _ in range(rng.randint(2, 3)):
        count = inputs if rng.random() < 0.8 else rng.randint(1, inputs)
        parity, *rest = rng.sample(range(1, inputs + 1), count)
        for var in rest:
            parity = circuit.differ(parity, var)
        circuit.clauses.append([signed(rng, parity)])
    return circuit.clauses
