"""Breaking symmetry: pick a leader, beat its rivals, simplify, and look again.

It follows "Simplify, Order, Break, Repeat" (Anders, Codel and Heule, 2026). The search must start
anew on the broken formula, so that is done only once a symmetry that is worth it has been found.
"""

from collections.abc import Callable, Generator

from .._engine import Breaker, Regularity
from .group import Symmetry, after_contest, reach, spread
from .looking import DISCOUNT

_ROUNDS_TO_SETTLE = 6
_MOST_UNCERTAIN_TICKS = 1_000_000  # of looking at a formula that is not plainly regular
_MOST_RIVALS, _MOST_FAILURES = 500, 3
_WORTH_SPREADING = 6  # rivals
_SHUFFLES = 2
_TICKS_TO_BREAK, _TICKS_A_LITERAL_GONE = 100, 300  # for each literal
_MOST_IDLE_TICKS = 500_000  # beyond those, in contests that beat only one or two rivals


def look_for_symmetry(
    clauses: bytes, make_breaker: Callable[[], Breaker]
) -> Generator[int, None, "Breaking | None"]:
    """A look, which returns the work that is ready to go on if it is worth a new start."""
    literals = len(clauses) // 4
    is_regular = yield from _is_regular(clauses)
    if is_regular is None or (not is_regular and 6 * literals > _MOST_UNCERTAIN_TICKS):
        return None
    discount = DISCOUNT if is_regular else 1
    yield 6 * literals // discount
    breaker = make_breaker()
    for _ in range(_MOST_FAILURES):
        before = breaker.ticks()
        leader, rivals = breaker.next_contest()
        if not rivals or (len(rivals) < 3 and breaker.share_alike() < 0.2):
            break
        if symmetry := breaker.find(rivals[0]):
            return Breaking(breaker, leader, rivals, symmetry)
        breaker.give_up_leader()
        if not is_regular and breaker.ticks() > _MOST_UNCERTAIN_TICKS:
            break
        yield (breaker.ticks() - before) // discount
    return None


def _is_regular(clauses: bytes) -> Generator[int, None, bool | None]:
    """Whether a few rounds of refinement settle on few colours. None if nearly all differ."""
    regularity, before = Regularity(clauses), 0
    for _ in range(_ROUNDS_TO_SETTLE):
        colours, literals = regularity.refine()
        if colours > 0.95 * literals:
            return None
        if colours == before:
            return 3 * colours <= literals
        before = colours
        yield len(clauses) // 24 + literals // 2
    return False


class Breaking:
    def __init__(self, breaker: Breaker, leader: int, rivals: list[int], found: Symmetry) -> None:
        self.breaker = breaker
        self.steps = 0
        self._contest = leader, rivals
        self._known = [found]

    def least_charge(self) -> int:
        """The search first gets the time that this is likely to take, and may be done by then."""
        return _TICKS_TO_BREAK * self.breaker.size() // DISCOUNT

    def run(self) -> None:
        """It may take longer for each literal by which the formula shrinks."""
        breaker, failures = self.breaker, 0
        breaker.commit()
        size, (leader, rivals) = breaker.size(), self._contest
        limit = breaker.ticks() + 3_000_000 + 60 * size
        idle_ticks = 0
        while rivals and failures < _MOST_FAILURES and idle_ticks < _MOST_IDLE_TICKS:
            ticks, steps, last_size = breaker.ticks(), self.steps, breaker.size()
            if not self._beat(leader, rivals[:_MOST_RIVALS]):
                breaker.give_up_leader()
                failures += 1
            if breaker.ticks() > limit + _TICKS_A_LITERAL_GONE * (size - breaker.size()):
                break
            leader, rivals = breaker.next_contest()
            if self.steps <= steps + 2:
                earned = _TICKS_A_LITERAL_GONE * max(last_size - breaker.size(), 0)
                idle_ticks += max(breaker.ticks() - ticks - earned, 0)

    def _beat(self, leader: int, rivals: list[int]) -> bool:
        waiting, used, failures = dict.fromkeys(rivals), dict[int, Symmetry](), 0
        has_spread = len(rivals) < _WORTH_SPREADING
        while waiting and failures < _MOST_FAILURES:
            for rival, symmetry in reach(self._known, leader, {*used, *waiting}).items():
                if rival in waiting:
                    if not self.breaker.beat(symmetry):
                        self._known = list(used.values())
                        break
                    used[rival] = symmetry
                    del waiting[rival]
            if not waiting:
                break
            rival = next(iter(waiting))
            del waiting[rival]
            if (found := self.breaker.find(rival)) and self.breaker.beat(found):
                self._known.append(used.setdefault(rival, found))
            else:
                failures += 1
            if found and not has_spread and len(waiting) >= _WORTH_SPREADING:
                shuffles = [self.breaker.find_random() for _ in range(_SHUFFLES)]
                self._known += spread(found, shuffles, [leader, *rivals])
                has_spread = True
        self._known = after_contest(self._known, leader, used)
        self.steps += len(used)
        return bool(used)
