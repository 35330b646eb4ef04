"""The searches for a list of relaxations. The checker orders them, and says when it ends."""

from collections.abc import Hashable, Iterator, Mapping
from os import PathLike
from typing import NoReturn

from proofsat_checker._interface import (
    ProgressLine,
    Relaxation,
    RelaxerOffers,
    Solution,
    StateError,
    minimal_relaxations,
)

from .._arguments.limits import Limits
from .._cores.cheapest import descend, describe
from .._cores.effort import Effort
from ._effort import Groups


def fixes(
    groups: Groups, limits: Limits, options: Mapping[str, int], progress: bool
) -> Iterator[Relaxation[Hashable, Solution]]:
    line = ProgressLine(str, progress)

    def search(offers: RelaxerOffers, unit: int) -> None:
        line.describe = lambda: describe(offers, lambda cost: cost // unit)
        with line:
            descend(offers, Effort(limits, options, line.update))

    for fix in minimal_relaxations(groups, search):
        fix._write_evidence = refuse_evidence
        yield fix


def refuse_evidence(folder: str | PathLike[str]) -> NoReturn:
    """Pickles name this function."""
    raise StateError("relaxations() keeps no evidence; relax() gives a cheapest one that has it")
