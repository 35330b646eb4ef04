"""The results of a formula's queries, one after the other."""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

from .._formula import Formula
from .judge import Judge, Offers, SecondChecker
from .result import UNKNOWN, Result
from .stats import Stats


class Prover(Protocol):
    def search(self, assumptions: bytes) -> object: ...
    def take_stats(self) -> Stats: ...


def answer_queries(
    formula: Formula,
    queries: Sequence[tuple[int, bytes]],
    connect: Callable[[Offers], Prover],
    *,
    certify: bool,
    allow_rat: bool,
    allow_sr: bool = False,
    second: SecondChecker | None = None,
) -> Iterator[Result]:
    """A query is how many bytes of the clauses it is about, ever more, and its assumptions."""
    start = queries[0][0] if queries else 0
    judge = Judge(formula._literals[:start], certify, allow_rat, second, allow_sr)
    prover = connect(judge.offers())
    for end, assumptions in queries:
        judge.add_clauses(formula._literals[start:end])
        start = end
        answer = judge.ask(assumptions, prover.search)
        yield Result(answer, certify, prover.take_stats(), formula.declared_vars)


def unanswered() -> Result:
    return Result(UNKNOWN, False, Stats(), 0)
