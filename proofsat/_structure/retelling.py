"""Turning the log of a refutation with elimination into a proof (Soos and Bryant, 2023).

Only the steps that the empty clause rests on are kept. Among them, a clause that came from the
matrix follows from a sum of the reduced system's rows: those whose pivots it has. A row is in turn
a sum of equations, and an equation one of XORs. Each sum is proved once, with decision diagrams.
The lemmas then follow from their own hints.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from proofsat_checker._interface import packed, unpacked

from .._engine import Equations, Prover
from .constraints import Constraint
from .elimination import System
from .looking import LARGEST_PROOF
from .plan import plan_sum
from .proving import define, prove

if TYPE_CHECKING:
    from .._engine.structure.diagram import Diagram

_LEMMAS_A_TERM = 4  # in a sum, as plan.py counts them


class _Step(NamedTuple):
    literals: "array[int]"
    hints: "array[int]"


class _Proved(NamedTuple):
    constraint: Constraint
    diagram: "Diagram"


class _FailedError(Exception):
    """The prover was stopped, or something does not follow."""


class Retelling:
    def __init__(
        self, log: bytearray, clauses: bytes, found: Equations, system: System, pivots: set[int]
    ) -> None:
        self._found = found
        self._lemmas = _needed_steps(log)
        hinted = {hint for step in self._lemmas.values() for hint in step.hints}
        self._clauses = {n: clause for n, clause in enumerate(_split(clauses), 1) if n in hinted}
        self._reasons = defaultdict(list)  # by the pivots in them
        for number, step in self._lemmas.items():
            if not step.hints:
                self._reasons[tuple(sorted(pivots.intersection(map(abs, step.literals))))].append(
                    number
                )
        self._rows = {pivot: system.row(pivot) for pivot in sorted(set().union(*self._reasons))}
        self._equations = sorted({number for row in self._rows.values() for number in row.origins})
        self.cost = _LEMMAS_A_TERM * self._terms(system.variable_count, len(pivots))

    def _terms(self, variables: int, pivot_count: int) -> int:
        """About how many all the sums have."""
        terms = sum(map(len, self._clauses.values())) + len(self._lemmas)
        lengths = {number: len(self._found.equation(number)[0]) for number in self._equations}
        for number, length in lengths.items():
            parts = self._found.part_count(number)
            terms += (parts + length) * parts.bit_length()
        for row in self._rows.values():
            terms += len(row.origins) * min(sum(lengths[n] for n in row.origins), variables)
        for pivots in self._reasons:
            length = sum(len(self._rows[pivot].equation.variables) for pivot in pivots)
            terms += len(pivots) * min(length, variables - pivot_count + len(pivots))
        return terms

    def tell(self, prover: Prover) -> tuple[int, bytes] | None:
        try:
            ids = self._prove_leaves(prover)
        except _FailedError:
            return None
        for number, (literals, hints) in reversed(self._lemmas.items()):
            if hints:
                proved = array("q", map(ids.__getitem__, hints))
                ids[number] = prover.derive(packed(literals), proved.tobytes())
        return ids[max(self._lemmas)], prover.blamed()

    def _prove_leaves(self, prover: Prover) -> dict[int, int]:
        ids = {}
        for number, clause in self._clauses.items():
            diagram = define(prover, Constraint.at_least(1, clause))
            if not prover.prove_premise(diagram):
                raise _FailedError
            ids[number] = prover.prove_clause(diagram, packed(clause))[0]
            prover.delete(diagram)
        equations = {number: self._prove_equation(prover, number) for number in self._equations}
        rows = {
            pivot: _add_up(prover, [equations[number] for number in row.origins])
            for pivot, row in self._rows.items()
        }
        for pivots, numbers in self._reasons.items():
            diagram = _add_up(prover, [rows[pivot] for pivot in pivots]).diagram
            for number in numbers:
                ids[number] = prover.prove_clause(diagram, packed(self._lemmas[number].literals))[0]
            if len(pivots) > 1:
                prover.delete(diagram)
        return ids

    def _prove_equation(self, prover: Prover, number: int) -> _Proved:
        premises = list(map(Constraint.odd, self._found.parts(number)))
        plan = plan_sum(premises, LARGEST_PROOF, lambda: None)
        diagram = plan and prove(prover, plan._replace(levels=None))
        if plan is None or diagram is None:
            raise _FailedError
        return _Proved(plan.total, diagram)


def _add_up(prover: Prover, terms: list[_Proved]) -> _Proved:
    """The terms' own diagrams stay."""
    total = terms[0]
    for term in terms[1:]:
        constraint = total.constraint.plus(term.constraint)
        diagram = define(prover, constraint)
        if not prover.prove_sum(total.diagram, term.diagram, diagram):
            raise _FailedError
        if total is not terms[0]:
            prover.delete(total.diagram)
        total = _Proved(constraint, diagram)
    return total


def _needed_steps(log: bytearray) -> dict[int, _Step]:
    """By id, from the last step back. _engine/state/proof.py has the format."""
    words, starts, place = array("q", log), array("q"), 0
    while place < len(words):
        starts.append(place)
        place += 3 + words[place + 1] + words[place + 2]
    needed, steps = {words[starts[-1]]}, {}
    for start in reversed(starts):
        if words[start] in needed:
            middle = start + 3 + words[start + 1]
            step = _Step(words[start + 3 : middle], words[middle : middle + words[start + 2]])
            steps[words[start]] = step
            needed.update(step.hints)
    return steps


def _split(clauses: bytes) -> Iterable["array[int]"]:
    literals, start = unpacked(clauses), 0
    while start < len(literals):
        end = literals.index(0, start)
        yield literals[start:end]
        start = end + 1
