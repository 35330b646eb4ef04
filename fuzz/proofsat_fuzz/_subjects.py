"""The solver under test, as the oracles see it, and proofsat in that role."""

import io
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple, Protocol

import proofsat
from proofsat import Result, Status

from ._case import Case
from ._faults import FaultError

STRUCTURE_COUNTS = (
    "found_by_walking",
    "refuted_by_counting",
    "refuted_by_parity",
    "refuted_by_symmetry",
    "refuted_by_gauss",
    "parity_clauses",
    "parity_phases",
    "parity_simplified",
    "symmetry_steps",
)


class Claim(NamedTuple):
    status: Status
    model: list[int] | None = None  # None if the solver shows none
    proof: bytes | None = None  # None if it is not asked for one
    sr_format: str | None = None  # of the proof, if it may have SR steps


class Subject(Protocol):
    timeout: float

    def answer(self, case: Case, counts: Counter[str]) -> Claim:
        """Raises FaultError for a crash, a hang or output that makes no sense."""


class Builtin:
    """proofsat, with its own certification on."""

    def __init__(self, timeout: float) -> None:
        self.timeout = timeout

    def answer(self, case: Case, counts: Counter[str]) -> Claim:
        proof = io.BytesIO()
        result = proofsat.solve(
            case.clauses,
            proof=proof if case.proof_format else None,
            proof_format=case.proof_format,
            timeout=self.timeout,
            options=case.options,
        )
        return claim_of(result, proof.getvalue(), case.proof_format, counts)


def claim_of(result: Result, proof: bytes, proof_format: str | None, counts: Counter[str]) -> Claim:
    """What proofsat has said. Its work is counted on the way."""
    status = decided(result.status)
    count_techniques(result.stats, counts)
    if vars(result.stats).get("symmetry_steps"):
        counts["technique:symmetry_in_" + status.name.lower()] += 1
    if proof_format is None:
        return Claim(status, result.model)
    return Claim(status, result.model, proof, proof_format if "sr" in proof_format else None)


def decided(status: Status | None) -> Status:
    """The answer of a solve whose only limit is the fuzzer's timeout."""
    if status is None or status is Status.UNKNOWN:
        raise FaultError("hang", "no answer in time")
    return status


def count_techniques(stats: proofsat.Stats, counts: Counter[str]) -> None:
    """For each kind of work that the engine counts, note that this case had some."""
    for name, count in vars(stats).items():
        if name not in ("solves", "seconds", "ticks"):
            counts["technique:" + name] += count > 0
    if stats.conflicts:
        count_structure(vars(stats), counts, "late_")


def count_structure(stats: Mapping[str, float], counts: Counter[str], prefix: str = "") -> None:
    """Note what counting, parity and symmetry reasoning found, if anything."""
    counts.update(f"technique:{prefix}{name}" for name in STRUCTURE_COUNTS if stats.get(name))
