"""Reads a circuit in AIGER format, ASCII or binary, with its safety properties.

A signal is twice a node's number, plus one if it is inverted. Signal 0 is false and 1 is true.
"""

import io
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Circuit:
    inputs: list[int]
    latches: list[tuple[int, int, int]]  # signal, next value, first value (itself if any will do)
    bad: list[int]  # none of these may ever be true
    constraints: list[int]  # all of these are true at every step
    gates: dict[int, tuple[int, int]]  # the two inputs of each AND gate


def read_aiger(path: str | Path) -> Circuit:
    file = io.BytesIO(Path(path).read_bytes())
    kind, *header = file.readline().split() or [b""]
    if kind not in (b"aag", b"aig"):
        raise ValueError(f"{path} is not an AIGER file")
    binary = kind == b"aig"
    _, inputs, latches, outputs, gates, bad, constraints, *liveness = [*map(int, header), 0, 0]
    if any(liveness):
        raise ValueError(f"{path} has liveness properties, which are not supported")

    def lines(count: int) -> list[list[int]]:
        return [[int(word) for word in file.readline().split()] for _ in range(count)]

    def signals(count: int) -> list[int]:
        return [line[0] for line in lines(count)]

    input_signals = list(range(2, 2 * inputs + 2, 2)) if binary else signals(inputs)
    latch_lines = lines(latches)
    if binary:
        latch_lines = [[2 * node, *line] for node, line in enumerate(latch_lines, inputs + 1)]
    output_signals, bad_signals = signals(outputs), signals(bad)
    constraint_signals = signals(constraints)
    return Circuit(
        inputs=input_signals,
        latches=[(line[0], line[1], line[2] if len(line) > 2 else 0) for line in latch_lines],
        bad=bad_signals or output_signals,
        constraints=constraint_signals,
        gates=_binary_gates(file, inputs + latches + 1, gates)
        if binary
        else {out: (left, right) for out, left, right in lines(gates)},
    )


def _binary_gates(file: io.BytesIO, first: int, count: int) -> dict[int, tuple[int, int]]:
    """Each input is stored as its distance below the signal before it, in groups of seven bits."""

    def distance() -> int:
        value = shift = 0
        while (byte := file.read(1)[0]) & 128:
            value |= (byte & 127) << shift
            shift += 7
        return value | byte << shift

    gates = {}
    for out in range(2 * first, 2 * (first + count), 2):
        left = out - distance()
        gates[out] = left, left - distance()
    return gates
