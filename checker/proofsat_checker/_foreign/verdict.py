"""The result of a check."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

FORMATS: tuple[str, ...] = ("drat", "drat-binary", "lrat", "lrat-binary", "lidrup", "model")
FORMATS += ("frat", "frat-binary", "lidrup-binary", "dsr", "dsr-binary", "lsr", "lsr-binary")


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """Whether a proof or a model holds and, if not, where and why. It is true if verified."""

    verified: bool
    proof_format: str  # "model" shows the formula satisfiable, a refutation unsatisfiable

    # Of "lidrup": "SAT", "UNSAT" or "UNKNOWN" for each query, under its assumptions.
    answers: tuple[str, ...] = ()

    # Of "evidence", a core's folder: how many members were shown to be needed. All, or none.
    needed_members: int = 0

    # Of an explanation's folder, if verified: the rules that clash, and their totals.
    # Of an optimum's: the problem and the result.
    explanation: str | None = field(default=None, repr=False)

    # Of an optimum's folder, if verified: the objective in its solution, and the best possible.
    value: int | None = field(default=None, repr=False)
    bound: int | None = field(default=None, repr=False)
    optimal: bool | None = field(default=None, repr=False)

    # Of a refusal, as far as they apply.
    reason: str | None = None
    step: int | None = None  # from 1, counting additions, deletions and the lines of queries
    line: int | None = None  # from 1, in a text proof
    offset: int | None = None  # in bytes from 0, in a binary proof
    lemma: tuple[int, ...] | None = None

    lemmas: int = 0  # how many were checked and hold
    rat_lemmas: int = 0  # with those that need a witness
    ignored_deletions: int = 0  # of units and reasons
    unmatched_deletions: int = 0  # of clauses that were not there
    confirmed_by: tuple[str, ...] = ()  # "kernel", "drat-trim"

    # The 1-based numbers of the input clauses that a trimmed proof uses.
    core: tuple[int, ...] | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        return self.verified


def refused_at(
    verdict: Verdict, reason: str, step: int, place: int, lemma: tuple[int, ...] | None = None
) -> Verdict:
    """`verdict` as a refusal at a place, which is a byte or a line according to the format."""
    binary = verdict.proof_format.endswith("-binary")
    return replace(
        verdict,
        verified=False,
        reason=reason,
        step=step,
        line=None if binary else place,
        offset=place if binary else None,
        lemma=lemma,
    )


def incomplete(steps: int, *, all_hold: bool) -> str:
    """Why a proof with no fault is still no refutation."""
    if steps == 0:
        return "the proof is empty, so it never reaches a conflict"
    if all_hold:
        return f"every step holds, but the proof never reaches a conflict (it ends at step {steps})"
    return f"the proof never reaches a conflict (it ends at step {steps}), so no lemma was checked"
