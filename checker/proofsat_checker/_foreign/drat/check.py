"""Drives the checker of DRAT and DSR and words its refusals."""

from __future__ import annotations

from dataclasses import replace

from ..._formula.literals import shown_clause
from ..readings import with_witnesses
from ..verdict import Verdict, incomplete, refused_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Protocol

    from ..._formula import Formula
    from ..batches import Batches
    from . import DratChecker

    class Monitor(Protocol):
        def begin(self, phase: str, fraction: Callable[[], float | None]) -> None: ...
        def poll(self) -> None: ...


INPUT_PIECE = 1 << 18


def check_drat(
    checker: DratChecker,
    formula: Formula,
    batches: Batches,
    proof_format: str,
    monitor: Monitor,
    *,
    backward: bool,
    tap: Callable[[bytes], object],
) -> Verdict:
    """Run the forward pass, and the backward one if asked. `tap` sees every step that is read.

    Without `backward`, the checker must be one that checks all lemmas as it goes.
    """
    run_forward(checker, formula, batches, monitor.poll, tap)
    if checker.has_conflict and backward:
        run_backward(checker, monitor)
    is_refused = checker.failure() or not checker.has_conflict
    if checker.sr_lemmas or (is_refused and checker.met_witness):
        proof_format = with_witnesses(proof_format)
    verdict = Verdict(
        verified=False,
        proof_format=proof_format,
        lemmas=checker.lemmas,
        rat_lemmas=checker.rat_lemmas,
        ignored_deletions=checker.ignored_deletions,
        unmatched_deletions=checker.unmatched_deletions,
    )
    if failure := checker.failure():
        step, place, lemma, obstacle = failure
        why = (explain_witness if checker.witness_failed else explain)(lemma, obstacle)
        return refused_at(verdict, why, step, place, tuple(lemma))
    if checker.has_conflict:
        return replace(verdict, verified=True, core=tuple(checker.core()) if backward else None)
    if batches.fault:
        return refused_at(verdict, batches.fault, *batches.reader.fault)
    return replace(verdict, reason=incomplete(checker.steps, all_hold=checker.checks_all))


def run_forward(
    checker: DratChecker,
    formula: Formula,
    batches: Batches,
    poll: Callable[[], None],
    tap: Callable[[bytes], object],
) -> None:
    for start in range(0, len(formula._literals), INPUT_PIECE):
        checker.add_inputs(formula._literals[start : start + INPUT_PIECE])
        poll()
    for steps, origins in batches:
        tap(steps)
        checker.load(steps, origins)
        while checker.advance():
            poll()
        if checker.failure():
            break


def run_backward(checker: DratChecker, monitor: Monitor) -> None:
    total = max(checker.steps, 1)
    monitor.begin("checking backward", lambda: 1 - checker.steps / total)
    while checker.retreat():
        monitor.poll()


def explain(lemma: Sequence[int], obstacle: Sequence[int]) -> str:
    if not lemma:
        return "the empty clause does not follow: unit propagation finds no conflict"
    reason = f"lemma {shown_clause(lemma)} does not follow by unit propagation"
    if obstacle:
        reason += f", and RAT on {lemma[0]} fails for the clause {shown_clause(obstacle)}"
    return reason


def explain_witness(lemma: Sequence[int], obstacle: Sequence[int]) -> str:
    if obstacle == lemma:
        return f"{explain(lemma, ())}, and its witness lacks an image or does not satisfy it"
    return f"{explain(lemma, ())}, and its witness fails for the clause {shown_clause(obstacle)}"
