"""The searches that the checker's questions about cores get, within the limits of one call."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import partial
from io import BytesIO
from random import Random

from proofsat_checker._interface import (
    Constraints,
    Core,
    DialogueOffers,
    Formula,
    LinearOffers,
    Offers,
    Search,
    SelectionOffers,
    Status,
    TimeLimitError,
    used_clauses,
    used_core,
)

from .._arguments.limits import Limits
from .._arguments.options import resolve_options
from .._incremental.session import Session
from .._portfolio.hybrid import Hybrid
from .._solving.driver import Driver, Watch
from .._structure.one_shot import OneShot
from .._structure.query import ProofRules
from .._writing.proof_file import ProofFile

_SIMPLIFIERS = ("congruence", "eliminate", "probe", "substitute", "sweep", "vivify")
_PLAIN = {**dict.fromkeys(_SIMPLIFIERS, False), "stable": False, "focused": True}


class TooHardError(Exception):
    pass


def search_within(
    conflicts: int | None,
    searches: Callable[[int | None], Search],
    judge: Offers,
    assumptions: bytes,
) -> None:
    """Raises `TooHardError` if a limited search ends without an answer."""
    searches(conflicts)(assumptions)
    if conflicts is not None and not judge.is_answered():
        raise TooHardError


class Effort:
    def __init__(
        self, limits: Limits, options: Mapping[str, int] | None = None, watch: Watch = lambda: None
    ) -> None:
        self.limits = limits
        self.watch = watch
        self.options = resolve_options({"factor": False, **(options or {})})  # RAT widens a core
        self.hints: Sequence[int] = ()  # literals to try first, for a relaxation
        self.needs_structure = False  # a refutation so far was by counting or parity
        self._needs_simplifying = False  # a plain search has failed
        self._conflicts = 0  # of the last trim

    def poll(self) -> None:
        self.watch()
        if self.limits.expired():
            raise TimeLimitError("the time ran out")

    def connect(self, dialogue: DialogueOffers) -> Search:
        return self.searches(dialogue)(None)

    def searches(self, dialogue: DialogueOffers) -> Callable[[int | None], Search]:
        """One engine's search within so many conflicts, or without a limit."""
        if isinstance(dialogue, LinearOffers) and dialogue.rows_from(0):
            return partial(self._search_of, Hybrid(dialogue, self.options))
        return partial(self._search_of, Session(dialogue, self.options))

    def trim(self, constraints: Constraints, groups: Sequence[int]) -> Core[Hashable] | None:
        """Those of the groups that one refutation needs, or None if they are satisfiable."""
        if constraints.rows:
            selection = SelectionOffers(constraints, groups, self.connect)
            answer = selection.ask(selection.selectors(range(1, len(groups) + 1)))
            return None if answer.status is Status.SAT else selection.core()
        at_once = {"_structure_wait": 0} if self.needs_structure else {}
        return self._trim_within(None, at_once, constraints, groups)

    def trim_again(self, constraints: Constraints, groups: Sequence[int]) -> Core[Hashable] | None:
        """As `trim`, for groups that it has left.

        Simplifying draws clauses into a proof that it could do without, so a plain search is tried
        first. It gets a few times the conflicts of the last one, and some for each group.
        """
        if not (self.needs_structure or self._needs_simplifying):
            shuffled = Random(len(groups)).sample(groups, len(groups))
            try:
                return self._trim_within(
                    4 * (self._conflicts + len(groups)), _PLAIN, constraints, shuffled
                )
            except TooHardError:
                self._needs_simplifying = True
        return self.trim(constraints, groups)

    def _trim_within(
        self,
        conflicts: int | None,
        changes: Mapping[str, int],
        constraints: Constraints,
        groups: Sequence[int],
    ) -> Core[Hashable] | None:
        searcher = OneShot({**self.options, **changes}, True, ProofRules.RAT_TO_REFUTE)

        proof = BytesIO()

        def connect(judge: Offers) -> Search:
            driver = Driver(judge, searcher, ProofFile(proof, "drat-binary"))
            return partial(search_within, conflicts, partial(self._search_of, driver), judge)

        def trim(formula: Formula) -> tuple[Sequence[int], Iterable[bytes]]:
            return used_clauses(formula, proof.getvalue(), self.poll)

        core = used_core(constraints, groups, connect, trim, self.poll)
        self.needs_structure |= searcher.has_refuted
        self._conflicts = searcher.counters()["conflicts"]
        return core

    def _search_of(self, driver: Driver | Hybrid, conflicts: int | None = None) -> Search:
        def search(assumptions: bytes) -> None:
            self.poll()
            driver.solve(assumptions, self.limits.with_conflicts(conflicts), self.watch)

        return search
