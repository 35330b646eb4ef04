"""What the user has told a solver: its logical state, with no engine in it.

A clause added `when=a` is stored with the literal -a. Deactivating `a` adds the unit clause -a. If
`a` occurs nowhere else, that unit and the clauses it satisfies say nothing about other variables.
Then `a` is *retired*: all that is kept is its number, and models get -a added.
"""

from array import array
from bisect import bisect_left, insort

from .._errors import FormulaError, StateError
from .._formula.literals import packed, units, unpacked

MAX_VAR = 2**31 - 1


class Record:
    def __init__(self, clauses: bytes = b"", max_var: int = 0) -> None:
        self.max_var = max_var
        self.permanent = bytearray(clauses)
        self.groups: dict[int, bytearray] = {}  # the clauses of each live activation literal
        self.entangled: set[int] = set()  # live activation literals that also occur elsewhere
        self.deactivated: set[int] = set()  # those that were; their unit clause is permanent
        self.retired = array("i")  # ascending
        self.phases: dict[int, int] = {}  # by variable: the preferred literal

    def note_largest(self, var: int) -> None:
        if var > self.max_var:
            self.max_var = var

    def new_var(self) -> int:
        if self.max_var == MAX_VAR:
            raise FormulaError(f"there is no variable above {MAX_VAR}, which is in use")
        self.max_var += 1
        return self.max_var

    def activation_lit(self) -> int:
        lit = self.new_var()
        self.groups[lit] = bytearray()
        return lit

    def require_live(self, activation: int) -> None:
        if activation not in self.groups:
            gone = self.is_activation(activation)
            cause = "has been deactivated" if gone else "is not an activation literal"
            raise StateError(f"{activation} {cause}; get a new one from activation_lit()")

    def add(self, clauses: bytes, activation: int = 0) -> None:
        (self.groups[activation] if activation else self.permanent).extend(clauses)

    def note_use(self, literals: bytes, in_clause: bool) -> list[int]:
        """Returns the retired variables among `literals`, whose unit clause is needed again."""
        if not self.retired and not (self.groups and in_clause):
            return []
        variables = set(map(abs, unpacked(literals)))
        if in_clause:
            self.entangled |= self.groups.keys() & variables
        revived = sorted(filter(self.is_retired, variables))
        for var in revived:
            del self.retired[bisect_left(self.retired, var)]
            self._keep_unit(var)
        return revived

    def deactivate(self, activation: int, may_retire: bool) -> None:
        del self.groups[activation]
        self.phases.pop(activation, None)
        if may_retire and activation not in self.entangled:
            insort(self.retired, activation)
        else:
            self.entangled.discard(activation)
            self._keep_unit(activation)

    def is_activation(self, var: int) -> bool:
        return var in self.groups or var in self.deactivated or self.is_retired(var)

    def is_retired(self, var: int) -> bool:
        place = bisect_left(self.retired, var)
        return place < len(self.retired) and self.retired[place] == var

    def without_retired(self, literals: bytes) -> bytes:
        if not self.retired:
            return literals
        return packed(lit for lit in unpacked(literals) if not self.is_retired(abs(lit)))

    def live_clauses(self) -> bytes:
        return b"".join([self.permanent, *self.groups.values()])

    def all_clauses(self) -> bytes:
        return self.live_clauses() + units(-var for var in self.retired)

    def whole_model(self, model: bytes) -> bytes:
        if not self.retired:
            return model
        literals = {abs(lit): lit for lit in unpacked(model)} | {v: -v for v in self.retired}
        return packed(sorted(literals.values(), key=abs))

    def _keep_unit(self, activation: int) -> None:
        self.deactivated.add(activation)
        self.permanent += units([-activation])
