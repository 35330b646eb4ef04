"""The methods that work on the cost as a whole, beside the search for cores.

An engine of cutting planes must beat the best solution, by itself or by branch and bound. Local
search and neighbourhoods only propose.
"""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from math import inf

from proofsat_checker._interface import RelaxerOffers, packed

from .._counts.local_search import FreshStarts, LocalSearch
from .._counts.neighbourhoods import Neighbourhoods
from .._counts.program import Program
from .branching import IMPORT_TICKS, Branching
from .cutting import Cutting
from .turns import Seat, Turns

_HALF_LIFE = 30_000_000  # ticks, of the hope that branching will soon end
_TICKS_A_BYTE = 4  # of the problem, to set a method up


class Improving:
    """Make it before anything is added to the relaxer's dialogue."""

    def __init__(
        self,
        relaxer: RelaxerOffers,
        turns: Turns,
        options: Mapping[str, int],
        poll: Callable[[], None],
    ) -> None:
        self._relaxer, self._turns, self._poll, self._seed = relaxer, turns, poll, options["seed"]
        clauses, rows = relaxer.dialogue.clauses(), relaxer.dialogue.rows_from(0)
        last_var = relaxer.last_var + len(relaxer.cost_literals)
        self._program = Program(clauses, rows, dict(relaxer.costs), last_var)
        self._tightened: int | None = None  # the cost that the last bound was made for
        self._followed: int | None = None  # the same for the phases
        self._proved = 0  # the last cost at the root that was put to the relaxer
        is_patient = bool(options["_structure_wait"])  # tests are not
        patience = is_patient * (2 if rows else 8)
        size = len(clauses) + 8 * sum(len(row.weights) for row in rows)
        wait = patience * (_TICKS_A_BYTE * size + 50_000)
        share = self._share = 1 if rows else 0.25
        if options["_local_search"]:
            turns.add(partial(self._propose, lambda: self._local), share, wait)
            later = wait + 4 * is_patient * IMPORT_TICKS
            turns.add(partial(self._propose, lambda: self._fresh), 0.4, later)
            turns.add(partial(self._propose, lambda: self._neighbourhoods), share, later)
        if sum(relaxer.costs.values()) < 2**57:
            if options["_cutting"]:
                self._cutting_seat = turns.add(self._cut, share * 0.6, wait)
            if options["_branching"]:
                self._branching_seat = turns.add(
                    self._branch, share, wait + (0.7 if rows else 2) * is_patient * IMPORT_TICKS
                )

    def best_model(self) -> bytes | None:
        """With its selectors."""
        if (best := self._relaxer.best()) is None:
            return None
        dropped, base = set(best.dropped), self._relaxer.last_var
        return best.model + packed(
            base + group if cost == -(base + group) and group not in dropped else -(base + group)
            for group, cost in self._relaxer.cost_literals.items()
        )

    @cached_property
    def _local(self) -> LocalSearch:
        return LocalSearch(self._program, self._seed)

    @cached_property
    def _fresh(self) -> FreshStarts:
        return FreshStarts(self._program, self._seed)

    @cached_property
    def _neighbourhoods(self) -> Neighbourhoods:
        return Neighbourhoods(self._program, self._seed)

    @cached_property
    def _cutting(self) -> Cutting:
        relaxer = self._relaxer
        cutting = Cutting(relaxer.dialogue, relaxer.offer_solution, self._program.last_var)
        cutting.engine.prefer(packed(-lit for lit in self._program.costs), False)
        return cutting

    @cached_property
    def _branching(self) -> Branching:
        return Branching(self._cutting, self._program.costs)

    def _propose(self, method: Callable[[], LocalSearch | Neighbourhoods], ticks: int) -> int:
        proposer = method()
        before = proposer.ticks
        if model := proposer.improve(self.best_model(), b"", ticks, self._poll):
            self._relaxer.offer_solution(model)
        return proposer.ticks - before + 10 * self._program.last_var

    def _cut(self, ticks: int) -> int:
        cutting = self._cutting
        before, best = cutting.ticks, self._relaxer.best()
        if best is not None and self._followed != best.cost:
            self._followed = best.cost
            cheap = packed(-lit for lit in self._program.costs)
            cutting.engine.prefer((self.best_model() or b"") + cheap, True)
        self._ask(cutting, self._cutting_seat, lambda none: cutting.run(none, ticks, self._poll))
        return cutting.ticks - before + 20 * len(self._program.costs)

    def _branch(self, ticks: int) -> int:
        branching, seat, relaxer = self._branching, self._branching_seat, self._relaxer
        before = branching.ticks
        if (best := relaxer.best()) is not None:
            branching.cost_to_beat = best.cost
        self._ask(branching.cutting, seat, lambda none: branching.run(none, ticks, self._poll))
        if branching.root_cost > max(self._proved, relaxer.lower_bound()):
            self._proved = branching.root_cost
            relaxer.ask_within(branching.root_cost - 1, branching.refute_below_root)
        if branching.root_cost:  # its tree shows no pay until the end, so the root speaks for it
            is_ahead = branching.root_cost >= relaxer.lower_bound()
            seat.share = (
                2 + 8 * 0.5 ** (branching.ticks / _HALF_LIFE) if is_ahead else self._share / 2
            )
        if branching.is_unavailable:
            seat.used = inf
        return branching.ticks - before

    def _ask(self, cutting: Cutting, seat: Seat, search: Callable[[bytes], None]) -> None:
        if (best := self._relaxer.best()) is not None and best.cost != self._tightened:
            self._tightened = best.cost
            self._relaxer.tighten()
        self._relaxer.ask_within(None, search)
        if cutting.has_failed:
            seat.used = inf
