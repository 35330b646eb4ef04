"""A search beside the main one, which eliminates among the XORs at every step.

Variables that only XORs have are eliminated beforehand, and get their values afterwards. A model is
checked like any other, so the search keeps no log. If it refutes the formula soon, it runs again
with one, from which retelling.py makes a proof.
"""

from collections.abc import Callable, Generator, Mapping
from functools import partial

from proofsat_checker._interface import Status, packed, unpacked

from .._engine import Equations, GaussSearch
from .elimination import Equation, System
from .looking import DISCOUNT, LARGEST_PROOF, Finding, Look, LookContext, Model
from .retelling import Retelling

NEARLY_ALL = 0.9  # of the clauses
TANGLED = 2.5  # equations that a variable is in, on average; in circuits it is under 2
_LARGEST_MATRIX = 2**21  # bits; each propagation goes over it
_LARGEST_FORMULA = 1_000_000  # literals of the other clauses, which the search holds anew
_TURN = 100_000  # ticks
_MOST_RETOLD, _LONGEST_LOG = 30_000, 2**23  # conflicts; bytes
_TICKS_A_LEMMA = 30  # of the main search, which may be done sooner, before a proof is begun
_IDLE_DISCOUNT = 4  # for a turn in which the conflicts had little to do with the XORs


def search_with_elimination(
    context: LookContext,
    options: Mapping[str, int],
    found: Equations,
    systems: list[System],
    may_refute: bool,
) -> Look | None:
    """None unless it promises to pay. It keeps no hold on the extractor, which is large."""
    count, _, knotted = found.sizes()
    is_alone = knotted >= NEARLY_ALL * context.extractor.clause_count()
    if not (systems and len(systems[0]) == count and (is_alone or found.overlap(0) >= TANGLED)):
        return None
    system, shared = systems[0], set(unpacked(found.shared_variables()))
    pivots = system.pivots_among(shared)
    if len(pivots) * len(shared) <= _LARGEST_MATRIX:
        clauses = found.other_clauses(context.extractor)
        if len(clauses) <= 4 * _LARGEST_FORMULA:
            return _search(options, found, system, pivots, clauses, may_refute, context.poll)
    return None


def _search(
    options: Mapping[str, int],
    found: Equations,
    system: System,
    pivots: list[int],
    clauses: bytes,
    may_refute: bool,
    poll: Callable[[], None],
) -> Look:
    yield len(clauses) // DISCOUNT
    rows = b"".join(_odd_literals(system.row(pivot).equation) for pivot in pivots)
    start = partial(GaussSearch, options, clauses, rows)
    search = start(False)
    while not (outcome := search.run(_TURN)):
        poll()
        yield _TURN // (DISCOUNT if search.needed_rows() else _IDLE_DISCOUNT)
    if outcome == Status.SAT.value:
        literals = search.model()
        yield Model(found.model(literals + packed(system.solution(set(unpacked(literals))))))
    elif may_refute and search.conflicts() <= _MOST_RETOLD:
        search = start(True)
        if log := (yield from _log_of(search, poll)):
            retelling = Retelling(log, clauses, found, system, set(pivots))
            if retelling.cost <= LARGEST_PROOF:
                yield retelling.cost * _TICKS_A_LEMMA // DISCOUNT
                yield Finding("parity", [], retelling)


def _log_of(search: GaussSearch, poll: Callable[[], None]) -> Generator[int, None, bytearray]:
    """Empty if it is too long."""
    log, outcome = bytearray(), 0
    while not outcome and len(log) <= _LONGEST_LOG:
        poll()
        yield _TURN // DISCOUNT
        outcome = search.run(_TURN)
        log += search.take_steps()
    return log if outcome else bytearray()


def _odd_literals(equation: Equation) -> bytes:
    first, *rest = equation.variables
    return packed([first if equation.parity else -first, *rest, 0])
