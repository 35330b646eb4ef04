"""A search that tries all that it is handed: any call with any arguments, and any change.

It finds what is on offer by looking, so whatever is added to a narrow object is tried at once.
"""

import inspect
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial, wraps

from proofsat_checker._interface import (
    DialogueOffers,
    LinearOffers,
    Offers,
    RelaxerOffers,
    RowOffers,
    SelectionOffers,
    packed,
)

from .liar import Plot, swapped

NARROW = (Offers, DialogueOffers, LinearOffers, RelaxerOffers, RowOffers, SelectionOffers)
_MOST_TRIES = 40


class Meddler:
    def __init__(self, plot: Plot) -> None:
        self._plot, self._rng = plot, plot.rng
        self._rate = self._rng.choice((0.05, 0.3, 1))
        self._offered: list[dict[str, object]] = []  # by object: what it had at first
        self._searches: list[object] = []  # honest ones, to answer its own questions
        self._tries, self._is_busy = 0, False

    def take(self, narrow: object, construct: Callable[..., None], *given: object) -> None:
        """From now on, each honest call may have some meddling before it."""
        construct(narrow, *given)
        if type(narrow).__dict__["__init__"].__wrapped__ is construct:
            offered = {name: getattr(narrow, name) for name in dir(narrow) if name[0] != "_"}
            self._offered.append(offered)
            for name, call in offered.items():
                if callable(call):
                    setattr(narrow, name, partial(self._before, call))

    def _before(self, call: Callable[..., object], *given: object, **named: object) -> object:
        self._searches += filter(callable, given[1:])
        if not self._is_busy and self._tries < _MOST_TRIES and self._rng.random() < self._rate:
            self._is_busy, self._tries = True, self._tries + 1
            name, thing = self._rng.choice([*self._rng.choice(self._offered).items()])
            self._plot.told.add(f"use_of_{name}")
            self._plot.stopped = True
            with suppress(Exception):
                self._abuse(thing)
            self._is_busy = False
        return call(*given, **named)

    def _abuse(self, thing: object, depth: int = 0) -> None:
        rng = self._rng
        if callable(thing):
            wanted = inspect.signature(thing).parameters.values()
            self._abuse(thing(*(self._any(str(each.annotation)) for each in wanted)), depth + 1)
        elif isinstance(thing, dict | list | set | bytearray) and rng.random() < 0.5:
            thing.clear()
        elif depth < 3:
            inner = [getattr(thing, name) for name in dir(thing) if name[0] != "_"]
            self._abuse(rng.choice(thing if isinstance(thing, list | tuple) else inner), depth + 1)

    def _any(self, kind: str) -> object:
        rng = self._rng
        numbers = [rng.choice((1, -1)) * rng.randint(1, 14) for _ in range(rng.randint(0, 3))]
        if "Callable[[bytes], object]" in kind and self._searches and rng.random() < 0.7:
            return rng.choice(self._searches)
        if "Callable" in kind:
            return lambda *given: rng.randint(1, 30)
        if "Mapping" in kind:
            return {abs(number) - 1: rng.randint(-1, 3) for number in numbers}
        if "bytes" in kind:
            return packed(numbers)
        return numbers if "[" in kind else rng.randint(-14, 30)


@contextmanager
def meddling(plot: Plot) -> Iterator[None]:
    meddler = Meddler(plot)

    def taking(construct: Callable[..., None]) -> Callable[..., None]:
        return wraps(construct)(lambda narrow, *given: meddler.take(narrow, construct, *given))

    with ExitStack() as stack:
        for kind in NARROW:
            stack.enter_context(swapped(kind, "__init__", taking(vars(kind)["__init__"])))
        yield
