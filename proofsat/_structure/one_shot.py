"""An engine for one query, which looks for structure with a small share of the search's effort.

The search is not disturbed by a look that finds nothing. While one may still come, the proof keeps
the original clauses, which a finding is proved from. Breaking symmetry must come before any lemma,
so until that look is over the search's steps are held back, to be dropped if it starts anew.
"""

from collections.abc import Iterator, Mapping
from enum import IntEnum
from typing import TYPE_CHECKING, TypeAlias

from proofsat_checker._interface import Status, units, unpacked

from .._engine import Breaker, Engine, Extractor, Prover, narrowed, widened, xor_share
from .._searcher import STOPPED, Callback
from .climbing import Climbing
from .watching import TurnedParity, watch_for_parity

if TYPE_CHECKING:  # an easy formula is solved before these are needed
    from .looking import Finding, Look, LookContext, Model, Sideline
    from .symmetry import Breaking

    News: TypeAlias = Finding | Model | Sideline | Breaking | TurnedParity

_SAT, _UNSAT = Status.SAT.value, Status.UNSAT.value
_LARGEST_FORMULA = 4_000_000  # literals
_TICKS_TO_START, _TICKS_TO_LOAD = 40_000, 3  # once; for each literal
_MOST_HELD = 8_000_000  # bytes of steps; then the look waits no longer
_MOST_HURRIED = 50_000_000  # ticks of looking that workers wait for
_MOSTLY = 0.8  # where so much of a formula is XORs, the look at those comes first
_HASTE = 200  # and is charged at this part of its cost
_COUNTS = dict.fromkeys(
    (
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
    ),
    0,
)


class ProofRules(IntEnum):
    """Which steps a search may take. Each allows those before it."""

    RUP = 0  # only what follows, so no model is dropped
    RAT_TO_REFUTE = 1  # only on the way to a refutation
    RAT = 2
    SR = 3


class _StoppedError(Exception):
    pass


class OneShot:
    """A `Searcher`. Its `clauses`, with ids from `first_id` on, are those that its engine got."""

    def __init__(self, options: Mapping[str, int], log_proof: bool, rules: ProofRules) -> None:
        self.engine = Engine(options, log_proof, True)
        self.clauses, self.first_id = b"", 1
        self._options = options
        self._log_proof = log_proof
        self._rules = rules
        self._assumptions = b""
        self._callback: Callback = lambda: True
        self._look: Iterator[int | News] | None = None
        self._charged = _TICKS_TO_START  # for looking, done or about to be
        self._sideline: Iterator[int | News] | None = None
        self._sideline_charged = 0
        self._watch: Iterator[TurnedParity | None] = iter(())
        self._model: bytes | None = None
        self._finding: News | None = None
        self._climbing: Climbing | None = None
        self._held: list[bytes] = []  # narrowed
        self._held_bytes = 0
        self._is_holding = self._is_sparing = self._is_solving = self._is_hurried = False
        self._may_search = True
        self._most_held = _MOST_HELD
        self._writer: Prover | Breaker | None = None  # of steps, beside the engine
        self._refutation: tuple[int, bytes] | None = None
        self._counts = dict(_COUNTS)  # and all that the present engine does not count

    @property
    def has_refuted(self) -> bool:
        """Whether structure, not the search, refuted the query."""
        return self._refutation is not None

    @property
    def is_looking(self) -> bool:
        return self._look is not None or self._sideline is not None

    def only_look(self, ticks: int) -> None:
        """Do not search. Another engine has, for so many ticks, and that pays for looking."""
        self._count(ticks=ticks)
        self._may_search = False

    def add_clauses(self, literals: bytes) -> int:
        self.clauses = literals
        self.engine.add_clauses(literals)
        if len(literals) <= 4 * _LARGEST_FORMULA:
            self._look = self._look_around()
            self._climbing = Climbing(self._options, literals) if self._options["walk"] else None
            self._is_holding = self._rules >= ProofRules.SR and bool(self._options["symmetry"])
            self.engine.put_off_deletions(self._rules > ProofRules.RUP)
        return self.first_id

    def spare_clauses(self) -> None:
        """Never log the deletion of `clauses`, as other engines will need them."""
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
        is_wanted = True

        def ask() -> bool:
            nonlocal is_wanted
            was_wanted, is_wanted = is_wanted, False  # and stays so if the callback raises
            is_wanted = callback() and was_wanted
            return is_wanted

        def breathe() -> bool:
            return ask() and not self._look_on() and is_wanted and not self._climb_on()

        self._assumptions, self._callback, self._is_solving = assumptions, ask, True
        while True:
            while is_wanted and self._look_on():
                self._use_finding()
                if self._refutation is not None:
                    return _UNSAT
                if self._model is not None:
                    return _SAT
            if not (is_wanted and self._may_search):
                return STOPPED
            left = None if conflicts is None else conflicts - self.counters()["conflicts"]
            outcome = self.engine.solve(assumptions, left, breathe)
            if outcome == STOPPED and self._model is not None:
                return _SAT
            if outcome != STOPPED and is_wanted:
                self._stop_holding()
            if outcome != STOPPED or not is_wanted or self._finding is None:
                return outcome

    def wind_up(self) -> None:
        self._is_holding = self._is_solving = False

    def hurry(self, all_looks: bool) -> bool:
        """Let the look for symmetry, or all, wait no longer. Returns whether to wait for any."""
        self._most_held, self._is_hurried = -1, all_looks
        return self._is_holding or self._is_hurrying()

    def raise_kept_error(self) -> None:
        self.engine.raise_kept_error()

    def take_steps(self) -> bytes:
        if self._is_holding:
            written = self._writer.take_steps() if self._writer else b""
            if steps := narrowed(self.engine.take_steps() + written):
                self._held.append(steps)
                self._held_bytes += len(steps)
            return b""
        if self._held and self._is_solving and not self._writer:
            return widened(self._held.pop(0))  # all at once, they would be copied twice over
        pieces, self._held = [*map(widened, self._held), self.engine.take_steps()], []
        return b"".join([*pieces, self._writer.take_steps()] if self._writer else pieces)

    def model(self) -> bytes:
        return self._model or self.engine.model()

    def refutation(self) -> tuple[int, bytes]:
        return self._refutation or self.engine.refutation()

    def counters(self) -> dict[str, int]:
        counts = self.engine.counters()
        for name, count in self._counts.items():
            counts[name] = counts.get(name, 0) + count
        return counts

    def _count(self, **counts: int) -> None:
        for name, count in counts.items():
            self._counts[name] = self._counts.get(name, 0) + count

    def _stop_holding(self) -> None:
        self._is_holding = False
        for _ in range(len(self._held)):
            self._callback()  # which takes a piece

    def _is_hurrying(self) -> bool:
        return self._is_hurried and self._look is not None and self._charged < _MOST_HURRIED

    def _searched(self) -> int:
        return self.engine.ticks() + self._counts.get("ticks", 0)

    def _look_on(self) -> bool:
        """Do what the search has paid for. Returns whether there is a finding."""
        while self._look and self._finding is None:
            is_early = self._options["_structure_wait"] * self._charged > self._searched()
            is_urgent = self._is_holding and self._held_bytes > self._most_held
            if is_urgent and self._sideline:  # which promises more than symmetry does
                self._stop_holding()
                continue
            if is_early and not (is_urgent or self._is_hurrying()):
                break
            try:
                news = next(self._look)
            except (StopIteration, _StoppedError):
                self._look, self._is_holding = None, False
                self._release_clauses()
            else:
                if isinstance(news, int):
                    self._charged += news
                else:
                    self._finding = news
        self._follow_sideline()
        if self._sideline is None and self._finding is None:
            self._finding = next(self._watch, None)
        return self._finding is not None

    def _follow_sideline(self) -> None:
        while self._sideline and self._finding is None:
            if self._options["_structure_wait"] * self._sideline_charged > self._searched():
                break
            try:
                news = next(self._sideline)
            except (StopIteration, _StoppedError):
                self._sideline = None
                self._release_clauses()
            else:
                if isinstance(news, int):
                    self._sideline_charged += news
                else:
                    self._finding = news

    def _release_clauses(self) -> None:
        if not self.is_looking:
            self.engine.put_off_deletions(False)
            while self.engine.log_put_off() and self._callback():
                pass

    def _climb_on(self) -> bool:
        """Returns whether local search has a model."""
        if self._climbing and self._model is None:
            self._model = self._climbing.follow(self._searched(), self.engine, self._assumptions)
            self._count(found_by_walking=int(self._model is not None))
        return self._model is not None

    def _poll(self) -> None:
        if not self._callback():
            raise _StoppedError

    def _look_around(self) -> "Iterator[int | News]":
        parity, given = bool(self._options["parity"]), self.clauses
        counting = bool(self._options["counting"]) and self._rules > ProofRules.RUP
        if is_much_parity := parity and xor_share(given) >= _MOSTLY:
            yield from self._look_for_sums(True, False, _HASTE)
        elif parity:
            self._watch = watch_for_parity(self.engine)
        yield len(given) // 16
        if self._options["symmetry"] and self._rules >= ProofRules.RAT:
            yield from self._look_for_symmetry()
        if is_much_parity and self.clauses is not given:
            yield from self._look_for_sums(True, False, _HASTE)
        elif parity and self.clauses is not given:
            self._watch = watch_for_parity(self.engine)
        if counting or (parity and not is_much_parity):
            yield from self._look_for_sums(parity and not is_much_parity, counting)

    def _look_for_symmetry(self) -> "Iterator[int | News]":
        from .symmetry import look_for_symmetry

        def make_breaker() -> Breaker:
            log_proof = self._log_proof and self._is_holding
            return Breaker(
                self._options, self.clauses, self._assumptions, self._callback, log_proof
            )

        breaking = yield from look_for_symmetry(self.clauses, make_breaker)
        if breaking and self._is_holding:
            yield breaking.least_charge()
        if breaking and self._is_holding:
            yield breaking
        elif breaking:
            self._count(symmetry_unused=1)
        self._stop_holding()

    def _look_for_sums(self, parity: bool, counting: bool, haste: int = 1) -> "Look":
        yield _TICKS_TO_LOAD * len(self.clauses) // 4 // haste
        from .counting import look_for_counts
        from .parity import look_for_parity

        if context := self._context_of(self.clauses):
            may_refute = self._rules >= ProofRules.RAT_TO_REFUTE
            may_derive = self._rules >= ProofRules.RAT
            if parity:
                yield from look_for_parity(context, self._options, haste, may_refute, may_derive)
            if counting:
                yield from look_for_counts(context)

    def _look_at_simplified(self) -> None:
        from .parity import look_for_parity
        from .simplified import look_at_simplified

        may_refute = self._rules >= ProofRules.RAT_TO_REFUTE

        def look_at(clauses: bytes) -> "Look":
            if context := self._context_of(clauses):
                yield from look_for_parity(context, self._options, _HASTE, may_refute, False)

        if exported := self.engine.export_formula():
            self.engine.put_off_deletions(may_refute)
            self._begin_sideline(look_at_simplified(*exported, look_at))

    def _context_of(self, clauses: bytes) -> "LookContext | None":
        """None if propagation settles the query."""
        from .looking import LookContext

        assumed = units(unpacked(self._assumptions))
        extractor = Extractor(self._options, clauses + assumed, self._callback)
        remaining = self.engine.remaining_variables
        context = LookContext(extractor, len(clauses) // 4, remaining, self._poll)
        return context if extractor.load() else None

    def _begin_sideline(self, look: "Look") -> None:
        if self._sideline is None:
            self._sideline = look
            past = self._searched() if self._may_search else 0  # which must not pay for it
            self._sideline_charged = past // max(self._options["_structure_wait"], 1)

    def _use_finding(self) -> None:
        from .looking import Finding, Model, Sideline

        finding, self._finding = self._finding, None
        if isinstance(finding, Finding):
            self._prove(finding)
        elif isinstance(finding, Model):
            literals, extent = finding
            self._model = literals if extent is None else self.engine.extend_model(literals, extent)
            self._count(parity_phases=len(literals) // 4, parity_simplified=int(extent is not None))
        elif isinstance(finding, Sideline):
            self._begin_sideline(finding.look)
        elif isinstance(finding, TurnedParity):
            self._look_at_simplified()
        elif finding is not None:
            self._start_anew(finding)

    def _start_anew(self, breaking: "Breaking") -> None:
        """Nothing of the search so far stays in the proof."""
        last_var, breaker = self.engine.last_variable(), breaking.breaker
        self._count(**self.engine.counters() | {"lemmas": 0, "deletions": 0})
        self.engine = Engine(self._options, self._log_proof, True)
        self._held, self._is_holding, self._writer = [], False, breaker
        self._sideline, self._watch = None, iter(())
        breaking.run()
        self.clauses, self.first_id = breaker.finish()
        lemmas, deletions = breaker.counts()
        self._count(symmetry_steps=breaking.steps, lemmas=lemmas, deletions=deletions)
        if breaker.is_refuted():
            self._refutation = self.first_id, b""
            self._count(refuted_by_symmetry=1)
        elif self._callback():  # which takes the breaker's last steps
            self._writer = None
            self.engine.go_on_from(self.first_id, last_var)
            self.engine.add_clauses(self.clauses)
            self.engine.put_off_deletions(True)
            if self._is_sparing:
                self.engine.spare_clauses()

    def _prove(self, finding: "Finding") -> None:
        """Refute the query, or else give the search what follows."""
        from .proving import clauses_of, prove

        next_id, last_var = self.engine.next_id(), self.engine.last_variable()
        if last_var + finding.most_variables >= 2**31:
            return
        self._is_holding &= not finding.refutes
        clauses, first_id = (
            (finding.source[0], next_id) if finding.source else (self.clauses, self.first_id)
        )
        prover = Prover(self._options, clauses, first_id, self._assumptions, self._callback)
        if finding.source:
            prover.number_as(finding.source[1])
            self._count(parity_simplified=1)
        self._writer, lemmas = prover, []
        prover.take_over(next_id, last_var, self._log_proof)
        is_loaded = prover.load()
        if is_loaded and finding.retelling and (refutation := finding.retelling.tell(prover)):
            self._refutation = refutation
            self._count(refuted_by_parity=1, refuted_by_gauss=1)
        for plan in finding.plans if is_loaded else ():
            if (total := prove(prover, plan)) is None:
                break
            if refutation := prover.refutation(total):
                self._refutation = refutation
                self._counts[f"refuted_by_{finding.technique}"] = 1
                break
            if plan.total.is_parity:
                lemmas += [prover.prove_clause(total, each) for each in clauses_of(plan.total)]
            prover.delete(total)
        self._count(lemmas=prover.lemma_count())
        if self._refutation is None and self._callback():  # which takes the prover's last steps
            self._writer = None
            self.engine.go_on_from(*prover.hand_back())
            self._count(parity_clauses=sum(self.engine.adopt(*lemma) for lemma in lemmas))
