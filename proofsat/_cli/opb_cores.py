"""What `proofsat core` does otherwise for the rules of an OPB or WBO file than for clauses."""

import argparse
from collections.abc import Hashable, Iterator, Sequence

from proofsat_checker._interface import Core, OpbFile, ProgressLine, shortened

from .._arguments.limits import Limits
from .._cores.effort import Effort
from .._cores.find import Finder
from .._errors import OptionError
from ..logic._effort import Groups
from ..logic._evidence import Explanation
from .opb import load, spelt


class RuleCores:
    def __init__(self, file: OpbFile, arguments: argparse.Namespace, limits: Limits) -> None:
        if arguments.output:
            raise OptionError("-o writes CNF, so it does not go with OPB: use --evidence DIR")
        problem, assumed = load(file, arguments, limits)
        self._arguments, self._limits = arguments, limits
        self.assumed = spelt(assumed)
        self.groups = Groups(problem._rules, assumed)

    def find(
        self, preferred: list[int], endings: tuple[type[BaseException], ...]
    ) -> Core[Hashable] | None:
        with ProgressLine(lambda: finder.describe(), True) as line:
            finder = Finder(self.groups, Effort(self._limits, watch=line.update))

            def find() -> Core[Hashable] | None:
                if self._arguments.no_minimize:
                    return finder.quick()
                core = finder.minimal(self.groups.everything, preferred)
                return finder.smallest(core) if core and self._arguments.smallest else core

            core = finder.at_best(find, endings)
        return None if core is None else Explanation(self.groups, core)

    def lines(self, members: Sequence[int]) -> Iterator[str]:
        """A rule's name is its group."""
        for member in members:
            text = shortened(self.groups.expression_of(member))
            yield f"constraint {member}, line {self.groups.rules.lines[member]}: {text}"
