"""The engine double, and the one seam at which it takes the place of every searcher.

It asks the real searcher only what that can answer, so a crash is never the double's doing.
"""

import threading
from array import array
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from random import Random
from typing import TypeVar, cast

from proofsat._engine import Engine
from proofsat._parallel import worker
from proofsat._solving.driver import Driver
from proofsat_checker._interface import packed, unpacked

from ..._faults import FaultError
from ..._generators.builder import Clauses
from .lies import HALF_TRUTHS, LIES, Cited, Lie, Memory, Step, forged, stale

_Said = TypeVar("_Said")
_SAT, _UNSAT, _STOPPED = 10, 20, 1
_MOST_QUERIES = 5000  # in one case; more is an endless loop
_construct: Callable[..., None] = Driver.__init__
_seam = threading.Lock()  # a cluster's worker may run cases on several threads


class Plot:
    """Which lies the engines of one case tell, how often and from when; and what came of it."""

    def __init__(self, rng: Random) -> None:
        self.rng = rng
        topics = rng.sample(list(LIES), rng.choice((1, 2, 3, 5, len(LIES))))
        self._lies = {topic: rng.choice(LIES[topic]) for topic in topics}
        self._rate = rng.choice((1, 1, 0.5, 0.2, 0.05))
        self._onset = rng.choice((0, 0, 0, 0, 1, 2, rng.randrange(12)))  # in queries
        if rng.random() < 0.25:
            self.tell_half_truths()
        self._queries = 0
        self.among_workers = False  # else the lies are told straight to the driver
        self.told: set[str] = set()  # the topics
        self.stopped = False  # an engine has said so of a search
        self.lemmas: Clauses = []  # all that were handed over
        self.counters: Counter[str] = Counter()  # the most that an engine has counted

    def tell_half_truths(self) -> None:
        self._lies = {topic: self.rng.choice(lies) for topic, lies in HALF_TRUTHS.items()}
        self._rate, self._onset = self.rng.choice((1, 1, 0.5)), 0

    def keep_honest(self) -> None:
        self._lies = {}

    def dwell_on(self, *topics: str) -> None:
        """Lie only about one or two of these, which few entry points ask about."""
        chosen = self.rng.choices(topics, k=self.rng.randint(1, 2))
        self._lies = {topic: self.rng.choice(LIES[topic]) for topic in chosen}

    def begin_query(self) -> None:
        self._queries += 1
        if self._queries > _MOST_QUERIES:
            raise FaultError("hang", "the engine is asked without end")

    def lie_about(self, topic: str) -> object:
        is_due = topic in self._lies and self._queries >= self._onset
        return self._lies[topic] if is_due and self.rng.random() < self._rate else None


class Liar:
    """Has the calls of `Engine`. Those that give no answer go straight to the real one."""

    def __init__(self, real: Engine, plot: Plot) -> None:
        self._real = real
        self._plot = plot
        self._memory = Memory(plot.rng)
        self._history: dict[str, list[object]] = {}
        self._misled = False  # the real engine has other clauses than the caller thinks
        self._outcome = self._said = _STOPPED  # the real one, and what was said of it
        self._model: list[int] = []
        self._refutation = Cited(0, [])  # with the failed assumptions
        self._steps: list[Step] = []  # yet to be handed over

    def __getattr__(self, name: str) -> object:
        return getattr(self._real, name)

    def add_clauses(self, literals: bytes) -> int:
        memory, clauses = self._memory, _clauses_in(literals)
        self._note_variables(literals)
        taken = self._say("inputs", clauses)
        self._misled |= taken != clauses
        first_id = self._real.add_clauses(packed(lit for c in taken for lit in (*c, 0)))
        memory.inputs += clauses
        memory.clauses += [Cited(*entry) for entry in enumerate(clauses, first_id)]
        return self._say("first_id", first_id)

    def solve(self, assumptions: bytes, conflicts: int | None, callback: Callable[[], bool]) -> int:
        outcome = self._answer(self._real.solve(self._ask(assumptions), conflicts, callback))
        self._plot.stopped |= outcome == _STOPPED
        self._plot.counters |= Counter(self._real.counters())
        return outcome

    def propagate(self, assumptions: bytes, callback: Callable[[], bool]) -> int:
        return self._answer(self._real.propagate(self._ask(assumptions), callback))

    def split(
        self, assumptions: bytes, callback: Callable[[], bool], by_shape: bool
    ) -> tuple[int, int]:
        """It is honest, as a worker that never gets anywhere may rightly be waited for."""
        outcome, var = self._real.split(assumptions, callback, by_shape)
        self._take_evidence(outcome)
        self._said = outcome
        return outcome, var

    def release(self, literals: bytes, callback: Callable[[], bool]) -> int:
        outcome = _STOPPED if self._misled else self._real.release(literals, callback)
        return self._say("outcome", outcome)

    def take_steps(self) -> bytes:
        steps, self._steps = self._steps + self._real_steps(), []
        steps = self._say("steps", steps)
        self._plot.lemmas += [step.lits for step in steps if step.id > 0]
        words = array("q")
        for clause_id, lits, hints in steps:
            words.extend((clause_id, len(lits), len(hints), *lits, *hints))
        return words.tobytes()

    def model(self) -> bytes:
        return packed(self._say("model", self._model))

    def refutation(self) -> tuple[int, bytes]:
        clause_id, failed = self._refutation if self._said == _UNSAT else Cited(0, [])
        return self._say("final_id", clause_id), packed(self._say("failed", failed))

    def facts(self, start: int) -> bytes:
        facts = unpacked(self._real.facts(0)).tolist()
        return packed(self._say("facts", facts[start:]))

    def trail(self) -> bytes:
        return packed(self._say("trail", unpacked(self._real.trail()).tolist()))

    def reason(self, lit: int) -> tuple[int, bytes]:
        if lit in unpacked(self._real.facts(0) + self._real.trail()):
            return self._cite("reason", _cited(self._real.reason(lit)))
        holding = [clause for clause in self._memory.clauses if lit in clause.lits]
        return self._cite("reason", self._plot.rng.choice(holding or [Cited(0, [lit])]))

    def false_clause(self) -> tuple[int, bytes]:
        if self._outcome == _UNSAT:
            return self._cite("false_clause", _cited(self._real.false_clause()))
        return self._cite("false_clause", self._memory.clause())

    def _say(self, topic: str, truth: _Said) -> _Said:
        history = cast(list[_Said], self._history.setdefault(topic, []))
        history.append(truth)
        lie = cast("Lie[_Said] | None", self._plot.lie_about(topic))
        if lie is None:
            return truth
        said = self._plot.rng.choice(history[-4:]) if lie is stale else lie(self._memory, truth)
        if said != truth:
            self._plot.told.add(topic)
        return said

    def _cite(self, topic: str, truth: Cited) -> tuple[int, bytes]:
        clause_id, lits = self._say(topic, truth)
        return clause_id, packed(lits)

    def _ask(self, assumptions: bytes) -> bytes:
        self._plot.begin_query()
        self._note_variables(assumptions)
        self._memory.assumed = unpacked(assumptions).tolist()
        return packed(self._say("assumptions", self._memory.assumed))

    def _take_evidence(self, outcome: int) -> None:
        self._outcome = outcome
        if outcome == _SAT:
            self._model = unpacked(self._real.model()).tolist()
        elif outcome == _UNSAT:
            self._refutation = _cited(self._real.refutation())

    def _answer(self, outcome: int) -> int:
        self._take_evidence(outcome)
        said = self._said = self._say("outcome", outcome)
        if said != outcome and self._plot.rng.random() < 0.7:  # else the last evidence must do
            self._make_up_evidence(said)
        return said

    def _make_up_evidence(self, outcome: int) -> None:
        memory, rng = self._memory, self._plot.rng
        if outcome == _SAT:
            values = {var: rng.choice((var, -var)) for var in range(1, memory.max_var + 1)}
            self._model = list((values | {abs(lit): lit for lit in memory.assumed}).values())
        elif outcome == _UNSAT:
            self._steps += self._real_steps()
            failed = [lit for lit in memory.assumed if rng.random() < 0.7]
            self._steps.append(lemma := forged(memory, [-lit for lit in failed]))
            self._refutation = Cited(lemma.id, failed)

    def _real_steps(self) -> list[Step]:
        steps = list(_steps_in(self._real.take_steps()))
        self._memory.clauses += [Cited(step.id, step.lits) for step in steps if step.id > 0]
        return steps

    def _note_variables(self, literals: bytes) -> None:
        self._memory.max_var = max([self._memory.max_var, *map(abs, unpacked(literals))])


@contextmanager
def lying(plot: Plot) -> Iterator[None]:
    """Meanwhile, every searcher of this process lies; or else the engine of every worker."""

    def with_liar(
        self: Driver, judge: object, real: Engine, *rest: object, **named: object
    ) -> None:
        _construct(self, judge, real if plot.among_workers else Liar(real, plot), *rest, **named)

    def engine_of_worker(options: Mapping[str, int], log_proof: bool) -> Engine | Liar:
        real = Engine(options, log_proof)
        return Liar(real, plot) if plot.among_workers else real

    with (
        _seam,
        swapped(Driver, "__init__", with_liar),
        swapped(worker, "Engine", engine_of_worker),
    ):
        yield


@contextmanager
def swapped(owner: object, name: str, double: object) -> Iterator[None]:
    original = getattr(owner, name)
    setattr(owner, name, double)
    try:
        yield
    finally:
        setattr(owner, name, original)


def _cited(answer: tuple[int, bytes]) -> Cited:
    return Cited(answer[0], unpacked(answer[1]).tolist())


def _clauses_in(literals: bytes) -> Clauses:
    clauses: Clauses = [[]]
    for lit in unpacked(literals):
        if lit:
            clauses[-1].append(lit)
        else:
            clauses.append([])
    return clauses[:-1]


def _steps_in(data: bytes) -> Iterator[Step]:
    words, start = array("q", data).tolist(), 0
    while start < len(words):
        middle = start + 3 + words[start + 1]
        end = middle + words[start + 2]
        yield Step(words[start], words[start + 3 : middle], words[middle:end])
        start = end
