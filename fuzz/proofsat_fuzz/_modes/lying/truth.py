"""Brute force, which shares nothing with the engine or the checker.

A set of assignments is an integer with one bit for each row of the truth table.
"""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain

from ..._faults import require
from ..._generators.builder import Clauses

MOST_VARIABLES = 12
ALL_ROWS = (1 << (1 << MOST_VARIABLES)) - 1
_FALSE_IN = {-var: ALL_ROWS // ((1 << (1 << var - 1)) + 1) for var in range(1, MOST_VARIABLES + 1)}
_ROWS_OF = _FALSE_IN | {-lit: ALL_ROWS ^ rows for lit, rows in _FALSE_IN.items()}


def rows_of(clauses: Iterable[Iterable[int]], assumed: Iterable[int] = ()) -> int:
    """Those that satisfy the clauses and the assumptions."""
    rows = ALL_ROWS
    for clause in chain(clauses, ([lit] for lit in assumed)):
        satisfying = 0
        for lit in clause:
            satisfying |= _ROWS_OF.get(lit, 0)
        rows &= satisfying
    return rows


def follows(clause: Iterable[int], rows: int) -> bool:
    return not rows & ~rows_of([clause])


def variables_of(clauses: Iterable[Iterable[int]]) -> set[int]:
    return {abs(lit) for clause in clauses for lit in clause}


def propagated(clauses: Clauses, assumed: Iterable[int]) -> set[int]:
    """Every literal that unit propagation reaches in some order. It goes on past conflicts."""
    true, size = set(assumed), -1
    while size < len(true):
        size = len(true)
        for clause in clauses:
            not_false = {lit for lit in clause if -lit not in true}
            if len(not_false) < 2:
                true.update(not_false or clause)
    return true


def judge_variables(model: Sequence[int], least: set[int], most: set[int]) -> None:
    variables = [abs(lit) for lit in model]
    require(variables == sorted(set(variables)), "a model is out of order or repeats a variable")
    require(least.issubset(variables), "a model leaves out a variable")
    require(most.issuperset(variables), "a model has a variable that is not in use")


def judge_model(model: Sequence[int], clauses: Clauses, assumed: Iterable[int]) -> None:
    true = set(model)
    require(true.issuperset(assumed), "a model breaks an assumption")
    require(not any(map(true.isdisjoint, clauses)), "a model leaves a clause false")


def judge_failed(failed: Sequence[int], clauses: Clauses, assumed: Collection[int]) -> None:
    require(set(failed) <= set(assumed), "a failed assumption was not assumed")
    require(len(set(failed)) == len(failed), "a failed assumption repeats")
    require(not rows_of(clauses, failed), "the clauses can hold with the failed assumptions")


def judge_enumeration(models: Clauses, rows: int, is_complete: bool) -> None:
    """Each model must take some of the rows, and none that another has taken."""
    for model in models:
        taken = rows & rows_of([], model)
        require(taken, "an enumerated model is false or repeats")
        rows ^= taken
    require(not (is_complete and rows), "an enumeration misses a model")
