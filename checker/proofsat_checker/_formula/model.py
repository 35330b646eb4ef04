"""Judges SAT answers: a model must make a literal of every original clause true."""

import cython
from cython import cclass, cfunc, final, nogil

if not cython.compiled:
    from .._base.kinds import Flag, IntPtr, Long
    from .assignment import Assignment
    from .packed import clause_at, count_literals, count_terminated, variable_of, view
    from .witnesses import Witnesses


@final
@cclass
class ModelChecker:
    """Checks models against the clauses added so far. One thread may use it at a time.

    The first check is one plain pass over the caller's own bytes. Only a second check builds the
    lists of witnesses that make further ones cheap.
    """

    added: list[bytes]  # the clauses that `witnesses` does not have
    witnesses: Witnesses
    has_checked: Flag

    def __init__(self) -> None:
        self.added = []
        self.witnesses = Witnesses()
        self.has_checked = False

    def add_clauses(self, literals: bytes) -> None:
        """Add whole packed clauses."""
        if count_terminated(literals):
            self.added.append(literals)

    def check(self, model: bytes, assumptions: bytes = b"") -> str | None:
        """None if the model holds, else a sentence that names its first fault.

        Both arguments are packed literals. The model may leave variables out.
        """
        values = Assignment()
        return (
            assign_model(values, model)
            or check_assumptions(values, assumptions)
            or (self.check_again(values) if self.has_checked else self.check_first(values))
        )

    @cfunc
    def check_first(self, values: Assignment) -> str | None:
        self.has_checked = True
        clauses = b"".join(self.added)
        self.added = [clauses]
        return check_clauses(values, view(clauses), count_terminated(clauses))

    @cfunc
    def check_again(self, values: Assignment) -> str | None:
        witnesses = self.witnesses
        witnesses.literals.extend(b"".join(self.added))
        self.added = []
        with nogil:
            all_true: Flag = witnesses.all_true(values)
        if all_true:
            return None
        return check_clauses(values, witnesses.literals.at, witnesses.literals.size)


@cfunc
def assign_model(values: Assignment, model: bytes) -> str | None:
    size = count_literals(model)
    literals = view(model)
    with nogil:
        assigned = values.assign(literals, size)
    if assigned == size:
        return None
    if literals[assigned] == 0:
        return "the model holds 0, which is not a literal"
    return f"the model makes variable {variable_of(literals[assigned])} both true and false"


@cfunc
def check_assumptions(values: Assignment, assumptions: bytes) -> str | None:
    size = count_literals(assumptions)
    literals = view(assumptions)
    for i in range(size):
        if not values.holds(literals[i]):
            return f"the model does not hold the assumption {literals[i]}"
    return None


@cfunc
def check_clauses(values: Assignment, literals: IntPtr, size: Long) -> str | None:
    with nogil:
        start = values.first_unsatisfied(literals, size)
    if start == size:
        return None
    number: Long = 1
    for i in range(start):
        number += literals[i] == 0
    clause = clause_at(literals, start)
    shown = " ".join(map(str, clause[:20])) + (" ..." if len(clause) > 20 else "")
    return f"the model does not satisfy clause {number} ({shown or 'the empty clause'})"
