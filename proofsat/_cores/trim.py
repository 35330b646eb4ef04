"""The quick core: the groups that a checked refutation uses (Zhang and Malik, 2003).

The checker's backward pass prefers clauses that it has used already, which keeps the core small.
"""

import io
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

from proofsat_checker import CheckTimeoutError, check
from proofsat_checker._interface import Formula

from .._errors import CertificationError, TimeLimitError
from .._solving.job import Job, run_job
from .._solving.status import Status
from .._writing.output import Target
from .constraints import Constraints
from .selectors import Effort


def is_satisfiable(
    formula: Formula, effort: Effort, proof: Target | None = None, proof_format: str = "drat"
) -> bool:
    effort.poll()
    job = Job(
        effort.limits, effort.options, proof=proof, proof_format=proof_format, watch=effort.watch
    )
    (result,) = run_job(formula, job, dialects=())
    if result.status is Status.UNKNOWN:
        raise TimeLimitError("the time ran out")
    return bool(result)


def trim(constraints: Constraints, groups: Sequence[int], effort: Effort) -> list[int] | None:
    """Those of the groups that a refutation needs, or None if they are satisfiable."""
    formula, proof = constraints.formula(groups), io.BytesIO()
    if is_satisfiable(formula, effort, proof, "drat-binary"):
        return None
    proof.seek(0)
    try:
        verdict = check(
            formula, proof, proof_format="drat-binary", timeout=effort.limits.remaining()
        )
    except CheckTimeoutError:
        raise TimeLimitError("the time ran out") from None
    if verdict.core is None:
        raise CertificationError(f"the checker refused the solver's proof: {verdict.reason}")
    ends = list(accumulate(constraints.sizes_of([0, *groups])))
    places = {bisect_left(ends, number) for number in verdict.core} - {0}
    return [groups[place - 1] for place in sorted(places)]
