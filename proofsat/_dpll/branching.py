"""Ways to choose the next free assignment. Each returns 0 when every variable has a value."""

from collections import Counter
from collections.abc import Container, Sequence


class Ascending:
    """The lowest unassigned variable, false first."""

    def __init__(self, variables: Sequence[int], clauses: Sequence[Sequence[int]]) -> None:
        self.variables = variables
        self.clauses = clauses

    def choose(self, true: Container[int]) -> int:
        return -next((var for var in self.variables if var not in true and -var not in true), 0)

    def note_conflict(self, clause: Sequence[int]) -> None:
        """Only VSIDS learns from conflicts."""


class Dlis(Ascending):
    """Dynamic largest individual sum: the literal that satisfies the most open clauses."""

    def choose(self, true: Container[int]) -> int:
        counts = Counter(
            lit
            for clause in self.clauses
            if not any(lit in true for lit in clause)
            for lit in clause
            if -lit not in true
        )
        return max(sorted(counts), key=counts.__getitem__) if counts else super().choose(true)


class Vsids(Ascending):
    """As in Chaff: scores start as occurrence counts, grow in false clauses and are halved."""

    CONFLICTS_PER_HALVING = 64

    def __init__(self, variables: Sequence[int], clauses: Sequence[Sequence[int]]) -> None:
        super().__init__(variables, clauses)
        counts = Counter(lit for clause in clauses for lit in clause)
        self.scores = {lit: float(counts[lit]) for var in variables for lit in (-var, var)}
        self.conflicts = 0

    def choose(self, true: Container[int]) -> int:
        unassigned = (lit for lit in self.scores if lit not in true and -lit not in true)
        return max(unassigned, key=self.scores.__getitem__, default=0)

    def note_conflict(self, clause: Sequence[int]) -> None:
        for lit in clause:
            self.scores[lit] += 1
        self.conflicts += 1
        if self.conflicts % self.CONFLICTS_PER_HALVING == 0:
            self.scores = {lit: score / 2 for lit, score in self.scores.items()}


HEURISTICS = {"ascending": Ascending, "dlis": Dlis, "vsids": Vsids}
