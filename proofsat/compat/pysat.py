"""PySAT's everyday `Solver` methods, with every answer certified.

>>> from proofsat.compat.pysat import Solver    # in place of pysat.solvers
>>> with Solver(name="g4", bootstrap_with=[[-1, 2], [-2, 3]]) as solver:
...     solver.solve(assumptions=[1, -3]), sorted(solver.get_core())
(False, [-3, 1])
"""

import io
from collections.abc import Iterator
from time import perf_counter
from typing import Self

from proofsat_checker._interface import Answer, Status, as_formula, pack_literals, packed, unpacked

from .. import _solver
from .._arguments.limits import Limits
from .._arguments.sources import Clauses, Literals
from .._solving.driver import Watch

__all__ = ["Cadical153", "Cadical195", "Glucose3", "Glucose4", "Minisat22", "Solver"]


class Solver:
    """`name` and any keyword that tunes one of PySAT's engines are accepted and ignored.

    As in PySAT, a getter returns None when the last answer does not provide what it asks for.
    """

    def __init__(
        self,
        name: str = "proofsat",
        bootstrap_with: Clauses | None = None,
        use_timer: bool = False,
        *,
        with_proof: bool = False,
        **ignored: object,
    ) -> None:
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

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.delete()

    def delete(self) -> None:
        self._solver.close()

    def add_clause(self, clause: Literals, no_return: bool = True) -> bool | None:
        self._solver.add_clause(clause)
        self._clause_count += 1
        return None if no_return else self.propagate()[0]

    def append_formula(self, formula: Clauses, no_return: bool = True) -> bool | None:
        clauses = as_formula(formula)
        self._solver.add_clauses(clauses)
        self._clause_count += len(clauses)
        return None if no_return else self.propagate()[0]

    def solve(self, assumptions: Literals = ()) -> bool:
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
        if model and len(model) < abs(model[-1]):
            true = set(model)
            return [var if var in true else -var for var in range(1, abs(model[-1]) + 1)]
        return model

    def get_core(self) -> list[int] | None:
        return list(self._answer.failed) or None if self._answer is not None else None

    def get_proof(self) -> list[str] | None:
        """The lines of the DRAT proof so far, if the solver was made `with_proof`."""
        return None if self._proof is None else self._proof.getvalue().splitlines()

    def propagate(
        self, assumptions: Literals = (), phase_saving: int = 0
    ) -> tuple[bool, list[int]]:
        """Whether there is no conflict, and the assumptions with what they imply."""
        assumed = list(dict.fromkeys(unpacked(pack_literals(assumptions))))
        implied = self._solver._consequences(packed(assumed))
        return (False, []) if implied is None else (True, assumed + implied)

    def enum_models(self, assumptions: Literals = ()) -> Iterator[list[int]]:
        """As in PySAT, each model is blocked by a clause that stays in the solver."""
        assumed = list(assumptions)
        while self.solve(assumed):
            model = self.get_model() or []
            self.add_clause([-lit for lit in model])
            yield model

    def set_phases(self, literals: Literals = ()) -> None:
        self._solver.set_phases(literals)

    def supports_atmost(self) -> bool:
        return False

    def nof_vars(self) -> int:
        return self._solver.max_var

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
        return self._status


class _NamedSolver(Solver):
    """PySAT's class for one engine, which takes no name."""

    def __init__(
        self,
        bootstrap_with: Clauses | None = None,
        use_timer: bool = False,
        *,
        with_proof: bool = False,
        **ignored: object,
    ) -> None:
        super().__init__(bootstrap_with=bootstrap_with, with_proof=with_proof)


Cadical153 = Cadical195 = Glucose3 = Glucose4 = Minisat22 = _NamedSolver
