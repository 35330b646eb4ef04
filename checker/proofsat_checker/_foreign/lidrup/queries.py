"""What a LIDRUP proof must be about: the queries of an iCNF file, or any on a plain formula."""

from __future__ import annotations

from ..._errors import ProofError
from ..._formula.literals import shown_clause, unpacked
from . import InputsInAnyOrder, InputsInOrder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container

    from ..._formula import Formula


class FixedQueries:
    """The proof replays the file. Inputs stop at each `a` line until its query is answered.

    So each conclusion is about exactly the clauses before its line, under that line's assumptions.
    A file with no `a` line asks once, after its last clause and without assumptions.
    """

    def __init__(
        self, formula: Formula, queries: list[tuple[int, bytes]], answered: Container[int]
    ) -> None:
        self.formula = formula
        self.answered = answered  # the queries with an `s` line, up to which inputs may come
        self.queries = queries or [(len(formula._literals), b"")]
        self.done = 0
        self.inputs = InputsInOrder(formula._literals)
        self.inputs.allow(self.limit())

    def limit(self) -> int:
        is_over = self.done == len(self.queries)
        return len(self.formula._literals) if is_over else self.queries[self.done][0]

    def explain_input(self, clause: bytes) -> str:
        if (start := self.inputs.given_size()) < self.limit():
            return f"the input {shown(clause)} is not the file's next, {name(self.formula, start)}"
        if self.done < len(self.queries):
            return f"the input {shown(clause)} comes before query {self.done + 1} is concluded"
        return f"the input {shown(clause)} comes after the file's last clause"

    def begin_query(self, assumptions: bytes) -> None:
        number = self.done + 1
        if self.done == len(self.queries):
            raise ProofError(f"the file has no query {number}")
        if self.done not in self.answered:
            self.require_inputs()
        _, expected = self.queries[self.done]
        if set(unpacked(assumptions)) != set(unpacked(expected)):
            raise ProofError(
                f"query {number} assumes {shown(assumptions)}, and the file's {shown(expected)}"
            )

    def require_inputs(self) -> None:
        if (start := self.inputs.given_size()) != self.limit():
            clause = name(self.formula, start)
            raise ProofError(f"query {self.done + 1} comes before the file's {clause}")

    def end_query(self, concluded: bool) -> None:
        """An UNKNOWN claims nothing, so the file goes on after it too."""
        self.require_inputs()
        self.done += 1
        self.inputs.allow(self.limit())

    def shortfall(self) -> str | None:
        if self.done < len(self.queries):
            return f"the proof concludes only {self.done} of the file's {len(self.queries)} queries"
        return None


class FreeQueries:
    """The proof asks what it likes. Its inputs follow from the formula, so UNSAT carries over.

    SAT carries over once every clause has been given, which the last conclusion must have.
    """

    def __init__(self, formula: Formula, poll: Callable[[], None]) -> None:
        self.formula = formula
        self.missing: int | None = None  # at the last conclusion: a clause that was not given
        self.inputs = InputsInAnyOrder(formula._literals)
        while self.inputs.index_more():
            poll()

    def explain_input(self, clause: bytes) -> str:
        return f"the input {shown(clause)} is no clause of the formula, and holds none of its units"

    def begin_query(self, assumptions: bytes) -> None:
        """Any assumptions will do."""

    def end_query(self, concluded: bool) -> None:
        if concluded:
            self.missing = self.inputs.first_missing()

    def shortfall(self) -> str | None:
        if self.missing is None:
            return None
        clause = name(self.formula, self.missing)
        return f"the formula's {clause} was not given before the last conclusion"


def shown(literals: bytes) -> str:
    return shown_clause(unpacked(literals))


def name(formula: Formula, start: int) -> str:
    """The number and the literals of the clause that starts at this byte."""
    size = 0
    for number, clause in enumerate(formula, 1):
        if size == start:
            return f"clause {number} {shown_clause(clause)}"
        size += 4 * (len(clause) + 1)
    raise ValueError("no clause starts there")
