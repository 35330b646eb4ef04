"""The incremental solver."""

import threading
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Mapping
from typing import Self, SupportsIndex, TypeAlias

from proofsat_checker._errors import FormulaError
from proofsat_checker._formula import as_formula, pack_literals

from ._checked_engine import Answer, CheckedEngine
from ._engine import Engine
from ._errors import StateError
from ._limits import Limits
from ._options import resolve_options
from ._output import Target
from ._proof_file import ProofFile, choose_format
from ._stats import Stats
from ._status import Status

Literals: TypeAlias = Iterable[SupportsIndex]
Clauses: TypeAlias = Iterable[Literals]

_END_OF_CLAUSE = bytes(4)


class Solver:
    """Solves a growing set of clauses any number of times, and checks every answer.

    >>> solver = Solver([[1, 2], [-1, 2]])
    >>> solver.add_clause([-2, 3])
    >>> solver.solve(), solver.value(3)
    (<Status.SAT: 10>, True)
    >>> solver.solve([-3, 4]), solver.why()
    (<Status.UNSAT: 20>, [-3])

    `proof` is a path or a file object that receives every lemma and deletion, in `proof_format`.
    `certify=False` skips the check of UNSAT answers; models are always checked. Engine options go
    in `options` or as keywords.
    """

    def __init__(
        self,
        clauses: Clauses = (),
        *,
        proof: Target | None = None,
        proof_format: str | None = None,
        certify: bool = True,
        options: Mapping[str, int] | None = None,
        **named_options: int,
    ) -> None:
        settings = resolve_options({**(options or {}), **named_options})
        proof_format = choose_format(proof, proof_format)
        formula = as_formula(clauses)
        self._proof_file = None if proof is None else ProofFile(proof, proof_format)
        engine = Engine(settings, certify or proof is not None)
        self._engine = CheckedEngine(engine, certify, self._proof_file)
        self._guard = _Guard()
        self._pending = bytearray(formula._literals)  # clauses that the engine has yet to get
        self._max_var = formula.max_var
        self._answer: Answer | None = None

    @property
    def max_var(self) -> int:
        """The largest variable in any clause or assumption so far, or from `new_var`."""
        return self._max_var

    @property
    def stats(self) -> Stats:
        """The work of all solves so far."""
        return self._engine.stats

    def new_var(self) -> int:
        """A variable that has not been used."""
        with self._guard:
            if self._max_var == 2**31 - 1:
                raise FormulaError("there is no variable above 2147483647, which is in use")
            self._max_var += 1
            return self._max_var

    def add_clause(self, clause: Literals) -> None:
        """Add one clause for good. A clause that is refused adds nothing."""
        literals = pack_literals(clause)
        self._add(literals + _END_OF_CLAUSE, _largest_var(literals))

    def add_clauses(self, clauses: Clauses) -> None:
        """Add many clauses. If one is refused, none is added."""
        formula = as_formula(clauses)
        self._add(formula._literals, formula.max_var)

    def solve(
        self,
        assumptions: Literals = (),
        *,
        timeout: float | None = None,
        conflicts: int | None = None,
    ) -> Status:
        """Solve with the assumptions held true. They and the limits hold for this call only.

        The answer is `UNKNOWN` if `timeout` seconds or `conflicts` conflicts were not enough.
        """
        limits = Limits(timeout, conflicts)
        assumed = pack_literals(assumptions)
        with self._guard:
            self._answer = None
            self._max_var = max(self._max_var, _largest_var(assumed))
            if self._pending:
                self._engine.add_clauses(bytes(self._pending))
                self._pending.clear()
            self._answer = self._engine.solve(assumed, limits)
            return self._answer.status

    def model(self) -> list[int]:
        """After SAT: one literal for each variable in use, in ascending order."""
        return array("i", self._last(Status.SAT, "model()").model).tolist()

    def value(self, lit: SupportsIndex) -> bool:
        """After SAT: whether the literal is true. A variable that is not in use is false."""
        (number,) = array("i", pack_literals([lit]))
        model = memoryview(self._last(Status.SAT, "value()").model).cast("i")
        place = bisect_left(model, abs(number), key=abs)
        return (place < len(model) and model[place] == abs(number)) == (number > 0)

    def why(self) -> list[int]:
        """After UNSAT: assumptions that cannot hold together with the clauses."""
        return list(self._last(Status.UNSAT, "why()").failed)

    def close(self) -> None:
        """Close the proof file, if the solver opened it, and take no more clauses or queries."""
        if not self._guard.closed:
            with self._guard:
                self._guard.closed = True
                if self._proof_file is not None:
                    self._proof_file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def _add(self, literals: bytes, max_var: int) -> None:
        with self._guard:
            if self._proof_file is not None:
                self._proof_file.expect_inputs()
            self._answer = None
            self._max_var = max(self._max_var, max_var)
            self._pending += literals

    def _last(self, wanted: Status, call: str) -> Answer:
        answer = self._answer
        if answer is None:
            raise StateError(f"{call} needs an answer for the current clauses; call solve() first")
        if answer.status is not wanted:
            raise StateError(
                f"{call} needs the answer {wanted.name}, but the last was {answer.status.name}; "
                "test what solve() returns first"
            )
        return answer


class _Guard:
    """Lets in one call at a time, as the engine runs without the GIL."""

    def __init__(self) -> None:
        self.closed = False
        self._lock = threading.Lock()

    def __enter__(self) -> None:
        if self.closed:
            raise StateError("this solver is closed; make a new one")
        if not self._lock.acquire(blocking=False):
            raise StateError("this solver is busy in another call; give each thread its own")

    def __exit__(self, *details: object) -> None:
        self._lock.release()


def _largest_var(literals: bytes) -> int:
    return max(map(abs, array("i", literals)), default=0)
