"""Makes the calls of a transcript on a new `Relaxer`, which alone decides what they show."""

import re
from array import array
from collections.abc import Callable, Iterator
from math import inf
from pathlib import Path

from ..._answers.cores.constraints import Constraints
from ..._answers.cores.relaxation import Relaxer, RelaxerOffers
from ..._answers.judge import Offers, Search
from ..._answers.linear import RowOffers
from ..._errors import CertificationError, CheckError
from .stored_rules import RefusalError
from .transcript import ASIDE_CHANNEL, MAIN_CHANNEL, Call, cost_of, read_records

# A few bytes can ask for a row of all costs, or for a copy of the problem. A search does so seldom.
_SPARE_TERMS, _TERMS_A_BYTE = 1 << 24, 8
_MOST_ROW_CHECKERS = 8


def replayed(constraints: Constraints, path: Path, poll: Callable[[], None]) -> Relaxer:
    """It has come as far as the transcript claims. Otherwise `ValueError` is raised."""
    relaxer = Relaxer(constraints)
    with path.open("rb") as file:
        try:
            _Replay(relaxer, read_records(file), path.stat().st_size, poll).run()
        except CertificationError as error:
            fault = re.sub(r"^the checker refused the solver's |, so no answer .*", "", str(error))
            raise RefusalError(fault) from error
    return relaxer


class _Replay:
    def __init__(
        self,
        relaxer: Relaxer,
        records: Iterator[tuple[Call, bytes, int]],
        size: int,
        poll: Callable[[], None],
    ) -> None:
        self._offers, self._record = RelaxerOffers(relaxer), relaxer._dialogue.record
        self._records, self._poll = records, poll
        self._judges: dict[int, Offers] = {MAIN_CHANNEL: self._offers.dialogue}
        self._terms_left = _SPARE_TERMS + _TERMS_A_BYTE * size
        self._rows: dict[int, RowOffers] = {}

    def run(self) -> None:
        offers = self._offers
        plain: dict[Call, Callable[[], object]] = {
            Call.CHARGE: offers.charge,
            Call.ADD_COUNTS: offers.add_counts,
            Call.HARDEN: offers.harden,
            Call.TIGHTEN: offers.tighten,
        }
        for call, data in self._calls():
            if call is Call.TIGHTEN or (call is Call.ASK_WITHIN and data):
                self._make_room_for_bound()
            if call in plain:
                plain[call]()
            elif call is Call.SOLUTION:
                offers.offer_solution(self._literals(data).tobytes())
            elif call is Call.ASK_WITHOUT:
                offers.ask_without(self._literals(data), self._search)
            elif call is Call.ASK_WITHIN:
                offers.ask_within(int(data, 16) if data else None, self._search)
            elif call is Call.CLAIM:
                return self._conclude(data)
            else:
                raise RefusalError(f"{call.name} comes outside a question")
        return None

    def _make_room_for_bound(self) -> None:
        self._terms_left -= len(self._offers.cost_literals)
        if self._terms_left < 0:
            raise CheckError("the transcript sets far more bounds than its size accounts for")

    def _conclude(self, claim: bytes) -> None:
        cost, bound = map(cost_of, claim.split())
        best = self._offers.best()
        if (inf if best is None else best.cost) != cost:
            raise RefusalError("its best solution does not have the cost that it claims")
        if self._offers.lower_bound() < bound:
            raise RefusalError("it does not reach the bound that it claims")
        if next(self._records, None):
            raise RefusalError("it goes on after its claim")

    def _search(self, assumptions: bytes) -> None:
        for call, _ in self._calls():
            if call is Call.END:
                return
            if call is not Call.ASK_ASIDE or ASIDE_CHANNEL in self._judges:
                raise RefusalError(f"{call.name} comes within a question")
            self._offers.dialogue.ask_aside(self._connect)
            del self._judges[ASIDE_CHANNEL]

    def _connect(self, judge: Offers) -> Search:
        self._judges[ASIDE_CHANNEL] = judge
        return self._search

    def _calls(self) -> Iterator[tuple[Call, bytes]]:
        """Those on a channel are made here. It ends by raising."""
        for call, data, channel in self._records:
            self._poll()
            if call is Call.HAND_OVER:
                self._hand_over(self._receiver(channel), iter(array("q", data)))
            elif call is Call.STEPS:
                self._add_steps(self._receiver(channel), data)
            elif call is Call.REFUTATION:
                (final,), failed = array("q", data[:8]), self._literals(data[8:])
                self._receiver(channel).offer_refutation(final, failed.tobytes())
            else:
                yield call, data
        raise RefusalError("it is cut short")

    def _receiver(self, channel: int) -> Offers | RowOffers:
        if channel in self._judges:
            return self._judges[channel]
        if channel == ASIDE_CHANNEL:
            raise RefusalError("no question was put aside")
        if channel not in self._rows:
            if len(self._rows) == _MOST_ROW_CHECKERS:
                raise CheckError("the transcript has too many searches by cutting planes")
            self._rows[channel] = self._offers.dialogue.row_offers()
        return self._rows[channel]

    def _hand_over(self, receiver: Offers | RowOffers, ids: Iterator[int]) -> None:
        if isinstance(receiver, RowOffers):
            receiver.hand_over(lambda kind, rows: next(ids, 0) or None)
        else:
            receiver.hand_over(lambda clauses: next(ids, 0))

    def _add_steps(self, receiver: Offers | RowOffers, steps: bytes) -> None:
        if len(steps) % 8:
            raise RefusalError("a step ends inside a number")
        receiver.add_steps(steps)
        if isinstance(receiver, Offers):
            receiver.wind_up()

    def _literals(self, data: bytes) -> "array[int]":
        literals, last = array("i", data), self._record.max_var
        if len(literals) > 2 * last or not all(0 < abs(lit) <= last for lit in literals):
            raise RefusalError("it has a literal that the problem lacks, or too many")
        return literals
