"""Stands between a search and a `Relaxer`'s offers, and notes the calls as a transcript.

The search sees no difference. Left out are solutions that no bound was made from, the literals of
questions that were not refuted, and what a method did after its last refutation.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from functools import partial
from itertools import count
from math import inf
from typing import IO, TypeVar

from proofsat_checker._interface import (
    ASIDE_CHANNEL,
    HEADER,
    LONGEST_RECORD,
    MAIN_CHANNEL,
    Call,
    Offers,
    ProofWriteError,
    RelaxerOffers,
    RowOffers,
    Search,
    Status,
    as_record,
    cost_text,
    packed,
)

_Offers = TypeVar("_Offers")
_Receiver = TypeVar("_Receiver", bound=Offers | RowOffers)
_BATCH = 24 << 16  # bytes of steps in one record, if they can be cut there


class Recorder:
    """The records wait in `spool`, an empty file."""

    def __init__(self, relaxer: RelaxerOffers, spool: IO[bytes]) -> None:
        self._relaxer, self._spool = relaxer, spool
        self._unneeded: dict[int, list[int]] = {}  # by channel: places since its last refutation
        self._unrefuted: set[int] = set()  # places of questions
        self._dropped: set[int] = set()
        self._places, self._channels = count(), count(ASIDE_CHANNEL + 1)
        self._cost: float = inf  # of the last solution that was noted
        dialogue = relaxer.dialogue
        self.offers = _with(
            relaxer,
            dialogue=_with(
                self._tapped(dialogue, MAIN_CHANNEL),
                row_offers=lambda: self._tapped(dialogue.row_offers(), next(self._channels)),
                ask_aside=self._ask_aside,
            ),
            ask_without=self._ask_without,
            ask_within=self._ask_within,
            charge=partial(self._call, Call.CHARGE, relaxer.charge),
            add_counts=partial(self._call, Call.ADD_COUNTS, relaxer.add_counts),
            harden=partial(self._call, Call.HARDEN, relaxer.harden),
            tighten=partial(self._call, Call.TIGHTEN, relaxer.tighten),
        )

    def finish(self) -> Iterator[bytes]:
        """The transcript, which claims the cost and the bound as they are now."""
        self._note_best()
        self._note(Call.CLAIM, b" ".join(map(cost_text, (self._cost, self._relaxer.lower_bound()))))
        dropped = self._dropped.union(*self._unneeded.values())
        self._spool.seek(0)
        for place, header in enumerate(iter(partial(self._spool.read, HEADER.size), b"")):
            body = self._spool.read(HEADER.unpack(header)[2])
            if place in self._unrefuted:
                yield as_record(Call.ASK_WITHOUT)
            elif place not in dropped:
                yield header + body

    def _note(self, call: Call, data: bytes = b"", channel: int = MAIN_CHANNEL) -> int:
        if len(data) >= LONGEST_RECORD:
            raise ProofWriteError("the problem is too large for a transcript")
        self._spool.write(as_record(call, data, channel))
        return next(self._places)

    def _note_best(self) -> None:
        if (best := self._relaxer.best()) is not None and best.cost < self._cost:
            self._cost = best.cost
            self._note(Call.SOLUTION, best.model)

    def _call(self, call: Call, method: Callable[[], object]) -> object:
        if call in (Call.HARDEN, Call.TIGHTEN):
            self._note_best()
        self._note(call)
        return method()

    def _ask_without(self, costs: Iterable[int], search: Search) -> Status:
        place = self._note(Call.ASK_WITHOUT, packed(literals := list(costs)))
        try:
            status = self._relaxer.ask_without(literals, search)
        finally:
            self._note(Call.END)
        if status is not Status.UNSAT:
            self._unrefuted.add(place)
        return status

    def _ask_within(self, most: int | None, search: Search) -> Status:
        self._note(Call.ASK_WITHIN, b"" if most is None else cost_text(most))
        try:
            return self._relaxer.ask_within(most, search)
        finally:
            self._note(Call.END)

    def _ask_aside(self, connect: Callable[[Offers], Search]) -> None:
        self._note(Call.ASK_ASIDE)
        try:
            self._relaxer.dialogue.ask_aside(lambda j: connect(self._tapped(j, ASIDE_CHANNEL)))
        finally:
            self._dropped.update(self._unneeded.pop(ASIDE_CHANNEL, ()))
            self._note(Call.END)

    def _tapped(self, offers: _Receiver, channel: int) -> _Receiver:
        unneeded = self._unneeded.setdefault(channel, [])

        def hand_over(take: Callable[..., int]) -> None:
            ids = array("q")

            def taken(*inputs: object) -> int:
                ids.append((first_id := take(*inputs)) or 0)
                return first_id

            offers.hand_over(taken)
            if ids or channel == MAIN_CHANNEL:
                place = self._note(Call.HAND_OVER, ids.tobytes(), channel)
                if channel != MAIN_CHANNEL:  # there it numbers the gates, so it must stay
                    unneeded.append(place)

        def add_steps(steps: bytes) -> None:
            offers.add_steps(steps)
            for batch in _batches(steps, isinstance(offers, RowOffers)):
                unneeded.append(self._note(Call.STEPS, batch, channel))

        def offer_refutation(final: int, failed: bytes, *go_on: Callable[[], bool]) -> object:
            answer = offers.offer_refutation(final, failed, *go_on)
            self._note(Call.REFUTATION, array("q", [final]).tobytes() + failed, channel)
            unneeded.clear()
            return answer

        return _with(
            offers, hand_over=hand_over, add_steps=add_steps, offer_refutation=offer_refutation
        )


def _with(offers: _Offers, **changes: object) -> _Offers:
    twin = copy(offers)
    vars(twin).update(changes)
    return twin


def _batches(steps: bytes, are_of_rows: bool) -> Iterator[bytes]:
    """Of whole steps."""
    start = 0
    while len(steps) - start > _BATCH:
        end, words = start + _BATCH * are_of_rows, memoryview(steps).cast("q")
        while end - start < _BATCH and end + 24 <= len(steps):
            end += 8 * (3 + max(words[end // 8 + 1] + words[end // 8 + 2], 0))
        yield steps[start:end]
        start = end
    if start < len(steps):
        yield steps[start:]
