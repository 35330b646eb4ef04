"""The literals that hold in every model, also called the backbone.

Only a literal of the first model can be one. It is forced once its negation is refuted, and free
once any later model lacks it, so the more a model differs, the fewer questions are left.
"""

from collections.abc import Callable, Iterable
from operator import neg

from .._formula.literals import packed, unpacked
from .dialogue import Dialogue
from .judge import Search
from .status import Status


def forced_literals(
    dialogue: Dialogue,
    variables: Iterable[int],
    search: Search,
    steer: Callable[[bytes], object] = lambda wished: None,
) -> list[int] | None:
    """Those of these variables, in ascending order, or None if there is no model.

    After each model, `steer` is told the literals that no model has held yet.
    """
    wanted = set(map(abs, variables))
    dialogue.include_variables(packed(wanted))
    answer = dialogue.decide(b"", search)
    if answer.status is Status.UNSAT:
        return None
    unseen = {-lit for lit in unpacked(answer.model) if abs(lit) in wanted}
    forced = []
    while unseen:
        if answer.status is Status.SAT:
            steer(packed(unseen))
        lit = unseen.pop()
        answer = dialogue.decide(packed([lit]), search)
        if answer.status is Status.SAT:
            unseen.difference_update(unpacked(answer.model))
        else:
            forced.append(lit)
    return sorted(map(neg, forced), key=abs)
