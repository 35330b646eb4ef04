"""An engine for one query, and what becomes of the findings of the looks beside it.

Breaking symmetry must come before any lemma. So until that look is over the search's steps are held
back, to be dropped if it starts anew.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from proofsat_checker._interface import Status

from .._engine import Breaker, Engine, Prover, narrowed, widened
from .._searcher import STOPPED, Callback
from .climbing import Climbing
from .looks import Looks
from .query import ProofRules, Query
from .watching import TurnedParity

if TYPE_CHECKING:  # an easy formula is solved before these are needed
    from .looking import Finding
    from .symmetry import Breaking

_SAT, _UNSAT = Status.SAT.value, Status.UNSAT.value
_LARGEST_FORMULA = 4_000_000  # literals
_COUNTS = (
    "found_by_walking",
    "refuted_by_counting",
    "refuted_by_parity",
    "refuted_by_symmetry",
    "parity_clauses",
    "parity_phases",
    "parity_simplified",
    "refuted_by_gauss",
    "symmetry_steps",
    "symmetry_unused",
)


class OneShot:
    """A `Searcher`."""

    def __init__(self, options: Mapping[str, int], log_proof: bool, rules: ProofRules) -> None:
        self.query = Query(options, log_proof, rules)
        self.query.counts.update(dict.fromkeys(_COUNTS, 0))
        self.looks = Looks(self.query)
        self._climbing: Climbing | None = None
        self._is_sparing = self._is_solving = False
        self._writer: Prover | Breaker | None = None  # of steps, beside the engine
        self._model: bytes | None = None
        self._refutation: tuple[int, bytes] | None = None

    @property
    def engine(self) -> Engine:
        return self.query.engine

    @property
    def has_refuted(self) -> bool:
        """Whether structure, not the search, refuted the query."""
        return self._refutation is not None

    def only_look(self, ticks: int) -> None:
        """Do not search. Another engine has, for so many ticks, and that pays for looking."""
        self.query.counts["ticks"] += ticks
        self.query.may_search = False

    def add_clauses(self, literals: bytes) -> int:
        query = self.query
        query.clauses = literals
        self.engine.add_clauses(literals)
        if len(literals) <= 4 * _LARGEST_FORMULA:
            self.looks.start()
            self._climbing = Climbing(query) if query.options["walk"] else None
        return query.first_id

    def spare_clauses(self) -> None:
        """Never log the deletion of the query's clauses, as other engines will need them."""
        self._is_sparing = True
        self.engine.spare_clauses()

    def solve(self, assumptions: bytes, conflicts: int | None, callback: Callback) -> int:
        """`conflicts` counts from the first call."""
        try:
            return self.search(assumptions, conflicts, callback)
        finally:
            self.wind_up()

    def search(self, assumptions: bytes, conflicts: int | None, callback: Callback) -> int:
        """As `solve`, but steps may stay held back until `wind_up`."""
        query, looks, is_wanted = self.query, self.looks, True

        def ask() -> bool:
            nonlocal is_wanted
            was_wanted, is_wanted = is_wanted, False  # and stays so if the callback raises
            is_wanted = callback() and was_wanted
            return is_wanted

        def breathe() -> bool:
            return ask() and not looks.go_on() and is_wanted and not self._climb_on()

        query.assumptions, query.callback, self._is_solving = assumptions, ask, True
        while True:
            while is_wanted and looks.go_on():
                self._use_news()
                if self._refutation is not None:
                    return _UNSAT
                if self._model is not None:
                    return _SAT
            if not (is_wanted and query.may_search):
                return STOPPED
            left = None if conflicts is None else conflicts - self.counters()["conflicts"]
            outcome = self.engine.solve(assumptions, left, breathe)
            if outcome == STOPPED and self._model is not None:
                return _SAT
            if outcome != STOPPED and is_wanted:
                query.stop_holding()
            if outcome != STOPPED or not is_wanted or looks.news is None:
                return outcome

    def wind_up(self) -> None:
        self.query.is_holding = self._is_solving = False

    def raise_kept_error(self) -> None:
        self.engine.raise_kept_error()

    def take_steps(self) -> bytes:
        query = self.query
        if query.is_holding:
            written = self._writer.take_steps() if self._writer else b""
            if steps := narrowed(self.engine.take_steps() + written):
                query.held.append(steps)
                query.held_bytes += len(steps)
            return b""
        if query.held and self._is_solving and not self._writer:
            return widened(query.held.pop(0))  # all at once, they would be copied twice over
        pieces, query.held = [*map(widened, query.held), self.engine.take_steps()], []
        return b"".join([*pieces, self._writer.take_steps()] if self._writer else pieces)

    def model(self) -> bytes:
        return self._model or self.engine.model()

    def refutation(self) -> tuple[int, bytes]:
        return self._refutation or self.engine.refutation()

    def counters(self) -> dict[str, int]:
        counts = self.engine.counters()
        for name, count in self.query.counts.items():
            counts[name] = counts.get(name, 0) + count
        return counts

    def _count(self, **counts: int) -> None:
        self.query.counts.update(counts)

    def _climb_on(self) -> bool:
        """Returns whether local search has a model."""
        if self._climbing and self._model is None:
            self._model = self._climbing.go_on()
            self.query.counts["found_by_walking"] += self._model is not None
        return self._model is not None

    def _use_news(self) -> None:
        from .looking import Finding, Model, Sideline

        news, self.looks.news = self.looks.news, None
        if isinstance(news, Finding):
            self._prove(news)
        elif isinstance(news, Model):
            literals, extent = news
            self._model = literals if extent is None else self.engine.extend_model(literals, extent)
            self._count(parity_phases=len(literals) // 4, parity_simplified=int(extent is not None))
        elif isinstance(news, Sideline):
            self.looks.begin_sideline(news.look)
        elif isinstance(news, TurnedParity):
            self.looks.look_at_simplified()
        elif news is not None:
            self._start_anew(news)

    def _start_anew(self, breaking: "Breaking") -> None:
        """Nothing of the search so far stays in the proof."""
        query, last_var, breaker = self.query, self.engine.last_variable(), breaking.breaker
        self._count(**self.engine.counters() | {"lemmas": 0, "deletions": 0})
        query.engine = Engine(query.options, query.log_proof, True)
        query.held, query.is_holding, self._writer = [], False, breaker
        self.looks.drop_sideline()
        breaking.run()
        query.clauses, query.first_id = breaker.finish()
        lemmas, deletions = breaker.counts()
        self._count(symmetry_steps=breaking.steps, lemmas=lemmas, deletions=deletions)
        if breaker.is_refuted():
            self._refutation = query.first_id, b""
            self._count(refuted_by_symmetry=1)
        elif query.callback():  # which takes the breaker's last steps
            self._writer = None
            self.engine.go_on_from(query.first_id, last_var)
            self.engine.add_clauses(query.clauses)
            self.engine.put_off_deletions(True)
            if self._is_sparing:
                self.engine.spare_clauses()

    def _prove(self, finding: "Finding") -> None:
        """Refute the query, or else give the search what follows."""
        from .proving import clauses_of, prove

        query, next_id, last_var = self.query, self.engine.next_id(), self.engine.last_variable()
        if last_var + finding.most_variables >= 2**31:
            return
        query.is_holding &= not finding.refutes
        clauses, first_id = (
            (finding.source[0], next_id) if finding.source else (query.clauses, query.first_id)
        )
        prover = Prover(query.options, clauses, first_id, query.assumptions, query.callback)
        if finding.source:
            prover.number_as(finding.source[1])
            self._count(parity_simplified=1)
        self._writer, lemmas = prover, []
        prover.take_over(next_id, last_var, query.log_proof)
        is_loaded = prover.load()
        if is_loaded and finding.retelling and (refutation := finding.retelling.tell(prover)):
            self._refutation = refutation
            self._count(refuted_by_parity=1, refuted_by_gauss=1)
        for plan in finding.plans if is_loaded else ():
            if (total := prove(prover, plan)) is None:
                break
            if refutation := prover.refutation(total):
                self._refutation = refutation
                query.counts[f"refuted_by_{finding.technique}"] = 1
                break
            if plan.total.is_parity:
                lemmas += [prover.prove_clause(total, each) for each in clauses_of(plan.total)]
            prover.delete(total)
        self._count(lemmas=prover.lemma_count())
        if self._refutation is None and query.callback():  # which takes the prover's last steps
            self._writer = None
            self.engine.go_on_from(*prover.hand_back())
            self._count(parity_clauses=sum(self.engine.adopt(*lemma) for lemma in lemmas))
