"""Literals that count others: a totalizer (Bailleux and Boufkhad, 2003), built as far as is needed
(Martins, Joshi, Manquinho and Lynce, 2014).

The clauses only define new variables. Any model extends to them, with each literal true exactly
when its count is reached. Stored evidence relies on their order and their numbering.
"""

from collections.abc import Sequence

from ..._formula.literals import packed
from ..dialogue import Dialogue


class Counter:
    def __init__(self, dialogue: Dialogue, inputs: Sequence[int]) -> None:
        self.inputs = inputs
        self._dialogue = dialogue
        self._outputs: dict[tuple[int, int, int], int] = {}  # by the inputs' range, and the count

    def at_least(self, count: int) -> int:
        """A literal that is true if so many inputs are: one or more, and at most all."""
        clauses: list[int] = []
        output = self._output(0, len(self.inputs), count, clauses)
        self._dialogue.add(packed(clauses))
        return output

    def _output(self, start: int, end: int, count: int, clauses: list[int]) -> int:
        if end - start == 1:
            return self.inputs[start]
        if (start, end, count) not in self._outputs:
            output = self._outputs[start, end, count] = self._dialogue.record.new_var()
            middle = (start + end) // 2
            for left in range(max(0, count - (end - middle)), min(count, middle - start) + 1):
                halves = (start, middle, left), (middle, end, count - left)
                clauses += [
                    *(-self._output(*half, clauses) for half in halves if half[2]),
                    output,
                    0,
                ]
        return self._outputs[start, end, count]
