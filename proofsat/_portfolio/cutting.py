"""Runs the engine of cutting planes for a judge."""

from collections.abc import Callable

from proofsat_checker._interface import LinearOffers, Status

from .._cutting import CuttingEngine

_BREATH = 300_000  # ticks between looks at the clock
_TICKS_A_TERM = 8  # to load it, here and in the checker


class Cutting:
    """With `last_var` it is for costs: it takes their bounds, and no clause on a later variable."""

    def __init__(
        self,
        dialogue: LinearOffers,
        take_model: Callable[[bytes], object],
        last_var: int | None = None,
    ) -> None:
        self.engine = CuttingEngine()
        self.bound_row = 0  # the last that bounds the cost
        self.is_branching = False  # the decisions are those of a linear program
        self.has_failed = False  # it took a weakened row for the real one
        self._dialogue, self._offers = dialogue, dialogue.row_offers()
        self._take_model = take_model
        self._last_var = last_var
        self._assumptions: bytes | None = None
        self._other_ticks = 0

    @property
    def ticks(self) -> int:
        return self.engine.ticks() + self._other_ticks

    def begin(self, assumptions: bytes) -> None:
        """With nothing new, it goes on where it was."""
        self._offers.hand_over(self._take)
        self.engine.watch_added()
        if assumptions != self._assumptions:
            self.engine.ask(assumptions)
            self._assumptions = assumptions

    def run(self, assumptions: bytes, ticks: int, poll: Callable[[], None]) -> None:
        self.begin(assumptions)
        self.is_branching = False
        end = self.ticks + ticks
        while self.ticks < end and not self.conclude(self.engine.solve(min(ticks, _BREATH))):
            poll()

    def conclude(self, outcome: int) -> bool:
        """Whether that is an answer."""
        self._pass_on_steps()
        if outcome == Status.UNSAT.value:
            self._offers.offer_refutation(*self.engine.refutation())
        elif outcome == Status.SAT.value:
            model = self.engine.model()
            self._other_ticks += len(model)
            if self._dialogue.broken_rows(model):
                self.has_failed = True
            else:
                self._take_model(model)
        else:
            return False
        self._assumptions = None
        return True

    def _take(self, kind: str, rows: bytes) -> int | None:
        if self._last_var is None and kind == "bound":
            return None
        if self._last_var is not None and kind == "clauses" and self.engine.ticks():
            literals = memoryview(rows).cast("q")[::2]
            if max(map(abs, literals)) > self._last_var:
                return None
        self._pass_on_steps()
        self._other_ticks += _TICKS_A_TERM * len(rows) // 16
        first_id = self.engine.add_rows(rows, kind == "bound")
        if kind == "bound":
            self.engine.forget([self.bound_row] if self.bound_row else [])
            self.bound_row = self.engine.newest()
        return first_id

    def _pass_on_steps(self) -> None:
        steps = self.engine.take_steps()
        self._other_ticks += len(steps) // 32
        self._offers.add_steps(steps)
