"""What `minimize` and `maximize` count: the items that they are given, or a file's objective."""

from collections.abc import Iterable
from typing import SupportsIndex

from proofsat_checker._interface import Condition, FormulaError, Rules


def goal_of(
    rules: Rules,
    call: str,
    items: Iterable[Condition] | None,
    weights: Iterable[SupportsIndex] | None,
) -> tuple[Iterable[Condition], Iterable[SupportsIndex] | None]:
    if items is not None:
        return items, weights
    if weights is not None:
        raise FormulaError(f"{call} has weights but no items")
    if rules.goal is None:
        raise FormulaError(
            f"{call} needs items, unless an OPB file with '{call[:3]}:' was read; "
            "relax() finds the cheapest rules to drop"
        )
    if (wanted := rules.goal.call) != call:
        raise FormulaError(f"the file's objective is '{wanted[:3]}:', so call {wanted}()")
    return rules.goal.items, rules.goal.weights
