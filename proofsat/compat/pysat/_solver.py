"""PySAT's `Solver` methods, over our own incremental solver."""

import io
from collections.abc import Callable, Iterable, Iterator, Mapping
from time import perf_counter
from typing import Protocol, Self

from proofsat_checker._interface import (
    Answer,
    Status,
    as_formula,
    from_packed,
    pack_literals,
    packed,
    unpacked,
)

from ... import _solver
from ..._arguments.limits import Limits
from ..._arguments.sources import Clauses, Literals
from ..._solving.driver import Watch
from ._unsupported import AT_MOST, Unsupported, refuse


class Pool(Protocol):
    """PySAT's `IDPool`."""

    top: int


class Solver(Unsupported):
    """`name` and any keyword that tunes one of PySAT's engines are accepted and ignored.

    As in PySAT, a getter returns None when the last answer does not provide what it asks for.
    """

    # A pickle from the first release lacks these.
    _pool: Pool | None = None
    _declared = 0  # a model reaches at least this variable
    _width = 0  # the same, at the last solve
    _earlier_proof: tuple[str, ...] = ()  # of the solver that this is a copy of

    def __init__(
        self,
        name: str = "proofsat",
        bootstrap_with: Clauses | None = None,
        use_timer: bool = False,
        *,
        with_proof: bool = False,
        vpool: Pool | None = None,
        sync_with: Pool | None = None,
        **ignored: object,
    ) -> None:
        _refuse_lost_clauses({"name": name, **ignored})
        self._pool, self._declared, self._earlier_proof = None, 0, ()
        self._proof = io.StringIO() if with_proof else None
        self._solver = _solver.Solver(proof=self._proof)
        self._status = Status.UNKNOWN
        self._answer: Answer | None = None  # unlike the solver's own, it outlasts new clauses
        self._clause_count = 0
        self._conflicts: int | None = None
        self._propagations: int | None = None
        self._interrupted = False
        self._seconds = 0.0
        if bootstrap_with is not None:
            self.append_formula(bootstrap_with)
        self.attach_vpool(sync_with if vpool is None else vpool)

    def new(self, *arguments: object, **keywords: object) -> None:
        """After `delete`, start afresh with the constructor's arguments. Otherwise do nothing."""
        if self._solver._guard.closed:
            fresh: Callable[..., Solver] = (
                _NamedSolver if isinstance(self, _NamedSolver) else Solver
            )
            vars(self).update(vars(fresh(*arguments, **keywords)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.delete()

    def __setstate__(self, state: dict[str, object]) -> None:
        """A copy of our own solver writes no proof, so one that does takes its place."""
        vars(self).update(state)
        if self._proof is not None:
            record = self._solver._record
            self._earlier_proof, self._proof = tuple(self.get_proof() or ()), io.StringIO()
            self._solver = _solver.Solver(from_packed(record.all_clauses()), proof=self._proof)
            self._solver._record.note_largest(record.max_var)
            self._solver.set_phases(record.phases.values())

    def delete(self) -> None:
        self._solver.close()

    def start_mode(self, warm: bool = False) -> None:
        """Tuning, and so ignored."""

    def configure(self, parameters: Mapping[str, object]) -> None:
        """Tuning, and so ignored."""

    def attach_vpool(self, vpool: Pool | None = None) -> None:
        """Keep the pool from handing out a variable that the solver has seen."""
        self._pool = vpool
        self.sync_vars()
        self.sync_vpool()

    def sync_vars(self) -> None:
        """Count the pool's variables as the solver's, so that models include them."""
        if self._pool is not None:
            self._declared = max(self._declared, self._pool.top)

    def sync_vpool(self) -> None:
        if self._pool is not None:
            self._pool.top = max(self._pool.top, self.nof_vars())

    def add_clause(self, clause: Literals, no_return: bool = True) -> bool | None:
        self._solver.add_clause(clause)
        return self._note_added(1, no_return)

    def append_formula(self, formula: Clauses, no_return: bool = True) -> bool | None:
        if getattr(formula, "atmosts", None):
            refuse(AT_MOST)
        clauses = as_formula(formula)
        self._solver.add_clauses(clauses)
        return self._note_added(len(clauses), no_return)

    def solve(self, assumptions: Literals = ()) -> bool:
        """As in MiniSat, this also lifts the budgets."""
        self._conflicts = self._propagations = None
        return bool(self._query(assumptions, Limits(), None))

    def solve_limited(
        self, assumptions: Literals = (), expect_interrupt: bool = False
    ) -> bool | None:
        """Within the budgets, or None. Propagations are counted up every few milliseconds."""
        limits = Limits(conflicts=self._conflicts)
        start = self._solver.stats.propagations

        def watch() -> None:
            spent = self._solver.stats.propagations - start
            if self._interrupted or (self._propagations is not None and spent > self._propagations):
                limits.expire()

        status = self._query(assumptions, limits, watch)
        return None if status is Status.UNKNOWN else bool(status)

    def conf_budget(self, budget: int = -1) -> None:
        self._conflicts = budget if budget > 0 else None

    def prop_budget(self, budget: int = -1) -> None:
        self._propagations = budget if budget > 0 else None

    def interrupt(self) -> None:
        """Ends `solve_limited`, now and until `clear_interrupt`."""
        self._interrupted = True

    def clear_interrupt(self) -> None:
        self._interrupted = False

    def get_status(self) -> bool | None:
        return None if self._status is Status.UNKNOWN else bool(self._status)

    def get_model(self) -> list[int] | None:
        """A literal for every variable from 1 to the largest at the last solve."""
        if self._answer is None or self._status is not Status.SAT:
            return None
        model = unpacked(self._answer.model).tolist()
        width = max(self._width, abs(model[-1]) if model else 0)
        if len(model) < width:
            true = set(model)
            return [var if var in true else -var for var in range(1, width + 1)]
        return model

    def get_core(self) -> list[int] | None:
        return list(self._answer.failed) or None if self._answer is not None else None

    def get_proof(self) -> list[str] | None:
        """The lines of the DRAT proof so far, if the solver was made `with_proof`."""
        if self._proof is None:
            return None
        lines = self._proof.getvalue().splitlines()
        # A copy begins with every clause, so its steps must not come after earlier deletions.
        return [each for each in self._earlier_proof if not lines or each[0] != "d"] + lines

    def propagate(
        self, assumptions: Literals = (), phase_saving: int = 0
    ) -> tuple[bool, list[int]]:
        """Whether there is no conflict, and the assumptions with what they imply."""
        assumed = list(dict.fromkeys(unpacked(pack_literals(assumptions))))
        implied = self._solver._consequences(packed(assumed))
        return (False, []) if implied is None else (True, assumed + implied)

    def enum_models(
        self, assumptions: Literals = (), projection: Iterable[int] = ()
    ) -> Iterator[list[int]]:
        """As in PySAT, each model is blocked by a clause that stays in the solver."""
        assumed = unpacked(pack_literals(assumptions))
        shown = list(() if projection is None else projection)
        if min(shown, default=1) < 1 or len(set(shown)) < len(shown):
            raise ValueError("a projection lists variables, each once")
        while self.solve(assumed):
            model = self.get_model() or []
            if max(shown, default=0) > len(model):
                raise ValueError(f"the projection has {max(shown)}, which is not in the model")
            model = [model[var - 1] for var in shown] or model
            self.add_clause([-lit for lit in model])
            yield model

    def set_phases(self, literals: Literals = (), hard: bool = False) -> None:
        """Phases are always hard: they hold for every decision, until they are set again."""
        self._solver.set_phases(literals)

    def supports_atmost(self) -> bool:
        return False

    def nof_vars(self) -> int:
        return max(self._solver.max_var, self._declared)

    def nof_clauses(self) -> int:
        return self._clause_count

    def time(self) -> float:
        return self._seconds

    def time_accum(self) -> float:
        return self._solver.stats.seconds

    def accum_stats(self) -> dict[str, int]:
        stats = self._solver.stats
        names = ("restarts", "conflicts", "decisions", "propagations")
        return {name: getattr(stats, name) for name in names}

    def _query(self, assumptions: Literals, limits: Limits, watch: Watch | None) -> Status:
        solver, started = self._solver, perf_counter()
        self._status, self._answer = Status.UNKNOWN, None
        self._status = solver._query(pack_literals(assumptions), limits, watch)
        self._answer, self._seconds = solver._dialogue.answer, perf_counter() - started
        self._width = self._declared
        self.sync_vpool()
        return self._status

    def _note_added(self, count: int, no_return: bool) -> bool | None:
        self._clause_count += count
        self.sync_vpool()
        return None if no_return else self.propagate()[0]


class _NamedSolver(Solver):
    """PySAT's class for one engine, which takes no name."""

    def __init__(
        self,
        bootstrap_with: Clauses | None = None,
        use_timer: bool = False,
        incr: bool = False,
        with_proof: bool = False,
        warm_start: bool = False,
        native_card: bool = False,
        sync_with: Pool | None = None,
        *,
        vpool: Pool | None = None,
        **ignored: object,
    ) -> None:
        _refuse_lost_clauses(ignored)
        super().__init__(
            bootstrap_with=bootstrap_with, with_proof=with_proof, vpool=vpool, sync_with=sync_with
        )


def _refuse_lost_clauses(ignored: Mapping[str, object]) -> None:
    for keyword, value in ignored.items():
        if isinstance(value, Iterable) and not isinstance(value, str | Mapping):
            raise TypeError(f"{keyword} is ignored, so give clauses as bootstrap_with=...")
