"""Answers the questions of one dialogue by all methods in turn.

Without counts there is only the main engine. With them there are also cutting planes, local search,
and branching on a linear program. A method that has answered goes first next time.
"""

from collections.abc import Mapping
from functools import cached_property
from math import inf
from random import Random

from proofsat_checker._interface import (
    LinearOffers,
    Offers,
    Search,
    TimeLimitError,
    largest_var,
    packed,
    unpacked,
)

from .._arguments.limits import Limits
from .._counts.local_search import LocalSearch
from .._counts.program import Program
from .._solving.driver import Driver, Watch
from .._structure.one_shot import OneShot
from .._structure.query import ProofRules
from .branching import IMPORT_TICKS, Branching
from .clausal import SLOWNESS, Clausal
from .cutting import Cutting
from .turns import Seat, Turns

TICKS_A_CONFLICT = 300
_TICKS_A_NODE = 400  # of a counter, to encode it and to load it
_BEFORE_ONE_SHOT, _ONE_SHOT_CONFLICTS = 30_000_000, 100_000
_HEAD_START = 10_000_000  # ticks of the main engine, as a second checker reads only its refutations


class _OutOfTimeError(Exception):
    pass


class Hybrid:
    def __init__(self, dialogue: LinearOffers, options: Mapping[str, int]) -> None:
        self.turns = Turns()
        self._dialogue, self._options = dialogue, options
        self._clausal = Clausal(dialogue, options)
        self._main = self.turns.add(self._learn)
        self._rows = 0  # that it has seen
        self._is_eager = not options["_structure_wait"]  # for tests: no method waits
        self._has_answered = False
        self.has_stopped = False  # by a limit of time, or by an engine itself
        self._assumptions, self._limits = b"", Limits()
        self._watch: Watch | None = None
        self._model: bytes | None = None  # the last that a method on the counts has found
        self._local: tuple[LocalSearch, bytes, int] | None = None  # with its clauses and rows
        self._phases: dict[str, bytes] = {}  # by engine, until it has them

    @property
    def has_counts(self) -> bool:
        return self._rows > 0

    def within(
        self, limits: Limits, must_answer: bool = False, watch: Watch | None = None
    ) -> Search:
        """`must_answer` is for a series of questions, each too short to look at the clock."""

        def search(assumptions: bytes) -> None:
            if must_answer and limits.expired():
                raise TimeLimitError("the time ran out")
            if watch is not None:
                watch()
            self.solve(assumptions, limits, watch)

        return search

    def steer(self, literals: bytes) -> None:
        """Each engine is to try these first."""
        self._phases = {"main": literals, "cutting": literals}

    def solve(
        self, assumptions: bytes, limits: Limits, watch: Watch | None = None, ticks: float = inf
    ) -> None:
        """A limit on conflicts is turned into ticks, unless the main engine is alone."""
        self._assumptions, self._limits, self._watch = assumptions, limits, watch
        self._seat_methods()
        turns, start = self.turns, self.turns.ticks
        if limits.conflicts is not None and self.has_counts:
            ticks = min(ticks, TICKS_A_CONFLICT * limits.conflicts)
            self._limits = limits.with_conflicts(None)
        elif not self.has_counts and (limits.conflicts is not None or ticks < inf):
            self._follow_phases()
            turns.charge(self._main, used := self._clausal.run(assumptions, ticks, limits, watch))
            self.has_stopped = used < ticks
            return
        is_one_shot_due = ticks == inf
        try:
            if self._has_head_start():
                self._learn(_HEAD_START)
            while self._is_open() and turns.ticks - start < ticks:
                seat = turns.next()
                is_late = turns.ticks - start >= _BEFORE_ONE_SHOT or self._is_eager
                if seat is self._main and is_one_shot_due and is_late:
                    is_one_shot_due = False
                    self._solve_once(start)
                else:
                    self._take_turn(seat, start)
            self.has_stopped = turns.ticks - start < ticks
        except _OutOfTimeError:
            self.has_stopped = True
        self._has_answered = True

    def _has_head_start(self) -> bool:
        is_cheap_to_encode = self._main.wait <= self.turns.ticks + _HEAD_START
        is_wanted = self._dialogue.has_second and bool(self._options["_clausal"])
        return is_wanted and self.has_counts and is_cheap_to_encode

    def _take_turn(self, seat: Seat, start: int) -> None:
        self.turns.run(seat, self.turns.length(start) if self.has_counts else _BEFORE_ONE_SHOT)
        if self._dialogue.is_answered():
            seat.reward(1 + min((self.turns.ticks - start) / 300_000, 3))
            self.turns.put_first(seat)

    def _seat_methods(self) -> None:
        if not (rows := self._dialogue.rows_from(self._rows)):
            return
        nodes = sum(len(w) * min(b, sum(w.values()) - b + 1, 64) for w, b, _ in rows if b > 0)
        self._main.wait = 0 if self._is_eager else self.turns.ticks + _TICKS_A_NODE * max(nodes, 1)
        if not self._rows:
            options, turns, patience = self._options, self.turns, not self._is_eager
            self._main.share = 2
            if options["_cutting"]:
                self._cutting_seat = turns.add(self._cut)
            if options["_branching"]:
                self._branching_seat = turns.add(self._branch, 1, patience * IMPORT_TICKS / 2)
            if not options["_clausal"] and len(turns.seats) > 1:
                self._main.used = inf
            if options["_local_search"]:
                turns.add(self._walk, 0.7, patience)
            if self._is_eager:
                Random(options["seed"]).shuffle(turns.seats)
        self._rows += len(rows)

    def _retire(self, seat: Seat) -> None:
        """The main engine can answer anything."""
        seat.used, self._main.used = inf, min(self._main.used, seat.used)

    def _is_open(self) -> bool:
        return not (self._dialogue.is_answered() or self._limits.expired())

    def _poll(self) -> None:
        if self._watch is not None:
            self._watch()
        if self._limits.expired():
            raise _OutOfTimeError

    def _take_model(self, model: bytes) -> None:
        self._model = model
        self._dialogue.offer_model(model)

    def _follow_phases(self) -> None:
        if phases := self._phases.pop("main", b""):
            self._clausal.session.engine.prefer(phases)

    def _learn(self, ticks: int) -> int:
        self._follow_phases()
        used = self._clausal.run(self._assumptions, ticks, self._limits, self._watch)
        if self._is_open() and used < ticks:
            raise _OutOfTimeError  # it has stopped by itself
        return used

    @cached_property
    def _cutting(self) -> Cutting:
        return Cutting(self._dialogue, self._take_model)

    def _cut(self, ticks: int) -> int:
        cutting = self._cutting
        before = cutting.ticks
        if phases := self._phases.pop("cutting", b""):
            cutting.engine.prefer(phases, True)
        cutting.run(self._assumptions, ticks, self._poll)
        if cutting.has_failed:
            self._retire(self._cutting_seat)
        return cutting.ticks - before

    @cached_property
    def _branching(self) -> Branching:
        return Branching(self._cutting, {})

    def _branch(self, ticks: int) -> int:
        """Once the relaxation has a solution it seldom pays."""
        branching, seat = self._branching, self._branching_seat
        before, nodes = branching.ticks, branching.nodes
        branching.run(self._assumptions, ticks, self._poll)
        seat.share = 0.25 if branching.nodes > nodes else 2 if not branching.nodes else seat.share
        if branching.is_unavailable or branching.cutting.has_failed:
            self._retire(seat)
        return branching.ticks - before

    def _walk(self, ticks: int) -> int:
        """Unit clauses that came after it was set up are assumed. Others call for a new set-up."""
        clauses = self._dialogue.clauses()
        local, known, rows = self._local or (None, b"", 0)
        new = unpacked(clauses[len(known) :])
        are_units = 0 not in new[::2] and not any(new[1::2])
        given = new.tobytes() + self._assumptions + (self._model or b"")
        fits = local is not None and rows == self._rows and largest_var(given) <= local.last_var
        if local is None or not (fits and are_units and clauses.startswith(known)):
            if local is not None:  # a turn is lost, or a listing would pay for one at each model
                self._local = None
                return ticks
            counts = self._dialogue.rows_from(0)
            used = clauses + given + packed(lit for row in counts for lit in row.weights)
            if (last_var := largest_var(used)) > len(used) + 1000:
                return 10 * ticks
            local = LocalSearch(Program(clauses, counts, {}, last_var), self._options["seed"])
            self._local, new = (local, clauses, self._rows), unpacked(b"")
        before, fixed = local.ticks, new[::2].tobytes() + self._assumptions
        if model := local.improve(self._model, fixed, ticks, self._poll):
            self._take_model(model)
        return local.ticks - before

    def _solve_once(self, start: int) -> None:
        """It has techniques that an incremental solver cannot use, but keeps nothing it learns.

        So it runs to the end only on a first question. It takes the main engine's seat, and the
        others have their turns while it waits.
        """
        limits = self._limits.with_conflicts(_ONE_SHOT_CONFLICTS if self._has_answered else None)
        limits = Limits(limits.remaining(), limits.conflicts)
        rules = ProofRules.SR if self._dialogue.allows_sr_aside else ProofRules.RAT
        searcher, charged = OneShot(self._options, True, rules), 0

        def let_others_run() -> None:
            nonlocal charged
            self._poll()
            if (ticks := SLOWNESS * searcher.counters()["ticks"] - charged) >= self.turns.length(
                start
            ):
                self.turns.charge(self._main, ticks)
                charged += ticks
                while self._is_open() and (seat := self.turns.next()) is not self._main:
                    self._take_turn(seat, start)
                if not self._is_open():
                    limits.expire()

        def connect(judge: Offers) -> Search:
            return Driver(judge, searcher).within(limits, let_others_run)

        self._dialogue.ask_aside(connect)
