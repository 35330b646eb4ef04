"""The public function for cheapest relaxations."""

from collections.abc import Iterable, Mapping
from typing import SupportsIndex, overload

from proofsat_checker._interface import Key, Relaxation

from .._arguments.limits import Limits
from .._arguments.options import refuse_false_words
from .._arguments.sources import Clauses, Source
from .._errors import OptionError
from .cheapest import cheapest
from .constraints import load_constraints
from .effort import Effort
from .weights import Wcnf, set_weights


@overload
def relax(
    constraints: Mapping[Key, Clauses],
    *,
    weights: Mapping[Key, SupportsIndex] | Iterable[SupportsIndex] | None = ...,
    hard: Clauses = ...,
    timeout: float | None = ...,
    progress: bool = ...,
) -> Relaxation[Key, list[int]] | None: ...
@overload
def relax(
    constraints: Source | Wcnf,
    *,
    weights: Mapping[int, SupportsIndex] | Iterable[SupportsIndex] | None = ...,
    hard: Clauses = ...,
    timeout: float | None = ...,
    progress: bool = ...,
) -> Relaxation[int, list[int]] | None: ...
def relax(
    constraints: Mapping[Key, Clauses] | Source | Wcnf,
    *,
    weights: object = None,
    hard: Clauses = (),
    timeout: float | None = None,
    progress: bool = False,
) -> object:
    """The cheapest constraints to drop so that the rest can hold, or None if `hard` cannot.

    >>> rules = {"no nights": [[-1], [-2]], "weekends": [[3]], "cover": [[1, 2]]}
    >>> relax(rules, weights={"cover": 5, "no nights": 2})
    Relaxation(members=['no nights'], cost=2, optimal=True)

    `constraints` is what `unsat_core` takes. `weights` are whole numbers, by name or in order; the
    default is 1, or what a WCNF says. After a timeout or Ctrl-C the result is the best so far; if
    there is none yet, `TimeLimitError` or `KeyboardInterrupt` is raised. `progress` shows the
    cost and the bound on a terminal.
    """
    if isinstance(constraints, set | frozenset) and weights is not None:
        raise OptionError("a set of clauses has no order to match weights with; give a list")
    refuse_false_words(progress=progress)
    limits = Limits(timeout)
    loaded = load_constraints(constraints, hard, False, limits, weighted=True)
    if weights is not None:
        set_weights(loaded, weights)
    return cheapest(loaded, Effort(limits), progress=progress)
