"""A core is refuted once more, by itself, so that a second checker is shown just its clauses."""

from collections.abc import Callable, Hashable

from ..._inference.require import require
from ..judge import Search, SecondChecker
from ..linear import LinearDialogue, LinearOffers
from ..record import Record
from ..status import Status
from .core import Core


def confirm_core(
    core: Core[Hashable], second: SecondChecker, connect: Callable[[LinearOffers], Search]
) -> None:
    """It stays unconfirmed if the search refutes its counts by sums."""
    constraints, groups = core._constraints, core._groups
    formula = constraints.formula(groups)
    rows = [row for group in [0, *groups] for row in constraints.rows.get(group, ())]
    last_var = max([formula.max_var, *(abs(lit) for row in rows for lit in row.weights)])
    dialogue = LinearDialogue(Record(formula._literals, last_var), rows, second=second)
    answer = dialogue.decide(b"", connect(dialogue.offers()))
    require(answer.status is Status.UNSAT, "core: it has a model")
    core._confirmed_by = answer.confirmed_by
