"""One solve under assumptions, on which some of the formula's clauses depend."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from random import Random

from proofsat import Result

from .._case import Case
from .._generators.builder import random_clause, signed
from .._judges import Judges
from .._record import Record
from .._subjects import count_structure


def examine_assumed(case: Case, judges: Judges, solve: Callable[..., Result]) -> None:
    """The assumptions switch those clauses on, so a refutation of the formula must blame them.

    Where all clauses or none have the same switch, the formula keeps its symmetries.
    """
    judges.saw("assumptions")
    rng, record = Random(case.seed), Record(replace(judges, counts=Counter()))
    variables = sorted({abs(lit) for clause in case.clauses for lit in clause} | {1})
    switches = [signed(rng, variables[-1] + i) for i in range(1, 4)]
    share, guards = rng.choice(((0.2, switches), (0.2, switches), (1, switches[:1]), (0, switches)))
    record.add([[*c, -rng.choice(guards)] if rng.random() < share else c for c in case.clauses])
    assumed = switches + random_clause(rng, variables, rng.choice((0, 0, 1, 2)))
    rng.shuffle(assumed)
    result = solve(record.clauses, assumed, timeout=judges.subject.timeout, options=case.options)
    record.judge_result(result, assumed)
    count_structure(vars(result.stats), judges.counts, "assumed_")
