"""The public functions."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import islice
from typing import overload

from proofsat_checker._interface import Constraints, Core, Key, ProgressLine

from .._arguments.limits import Limits
from .._arguments.options import refuse_false_words, whole_number
from .._arguments.sources import Clauses, Source
from .._errors import OptionError, TimeLimitError
from .._solving.job import choose_second
from .confirming import get_confirmed
from .constraints import load_constraints
from .effort import Effort
from .find import Finder
from .weights import Wcnf


@overload
def unsat_core(
    constraints: Mapping[Key, Clauses],
    *,
    hard: Clauses = ...,
    minimal: bool = ...,
    smallest: bool = ...,
    prefer: Iterable[Key] = ...,
    timeout: float | None = ...,
    strict: bool = ...,
    progress: bool = ...,
    confirm: str | None = ...,
) -> Core[Key] | None: ...
@overload
def unsat_core(
    constraints: Source | Wcnf,
    *,
    hard: Clauses = ...,
    minimal: bool = ...,
    smallest: bool = ...,
    prefer: Iterable[int] = ...,
    timeout: float | None = ...,
    strict: bool = ...,
    progress: bool = ...,
    confirm: str | None = ...,
) -> Core[int] | None: ...
def unsat_core(
    constraints: Mapping[Key, Clauses] | Source | Wcnf,
    *,
    hard: Clauses = (),
    minimal: bool = True,
    smallest: bool = False,
    prefer: Iterable[Hashable] = (),
    timeout: float | None = None,
    strict: bool = False,
    progress: bool = False,
    confirm: str | None = None,
) -> object:
    """Constraints that cannot all hold together with `hard`, or None if all can.

    >>> rules = {"no nights": [[-1], [-2]], "weekends": [[3]], "cover": [[1, 2]]}
    >>> unsat_core(rules)
    Core(members=['no nights', 'cover'], minimal=True)

    `constraints` is a mapping from names to clauses, a list of clauses, a CNF, GCNF or WCNF file,
    or PySAT's `WCNF`.
    `prefer` lists those that you would rather see blamed, the most suspect first. On a timeout the
    result is the smallest core so far; if there is none yet, `TimeLimitError` is raised.
    With `confirm`, that second checker must accept a refutation of the core too, as in `solve`.
    """
    refuse_false_words(minimal=minimal, smallest=smallest, strict=strict, progress=progress)
    choose_second(confirm)
    limits = Limits(timeout)
    loaded = load_constraints(constraints, hard, strict, limits)
    core = find_core(loaded, limits, minimal, smallest, groups_named(loaded, prefer), progress)
    if core is not None:
        get_confirmed(core, confirm, Effort(limits))
    return core


@overload
def unsat_cores(
    constraints: Mapping[Key, Clauses],
    *,
    hard: Clauses = ...,
    limit: int | None = ...,
    timeout: float | None = ...,
) -> Iterator[Core[Key]]: ...
@overload
def unsat_cores(
    constraints: Source | Wcnf,
    *,
    hard: Clauses = ...,
    limit: int | None = ...,
    timeout: float | None = ...,
) -> Iterator[Core[int]]: ...
def unsat_cores(
    constraints: Mapping[Key, Clauses] | Source | Wcnf,
    *,
    hard: Clauses = (),
    limit: int | None = None,
    timeout: float | None = None,
) -> object:
    """Every minimal core, or the first `limit`, each found when it is asked for.

    >>> sorted(core.members for core in unsat_cores([[1], [-1], [2], [-1, -2]]))
    [[0, 1], [0, 2, 3]]

    Once `timeout` seconds have passed since this call, asking for more raises `TimeLimitError`.
    """
    effort = Effort(Limits(timeout))
    loaded = load_constraints(constraints, hard, False, effort.limits)
    return islice(Finder(loaded, effort).all_cores(), checked_limit(limit))


@overload
def correction_sets(
    constraints: Mapping[Key, Clauses],
    *,
    hard: Clauses = ...,
    limit: int | None = ...,
    timeout: float | None = ...,
) -> Iterator[list[Key]]: ...
@overload
def correction_sets(
    constraints: Source | Wcnf,
    *,
    hard: Clauses = ...,
    limit: int | None = ...,
    timeout: float | None = ...,
) -> Iterator[list[int]]: ...
def correction_sets(
    constraints: Mapping[Key, Clauses] | Source | Wcnf,
    *,
    hard: Clauses = (),
    limit: int | None = None,
    timeout: float | None = None,
) -> object:
    """Every minimal set of constraints without which the rest can hold. Limits are as for cores.

    >>> sorted(correction_sets([[1], [-1], [2], [-1, -2]]))
    [[0], [1, 2], [1, 3]]

    If all can hold, the only one is empty. If the hard clauses clash, there is none.
    """
    effort = Effort(Limits(timeout))
    loaded = load_constraints(constraints, hard, False, effort.limits)
    return islice(Finder(loaded, effort).all_corrections(), checked_limit(limit))


def checked_limit(limit: int | None) -> int | None:
    return None if limit is None else whole_number("limit", limit, high=2**62)


def groups_named(constraints: Constraints, keys: Iterable[Hashable]) -> list[int]:
    if isinstance(keys, Mapping) and any(hasattr(value, "__float__") for value in keys.values()):
        raise OptionError("prefer takes a list of constraints, and would ignore these values")
    if isinstance(keys, str | bytes):
        raise OptionError(f"prefer takes a list of constraints, such as [{keys!r}]")
    wanted = list(dict.fromkeys(keys))
    numbers = {key: group for group, key in enumerate(constraints.keys) if group} if wanted else {}
    for key in wanted:
        is_mask = type(key).__name__.startswith("bool")  # NumPy's too
        if key not in numbers or (is_mask and type(constraints.keys[numbers[key]]) is int):
            raise OptionError(f"the preferred constraint {key!r} does not exist")
    return [numbers[key] for key in wanted]


def find_core(
    constraints: Constraints,
    limits: Limits,
    minimal: bool,
    smallest: bool,
    preferred: list[int],
    progress: bool,
    endings: tuple[type[BaseException], ...] = (TimeLimitError,),
) -> Core[Hashable] | None:
    if (smallest or preferred) and not minimal:
        raise OptionError("a smallest or preferred core is a minimal one, so do not turn that off")
    if smallest and preferred:
        raise OptionError("a core can be the smallest or the preferred one, not both")
    with ProgressLine(lambda: finder.describe(), progress) as line:
        finder = Finder(constraints, Effort(limits, watch=line.update))

        def find() -> Core[Hashable] | None:
            if not minimal:
                return finder.quick()
            core = finder.minimal(constraints.everything, preferred)
            return finder.smallest(core) if core and smallest else core

        return finder.at_best(find, endings)
