"""Cuts a verified hinted proof down to the lemmas that its empty clause rests on.

Each kept lemma keeps its hints, and so all that they name. Each clause is deleted after its last
use, or at the start if it has none. So at every step the live clauses are some of those that were
live before, which leaves a RAT step or a witness no new clause to answer for.
"""

from __future__ import annotations

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from .._formula import Formula

WORDS_A_BATCH = 1 << 17


class HintedProof:
    """Takes the steps that hold, up to the empty clause. Then call `trim`."""

    def __init__(self, formula: Formula, poll: Callable[[], None], *, witnesses: bool) -> None:
        self.formula = formula
        self.poll = poll
        self.witnesses = witnesses
        self.words = array("q")
        self.starts = array("q")  # of the additions
        self.needed: set[int] = set()
        self.kept: list[tuple[int, Sequence[int]]] = []  # last first: a start, and its last uses

    def add(self, steps: bytes) -> None:
        words, start = self.words, len(self.words)
        words.frombytes(steps)
        while start < len(words):
            if words[start] > 0:
                self.starts.append(start)
            start += 3 + words[start + 1] + words[start + 2]

    def trim(self) -> tuple[int, ...]:
        """Find what is needed, and return the core."""
        self.conclude()
        self.needed.add(self.words[self.starts[-1]])
        for start in reversed(self.starts):
            if self.words[start] in self.needed:
                hints = start + 3 + self.words[start + 1]
                used = set(map(abs, self.words[hints : hints + self.words[start + 2]]))
                last_uses = tuple(used - self.needed)
                self.needed.update(last_uses)
                self.kept.append((start, last_uses if self.kept else ()))
                self.poll()
        return tuple(number for number in range(1, len(self.formula) + 1) if number in self.needed)

    def conclude(self) -> None:
        """A proof needs no empty clause if the formula has one."""
        if not self.starts or self.words[self.starts[-1] + 1]:
            empty = next(number for number, clause in enumerate(self.formula, 1) if not clause)
            last_id = self.words[self.starts[-1]] if self.starts else len(self.formula)
            self.add(array("q", [last_id + 1, 0, 1, empty]).tobytes())

    def batches(self, *, drop_unused: bool) -> Iterator[bytes]:
        """The trimmed proof. Unused inputs must be dropped if a step is not RUP."""
        batch = array("q")
        for step in self.steps(drop_unused):
            batch.extend(step)
            if len(batch) >= WORDS_A_BATCH:
                yield batch.tobytes()
                del batch[:]
        yield batch.tobytes()

    def steps(self, drop_unused: bool) -> Iterator[Sequence[int]]:
        live: dict[int, Sequence[int]] = {}
        for number, clause in enumerate(self.formula, 1):
            if number in self.needed:
                live[number] = list(dict.fromkeys(clause))
            elif drop_unused:
                yield deletion(number, list(dict.fromkeys(clause)))
        for start, last_uses in reversed(self.kept):
            clause_id, size, hint_count = self.words[start : start + 3]
            yield self.words[start : start + 3 + size + hint_count]
            live[clause_id] = self.without_witness(self.words[start + 3 : start + 3 + size])
            for number in last_uses:
                yield deletion(number, live.pop(number))

    def without_witness(self, lits: array[int]) -> array[int]:
        has_witness = self.witnesses and lits and lits.count(lits[0]) > 1
        return lits[: lits.index(lits[0], 1)] if has_witness else lits


def deletion(clause_id: int, clause: Sequence[int]) -> list[int]:
    return [-clause_id, len(clause), 0, *clause]
