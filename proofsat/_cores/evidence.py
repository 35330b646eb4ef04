"""Writes the evidence of a relaxation, by searching again with a recorder. It needs no trust.

The search starts just as it did then. Effort is counted in ticks, so it takes the same course, and
reaches the same bound. In another release it may not, so a search that was stopped then is given a
limit now. Offering the known solution first would change the course, and is seldom quicker.
"""

import os
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from math import inf
from pathlib import Path

from proofsat_checker import _interface
from proofsat_checker._interface import CertificationError, Constraints, RelaxerOffers

from .._arguments.limits import Limits
from .._arguments.options import OPTIONS, resolve_options
from .._errors import ProofWriteError, TimeLimitError
from .constraints import make_folder, write_text
from .effort import Effort

_PATIENCE, _SPARE_POLLS = 3, 1000  # a search may poll so many times as often as the first, and more


class _EnoughError(Exception):
    pass


@dataclass
class Origin:
    """How a relaxation was found. Pickles name this class, and hold the problem as packed text."""

    problem: "tuple[Constraints, _interface.Objective | None] | bytes | None"
    search: Callable[[RelaxerOffers, Effort], None]
    options: Mapping[str, int]
    hints: list[int]  # these and the model are numbered as by the relaxer
    polls: int
    model: bytes
    cost: int
    bound: int

    def __getstate__(self) -> dict[str, object]:
        try:
            problem = zlib.compress(self._text().encode(), 1)
        except ProofWriteError:
            problem = None
        return vars(replace(self, problem=problem))

    def __call__(self, folder: str | os.PathLike[str]) -> None:
        text = self._text()
        constraints = _interface.read_problem(text).constraints
        make_folder(folder)
        write_text(Path(folder, _interface.PROBLEM), text)
        with recording(constraints, folder) as offers:
            self._repeat(offers)
        write_text(
            Path(folder, _interface.MODELS), f"p evidence {_interface.EVIDENCE_OF_OPTIMUM}\n"
        )
        if offers.lower_bound() < self.bound:
            raise TimeLimitError(
                f"the search took another course this time, so the bound that {folder} shows is "
                f"weaker by {self.bound - offers.lower_bound()}"
            )

    def _repeat(self, offers: RelaxerOffers) -> None:
        polls = inf if self.cost == self.bound else _PATIENCE * self.polls + _SPARE_POLLS

        def watch() -> None:
            nonlocal polls
            if (polls := polls - 1) < 0 or offers.lower_bound() >= self.bound:
                raise _EnoughError

        options = resolve_options({name: v for name, v in self.options.items() if name in OPTIONS})
        effort = Effort(Limits(), options, watch)
        effort.hints = [offers.names[abs(lit)] * (1 if lit > 0 else -1) for lit in self.hints]
        with suppress(_EnoughError):
            watch()
            self.search(offers, effort)
        offers.offer_solution(self.model)
        if (best := offers.best()) is None or not self.bound <= best.cost <= self.cost:
            raise CertificationError("a stored problem has other costs; please report this fault")

    def _text(self) -> str:
        if isinstance(self.problem, bytes):
            return zlib.decompress(self.problem).decode()
        with suppress(ValueError):
            if self.problem is not None:
                return _interface.problem_text(*self.problem)
        raise ProofWriteError("the problem has a number that is too long to be stored")


def dense_hints(hints: Sequence[int], names: Sequence[int]) -> list[int]:
    places = {name: place for place, name in enumerate(names)} if hints else {}
    return [places[abs(lit)] * (1 if lit > 0 else -1) for lit in hints if abs(lit) in places]


@contextmanager
def recording(constraints: Constraints, folder: str | os.PathLike[str]) -> Iterator[RelaxerOffers]:
    """The offers of a new relaxer. What is done with them becomes the folder's transcript."""
    from tempfile import TemporaryFile

    from .recorder import Recorder

    path = Path(folder, _interface.TRANSCRIPT)
    try:
        with TemporaryFile(dir=folder) as spool:
            recorder = Recorder(RelaxerOffers(_interface.Relaxer(constraints)), spool)
            yield recorder.offers
            with path.open("wb") as file:
                file.writelines(recorder.finish())
    except OSError as error:
        raise ProofWriteError(f"cannot write {path}: {error.strerror or error}") from error
