"""What an expression means. It shares nothing with the translation."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from heapq import heappop, heappush
from itertools import compress

from .expression import Expression, parts

_CONNECTIVES: dict[str, Callable[[list[bool]], bool]] = {
    "~": lambda x: not x[0],
    "&": all,
    "|": any,
    "^": lambda x: x[0] != x[1],
    "implies": lambda x: not x[0] or x[1],
    "iff": lambda x: x[0] == x[1],
    "all_of": all,
    "any_of": any,
}
_COMPARISONS = {"at_least": int.__ge__, "at_most": int.__le__, "exactly": int.__eq__}


def value_of(e: Expression, values: Mapping[Expression, bool]) -> bool:
    """Of one that is no variable, given those of its arguments."""
    given = list(map(values.__getitem__, e._args))
    if e._op in _CONNECTIVES:
        return _CONNECTIVES[e._op](given)
    total = sum(given if e._weights is None else compress(e._weights, given))
    return _COMPARISONS[e._op](total, e._number)


class Evaluation:
    """Follows an assignment, at first all false, in time that is linear in what changes."""

    def __init__(self, roots: Iterable[Expression]) -> None:
        self._roots = set(roots)
        self._values: dict[Expression, bool] = {}
        self._variables: dict[int, Expression] = {}
        self._users: defaultdict[Expression, list[Expression]] = defaultdict(list)
        for part in parts(self._roots):
            self._values[part] = part._op != "var" and value_of(part, self._values)
            if part._op == "var":
                self._variables[part._number] = part
            for arg in part._args:
                self._users[arg].append(part)
        self.false_roots = {root for root in self._roots if not self._values[root]}

    def assign(self, literals: Iterable[int]) -> None:
        """Make these true. Those of the translation's own variables change nothing."""
        stale: list[tuple[int, Expression]] = []
        noted: set[Expression] = set()

        def put(part: Expression, value: bool) -> None:
            if self._values[part] != value:
                self._values[part] = value
                if part in self._roots:
                    self.false_roots ^= {part}
                for user in self._users[part]:
                    if user not in noted:
                        noted.add(user)
                        heappush(stale, (user._serial, user))

        for lit in literals if self._variables else ():
            if abs(lit) in self._variables:
                put(self._variables[abs(lit)], lit > 0)
        while stale:
            _, part = heappop(stale)
            put(part, value_of(part, self._values))
