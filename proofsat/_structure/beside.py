"""An engine for one query, which looks for structure with a small share of the search's effort.

The search is not disturbed by a look that finds nothing. While one may still come, the proof keeps
the original clauses, which a finding is proved from.
"""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING

from proofsat_checker._interface import Status, packed

from .._engine import Engine, Prover, Scout
from .._solving.driver import Callback

if TYPE_CHECKING:  # an easy formula is solved before these are needed
    from .looking import Finding

_STOPPED, _UNSAT = 1, Status.UNSAT.value
_LARGEST_FORMULA = 4_000_000  # literals
_TICKS_TO_START, _TICKS_TO_LOAD = 40_000, 3  # once; for each literal
_COUNTS = ("refuted_by_counting", "refuted_by_parity", "parity_clauses", "parity_phases")


class _StoppedError(Exception):
    pass


class OneShot:
    """A `Searcher`. `may_define` allows RAT steps here, as the option `factor` does the engine.
    With `must_refute`, they are only for a refutation.
    """

    def __init__(
        self,
        options: Mapping[str, int],
        log_proof: bool,
        may_define: bool,
        must_refute: bool = False,
    ) -> None:
        self.engine = Engine(options, log_proof, True)
        self._options = options
        self._log_proof = log_proof
        self._may_define = may_define
        self._must_refute = must_refute
        self._clauses = self._assumptions = b""
        self._callback: Callback = lambda: True
        self._look: Iterator[int | Finding] | None = None
        self._charged = 0  # ticks of looking, done or about to be
        self._finding: Finding | None = None
        self._prover: Prover | None = None
        self._refutation: tuple[int, bytes] | None = None
        self._counts = dict.fromkeys(_COUNTS, 0)
        self._lemmas = 0  # of provers

    @property
    def has_refuted(self) -> bool:
        """Whether structure, not the search, refuted the query."""
        return self._refutation is not None

    def add_clauses(self, literals: bytes) -> int:
        first_id = self.engine.add_clauses(literals)
        is_wanted = self._options["parity"] or (self._options["counting"] and self._may_define)
        if is_wanted and len(literals) <= 4 * _LARGEST_FORMULA:
            self._clauses, self._look = literals, self._look_around()
            self._charged = _TICKS_TO_START + _TICKS_TO_LOAD * len(literals) // 4
            self.engine.put_off_deletions(self._may_define)
        return first_id

    def solve(
        self,
        assumptions: bytes,
        conflicts: int | None,
        callback: Callback,
        is_patient: Callback = lambda: True,
    ) -> int:
        """Once `is_patient` gives false, the search stops and the looks get what time they need."""
        is_wanted = True

        def ask() -> bool:
            nonlocal is_wanted
            is_wanted = False  # and stays so if the callback raises
            is_wanted = callback()
            return is_wanted

        def breathe() -> bool:
            return ask() and is_patient() and not self._look_on(self.engine.ticks) and is_wanted

        self._assumptions, self._callback = assumptions, ask
        while True:
            searched = self.engine.ticks if is_patient() else lambda: 2**62
            while is_wanted and self._look_on(searched):
                if self._use_finding():
                    return _UNSAT
            if not (is_wanted and is_patient()):
                return _STOPPED
            left = None if conflicts is None else conflicts - self.engine.counters()["conflicts"]
            outcome = self.engine.solve(assumptions, left, breathe)
            if outcome != _STOPPED or not is_wanted or (self._finding is None and is_patient()):
                return outcome

    def raise_kept_error(self) -> None:
        self.engine.raise_kept_error()

    def take_steps(self) -> bytes:
        return self.engine.take_steps() + (self._prover.take_steps() if self._prover else b"")

    def model(self) -> bytes:
        return self.engine.model()

    def refutation(self) -> tuple[int, bytes]:
        return self._refutation or self.engine.refutation()

    def counters(self) -> dict[str, int]:
        counts = self.engine.counters() | self._counts
        counts["lemmas"] += self._lemmas
        return counts

    def _look_on(self, searched: Callable[[], int]) -> bool:
        """Do what the search has paid for. Returns whether there is a finding."""
        while self._look and self._finding is None:
            if self._options["_structure_wait"] * self._charged > searched():
                break
            try:
                news = next(self._look)
            except (StopIteration, _StoppedError):
                self._look, self._clauses = None, b""
                self.engine.put_off_deletions(False)
            else:
                if isinstance(news, int):
                    self._charged += news
                else:
                    self._finding = news
        return self._finding is not None

    def _poll(self) -> None:
        if not self._callback():
            raise _StoppedError

    def _look_around(self) -> "Iterator[int | Finding]":
        from .counting import look_for_counts
        from .looking import Lookout
        from .parity import look_for_parity

        scout = Scout(self._options, self._clauses, self._assumptions, self._callback)
        lookout = Lookout(
            scout, len(self._clauses) // 4, self.engine.remaining_variables, self._poll
        )
        if scout.load():
            if self._options["parity"]:
                yield from look_for_parity(lookout, self._may_define, not self._must_refute)
            if self._options["counting"] and self._may_define:
                yield from look_for_counts(lookout)

    def _use_finding(self) -> bool:
        """Prove it, and give the search what follows. Returns whether that refutes the query."""
        from .proving import clauses_of, prove

        finding, self._finding = self._finding, None
        assert finding is not None
        self.engine.suggest(packed(finding.phases))
        self._counts["parity_phases"] += len(finding.phases)
        next_id, last_var = self.engine.next_id(), self.engine.last_variable()
        if not finding.plans or last_var + sum(4 * p.cost + 2 for p in finding.plans) >= 2**31:
            return False
        prover = Prover(self._options, self._clauses, self._assumptions, self._callback)
        self._prover, lemmas = prover, []
        prover.take_over(next_id, last_var, self._log_proof)
        for plan in finding.plans if prover.load() else ():
            if (total := prove(prover, plan)) is None:
                break
            if refutation := prover.refutation(total):
                self._refutation = refutation
                self._counts[f"refuted_by_{finding.technique}"] = 1
                break
            if plan.total.is_parity:
                lemmas += [prover.prove_clause(total, each) for each in clauses_of(plan.total)]
            prover.delete(total)
        self._lemmas += prover.lemma_count()
        if self._refutation is None and self._callback():  # which takes the prover's last steps
            self._prover = None
            self.engine.go_on_from(*prover.hand_back())
            self._counts["parity_clauses"] += sum(self.engine.adopt(*lemma) for lemma in lemmas)
        return self._refutation is not None
