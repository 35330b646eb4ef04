"""The searches that the checker's questions about cores get, within the limits of one call."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import partial
from typing import IO

from proofsat_checker._interface import (
    CheckTimeoutError,
    Constraints,
    Core,
    Dialogue,
    Judge,
    Search,
    TimeLimitError,
    used_core,
)

from .._arguments.limits import Limits
from .._arguments.options import resolve_options
from .._incremental.session import Session
from .._solving.driver import Driver, Watch
from .._structure.beside import Liberty, OneShot
from .._writing.proof_file import ProofFile


class Effort:
    def __init__(
        self, limits: Limits, options: Mapping[str, int] | None = None, watch: Watch = lambda: None
    ) -> None:
        self.limits = limits
        self.watch = watch
        self.options = resolve_options({"factor": False, **(options or {})})  # RAT widens a core
        self.needs_structure = False  # a refutation so far was by counting or parity

    def poll(self) -> None:
        self.watch()
        if self.limits.expired():
            raise TimeLimitError("the time ran out")

    def connect(self, dialogue: Dialogue) -> Search:
        return self.searches(dialogue)(None)

    def searches(self, dialogue: Dialogue) -> Callable[[int | None], Search]:
        """One engine's search within so many conflicts, or without a limit."""
        return partial(self._search_of, Session(dialogue, self.options))

    def trim(self, constraints: Constraints, groups: Sequence[int]) -> Core[Hashable] | None:
        """Those of the groups that one refutation needs, or None if they are satisfiable."""

        at_once = {"_structure_wait": 0} if self.needs_structure else {}
        searcher = OneShot(self.options | at_once, True, Liberty.REFUTE)

        def connect(judge: Judge, proof: IO[bytes]) -> Search:
            return self._search_of(Driver(judge, searcher, ProofFile(proof, "drat-binary")))

        try:
            core = used_core(constraints, groups, connect, self.limits.remaining)
        except CheckTimeoutError:
            raise TimeLimitError("the time ran out") from None
        self.needs_structure |= searcher.has_refuted
        return core

    def _search_of(self, driver: Driver, conflicts: int | None = None) -> Search:
        def search(assumptions: bytes) -> None:
            self.poll()
            driver.solve(assumptions, self.limits.with_conflicts(conflicts), self.watch)

        return search
