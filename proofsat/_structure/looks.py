"""Which look comes when. Each waits until the search has paid for its next piece of work.

The search is not disturbed by a look that finds nothing. While one may still come, the proof keeps
the original clauses, which a finding is proved from.
"""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, TypeAlias

from proofsat_checker._interface import units, unpacked

from .._engine import Breaker, Extractor, xor_share
from .query import ProofRules, Query
from .watching import TurnedParity, watch_for_parity

if TYPE_CHECKING:  # an easy formula is solved before these are needed
    from .looking import Finding, Look, LookContext, Model, Sideline
    from .symmetry import Breaking

    News: TypeAlias = Finding | Model | Sideline | Breaking | TurnedParity

_TICKS_TO_START, _TICKS_TO_LOAD = 40_000, 3  # once; for each literal
_MOST_HELD = 8_000_000  # bytes of steps; then the look waits no longer
_MOST_HURRIED = 50_000_000  # ticks of looking that workers wait for
_MOSTLY = 0.8  # where so much of a formula is XORs, the look at those comes first
_HASTE = 200  # and is charged at this part of its cost


class _StoppedError(Exception):
    pass


class _Errand:
    """A look, if one is under way, and the ticks that it has had or is about to have."""

    def __init__(self, look: "Iterator[int | News] | None" = None, charged: int = 0) -> None:
        self.look, self.charged = look, charged

    def advance(self, may_spend: Callable[[int], bool], end: Callable[[], None]) -> "News | None":
        while self.look and may_spend(self.charged):
            try:
                news = next(self.look)
            except (StopIteration, _StoppedError):
                self.look = None
                end()
            else:
                if not isinstance(news, int):
                    return news
                self.charged += news
        return None


class Looks:
    def __init__(self, query: Query) -> None:
        self.news: News | None = None  # no look goes on until this is taken
        self._query = query
        self._main, self._sideline = _Errand(), _Errand()
        self._watch: Iterator[TurnedParity | None] = iter(())
        self._most_held, self._is_hurried = _MOST_HELD, False

    @property
    def are_on(self) -> bool:
        return self._main.look is not None or self._sideline.look is not None

    def start(self) -> None:
        query = self._query
        self._main = _Errand(self._look_around(), _TICKS_TO_START)
        query.is_holding = query.rules >= ProofRules.SR and bool(query.options["symmetry"])
        query.engine.put_off_deletions(query.rules > ProofRules.RUP)

    def hurry(self, all_looks: bool) -> bool:
        """Let the look for symmetry, or all, wait no longer. Returns whether to wait for any."""
        self._most_held, self._is_hurried = -1, all_looks
        return self._query.is_holding or self._is_hurrying()

    def go_on(self) -> bool:
        """Do what the search has paid for. Returns whether there is news."""
        if self.news is None:
            self.news = self._main.advance(self._is_due, self._end_main)
        if self.news is None:
            self.news = self._sideline.advance(self._is_paid, self._release_clauses)
        if self.news is None and self._sideline.look is None:
            self.news = next(self._watch, None)
        return self.news is not None

    def begin_sideline(self, look: "Look") -> None:
        query = self._query
        if self._sideline.look is None:
            past = query.searched() if query.may_search else 0  # which must not pay for it
            self._sideline = _Errand(look, past // max(query.options["_structure_wait"], 1))

    def drop_sideline(self) -> None:
        """The engine that it served is gone."""
        self._sideline, self._watch = _Errand(), iter(())

    def look_at_simplified(self) -> None:
        from .parity import look_for_parity
        from .simplified import look_at_simplified

        query = self._query
        may_refute = query.rules >= ProofRules.RAT_TO_REFUTE

        def look_at(clauses: bytes) -> "Look":
            if context := self._context_of(clauses):
                yield from look_for_parity(context, query.options, _HASTE, may_refute, False)

        if exported := query.engine.export_formula():
            query.engine.put_off_deletions(may_refute)
            self.begin_sideline(look_at_simplified(*exported, look_at))

    def _is_paid(self, charged: int) -> bool:
        return self._query.options["_structure_wait"] * charged <= self._query.searched()

    def _is_due(self, charged: int) -> bool:
        is_urgent = self._query.is_holding and self._query.held_bytes > self._most_held
        if is_urgent and self._sideline.look:  # which promises more than symmetry does
            self._query.stop_holding()
            is_urgent = False
        return is_urgent or self._is_hurrying() or self._is_paid(charged)

    def _is_hurrying(self) -> bool:
        main = self._main
        return self._is_hurried and main.look is not None and main.charged < _MOST_HURRIED

    def _end_main(self) -> None:
        self._query.is_holding = False
        self._release_clauses()

    def _release_clauses(self) -> None:
        if not self.are_on:
            self._query.engine.put_off_deletions(False)
            while self._query.engine.log_put_off() and self._query.callback():
                pass

    def _poll(self) -> None:
        if not self._query.callback():
            raise _StoppedError

    def _look_around(self) -> "Iterator[int | News]":
        query = self._query
        parity, given = bool(query.options["parity"]), query.clauses
        counting = bool(query.options["counting"]) and query.rules > ProofRules.RUP
        is_much_parity = parity and xor_share(given) >= _MOSTLY

        def attend_to_parity() -> "Look":
            if is_much_parity:
                yield from self._look_for_sums(True, False, _HASTE)
            elif parity:
                self._watch = watch_for_parity(query.engine)

        yield from attend_to_parity()
        yield len(given) // 16
        if query.options["symmetry"] and query.rules >= ProofRules.RAT:
            yield from self._look_for_symmetry()
        if query.clauses is not given:
            yield from attend_to_parity()
        if counting or (parity and not is_much_parity):
            yield from self._look_for_sums(parity and not is_much_parity, counting)

    def _look_for_symmetry(self) -> "Iterator[int | News]":
        from .symmetry import look_for_symmetry

        query = self._query

        def make_breaker() -> Breaker:
            log_proof = query.log_proof and query.is_holding
            return Breaker(
                query.options, query.clauses, query.assumptions, query.callback, log_proof
            )

        breaking = yield from look_for_symmetry(query.clauses, make_breaker)
        if breaking and query.is_holding:
            yield breaking.least_charge()
        if breaking and query.is_holding:
            yield breaking
        elif breaking:
            query.counts["symmetry_unused"] += 1
        query.stop_holding()

    def _look_for_sums(self, parity: bool, counting: bool, haste: int = 1) -> "Look":
        query = self._query
        yield _TICKS_TO_LOAD * len(query.clauses) // 4 // haste
        from .counting import look_for_counts
        from .parity import look_for_parity

        if context := self._context_of(query.clauses):
            may_refute = query.rules >= ProofRules.RAT_TO_REFUTE
            may_derive = query.rules >= ProofRules.RAT
            if parity:
                yield from look_for_parity(context, query.options, haste, may_refute, may_derive)
            if counting:
                yield from look_for_counts(context)

    def _context_of(self, clauses: bytes) -> "LookContext | None":
        """None if propagation settles the query."""
        from .looking import LookContext

        query = self._query
        assumed = units(unpacked(query.assumptions))
        extractor = Extractor(query.options, clauses + assumed, query.callback)
        remaining = query.engine.remaining_variables
        context = LookContext(extractor, len(clauses) // 4, remaining, self._poll)
        return context if extractor.load() else None
