"""Finds the clauses that a DRAT proof uses. It only proposes: the hinted checker decides."""

from collections.abc import Callable, Iterable, Sequence

from ..._formula import Formula
from ..._inference.require import require
from ..batches import Batches
from . import DratChecker, Elaborator
from .check import run_forward

_PIECE = 1 << 20


def used_clauses(
    formula: Formula, binary_proof: bytes, poll: Callable[[], None]
) -> tuple[Sequence[int], Iterable[bytes]]:
    """Their numbers, and hinted steps that refute them.

    The backward pass prefers clauses that it has used already, which keeps them few.
    """
    checker = DratChecker(
        check_all=False,
        allow_rat=True,
        allow_sr=False,
        honour_deletions=False,
        keep_steps=False,
        keep_hints=True,
    )
    chunks = (binary_proof[i : i + _PIECE] for i in range(0, len(binary_proof), _PIECE))
    run_forward(checker, formula, Batches(chunks, "drat-binary"), poll, lambda steps: None)
    while checker.has_conflict and checker.retreat():
        poll()
    require(checker.has_conflict and not checker.failure(), "proof: it is no refutation")
    return checker.core(), iter(Elaborator(checker, True).take, b"")
