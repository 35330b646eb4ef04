"""Shrinking a case while it shows the same fault, by Zeller's delta debugging."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from ._case import Call, Case
from ._generators.builder import Clauses

_Item = TypeVar("_Item")


class Reducer:
    """`best` is always a case that fails, so a reduction can be cut off at any time."""

    def __init__(self, case: Case, fails: Callable[[Case], bool], seconds: float) -> None:
        self.best = case
        self._fails = fails
        self._deadline = time.monotonic() + seconds

    def run(self) -> Case:
        if self.best.mode == "sequences":
            self._try(replace(self.best, calls=_one_clause_a_call(self.best.calls)))
        before = None
        while self.best != before:
            before = self.best
            self._drop_words()
            self._drop_calls()
            self._drop_clauses()
            self._drop_variables()
            self._drop_literals()
            self._drop_options()
            self._try(_renumbered(self.best))
        return self.best

    def _try(self, case: Case) -> bool:
        if case == self.best or time.monotonic() > self._deadline or not self._fails(case):
            return False
        self.best = case
        return True

    def _try_clauses(self, clauses: Clauses) -> bool:
        return self._try(replace(self.best, clauses=clauses))

    def _drop_words(self) -> None:
        drop_chunks(self.best.words, lambda words: self._try(replace(self.best, words=words)))

    def _drop_calls(self) -> None:
        drop_chunks(self.best.calls, lambda calls: self._try(replace(self.best, calls=calls)))
        for place in range(len(self.best.calls)):
            self._shorten_call(place)

    def _shorten_call(self, place: int) -> None:
        def attempt(clauses: Clauses, picks: list[int]) -> bool:
            calls = list(self.best.calls)
            calls[place] = Call(calls[place].name, clauses, picks)
            return self._try(replace(self.best, calls=calls))

        _, clauses, picks = self.best.calls[place]
        if len(clauses) == 1:
            drop_chunks(clauses[0], lambda lits: attempt([lits], picks))
        drop_chunks(self.best.calls[place].clauses, lambda kept: attempt(kept, picks))
        drop_chunks(picks, lambda kept: attempt(self.best.calls[place].clauses, kept))

    def _drop_clauses(self) -> None:
        drop_chunks(self.best.clauses, self._try_clauses)

    def _drop_variables(self) -> None:
        """Fix a variable, or replace it by a neighbour. Either takes many clauses at once."""
        for var in _variables(self.best.clauses):
            any(map(self._try_clauses, _without_variable(self.best.clauses, var)))

    def _drop_literals(self) -> None:
        for place, clause in enumerate(self.best.clauses):
            before, after = self.best.clauses[:place], self.best.clauses[place + 1 :]
            for index in reversed(range(len(clause))):
                shorter = clause[:index] + clause[index + 1 :]
                if self._try_clauses([*before, shorter, *after]):
                    clause = shorter

    def _drop_options(self) -> None:
        items = list(self.best.options.items())
        drop_chunks(items, lambda kept: self._try(replace(self.best, options=dict(kept))))


def drop_chunks(items: list[_Item], accept: Callable[[list[_Item]], bool]) -> None:
    """Offer the list without ever smaller runs of items, and go on from what is accepted."""
    size = len(items)
    while size > 0:
        start = 0
        while start < len(items):
            if accept(kept := items[:start] + items[start + size :]):
                items = kept
            else:
                start += size
        size //= 2


def _variables(clauses: Clauses) -> list[int]:
    return sorted({abs(lit) for clause in clauses for lit in clause})


def _without_variable(clauses: Clauses, var: int) -> Iterator[Clauses]:
    for true in (var, -var):
        yield [[lit for lit in c if lit != -true] for c in clauses if true not in c]
    neighbours = _variables([clause for clause in clauses if var in clause or -var in clause])
    for other in [sign * other for other in neighbours if other != var for sign in (1, -1)][:4]:
        names = {var: other, -var: -other}
        merged = [list(dict.fromkeys(names.get(lit, lit) for lit in c)) for c in clauses]
        yield [clause for clause in merged if not (other in clause and -other in clause)]


def _one_clause_a_call(calls: list[Call]) -> list[Call]:
    return [
        piece
        for call in calls
        for piece in [Call(call.name, [clause], []) for clause in call.clauses] or [call]
    ]


def _renumbered(case: Case) -> Case:
    """The calls of proofsat's own incremental mode hold numbers of several kinds, and stay."""
    calls = case.calls if case.mode == "sequences" else []
    rows = [row for c in calls for row in ([c.picks] if c.name == "solve" else c.clauses)]
    names = {var: name for name, var in enumerate(_variables(case.clauses + rows), 1)}

    def renamed(lits: list[int]) -> list[int]:
        return [names[lit] if lit > 0 else -names[-lit] for lit in lits]

    calls = [
        Call(name, [*map(renamed, clauses)], renamed(picks) if name == "solve" else picks)
        for name, clauses, picks in calls
    ]
    return replace(case, clauses=[*map(renamed, case.clauses)], calls=calls or case.calls)
