"""Calls that a type checker must refuse. Under `mypy --strict`, a needless ignore is an error."""

import proofsat


def mistakes() -> None:
    proofsat.solve([[1]], timout=1)  # type: ignore[call-arg]
    proofsat.Solver(sed=1)  # type: ignore[call-arg]
    proofsat.Solver(seed="one")  # type: ignore[arg-type]
    proofsat.solve([[1]], timeout=1, seed=1, walk=False)
