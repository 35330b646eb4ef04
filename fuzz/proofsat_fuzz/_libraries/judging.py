"""Judging a library's replies: a model by evaluation, all else by certified answers of ours."""

from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, cast

from proofsat import Solver, Status

from .._case import Case
from .._faults import FaultError, FuzzError, Kind
from .._generators.builder import Clauses
from .._judges import Judges
from .drivers import Reply
from .subject import Library

_MOST_LEMMAS = 40  # of a sequence, in a campaign
_CORES_KEPT = 20


class Miss(NamedTuple):
    """What is wrong with a reply, in terms that a program can test for."""

    test: str  # its name in `programs`
    lits: list[int]


class SequenceFaultError(FaultError):
    place: int  # of the call
    miss: Miss


def examine(case: Case, judges: Judges) -> None:
    replies = iter(cast(Library, judges.subject).replies(case.calls, judges.thorough))
    judge = _Judge(judges)
    for place, (name, clauses, picks) in enumerate(case.calls):
        judge.clauses += clauses
        if name == "learn" and picks:
            judge.longest_lemma = picks[0]
        elif name == "solve":
            for kind, symptom, miss in judge.flaws(picks, next(replies)):
                fault = SequenceFaultError(kind, symptom, str(miss.lits) if miss.lits else "")
                fault.place, fault.miss = place, miss
                raise fault


class _Judge:
    def __init__(self, judges: Judges) -> None:
        self.clauses: Clauses = []
        self.longest_lemma = 0
        self._judges = judges
        self._solver: Solver | None = None
        self._cores = deque[set[int]](maxlen=_CORES_KEPT)  # certified
        self._given = 0  # clauses, to that solver
        self._lemmas_left = 10**9 if judges.thorough else _MOST_LEMMAS

    def flaws(self, assumed: list[int], reply: Reply) -> Iterator[tuple[Kind, str, Miss]]:
        """The first is the one to report."""
        self._judges.counts["answer:" + reply.status.name] += 1
        if reply.status is Status.SAT:
            yield from self._model_flaws(assumed, reply.lits)
        elif reply.status is Status.UNSAT:
            yield from self._core_flaws(assumed, reply.lits)
        if reply.learnt:
            yield from self._lemma_flaws(reply.learnt)

    def _model_flaws(
        self, assumed: list[int], model: list[int]
    ) -> Iterator[tuple[Kind, str, Miss]]:
        if flaw := self._judges.model_flaw(self.clauses, model, assumed):
            if self._truth(assumed) is Status.UNSAT:
                yield "wrong-answer", "said SAT of a query that is UNSAT", Miss("unsatisfiable", [])
            test = "satisfies" if flaw.is_clause else "one_way"
            yield "bad-model", flaw.symptom, Miss(test, flaw.lits)

    def _core_flaws(self, assumed: list[int], core: list[int]) -> Iterator[tuple[Kind, str, Miss]]:
        foreign = sorted(set(core).difference(assumed))
        if not foreign and self._is_refuted(set(core)):
            return
        if self._truth(assumed) is Status.SAT:
            yield "wrong-answer", "said UNSAT of a query that is SAT", Miss("satisfiable", [])
        if foreign:
            yield "bad-core", "the core holds what was not assumed", Miss("spares", foreign)
        yield "bad-core", "the failed assumptions can hold", Miss("blames_more", core)

    def _lemma_flaws(self, learnt: Clauses) -> Iterator[tuple[Kind, str, Miss]]:
        """One with a variable that no clause has is taken to define a new one of the solver's."""
        known = {abs(lit) for clause in self.clauses for lit in clause}
        for lemma in islice(reversed(learnt), self._lemmas_left):
            self._lemmas_left -= 1
            self._judges.saw("learnt-clause")
            if len(lemma) > self.longest_lemma:
                yield "bad-lemma", "a learnt clause is too long", Miss("never_learns", lemma)
            if known.issuperset(map(abs, lemma)) and self._truth([-x for x in lemma]) is Status.SAT:
                yield "bad-lemma", "a learnt clause does not follow", Miss("never_learns", lemma)

    def _is_refuted(self, core: set[int]) -> bool:
        """Clauses are only added, so a core stays one."""
        if any(map(core.issuperset, self._cores)):
            return True
        if is_refuted := self._truth(list(core)) is Status.UNSAT:
            self._cores.append(core)
        return is_refuted

    def _truth(self, assumed: list[int]) -> Status:
        self._judges.saw("proofsat")
        self._solver = self._solver or Solver()
        if self._given < len(self.clauses):
            self._solver.add_clauses(self.clauses[self._given :])
            self._given = len(self.clauses)
        status = self._solver.solve(assumed, timeout=max(self._judges.subject.timeout, 10))
        if status is Status.UNKNOWN:
            raise FuzzError("proofsat could not judge an answer in time; raise --timeout")
        return status
