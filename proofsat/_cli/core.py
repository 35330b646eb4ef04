"""`proofsat core`."""

import argparse
import json
import signal
import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, cast

from proofsat_checker._interface import (
    CORE,
    MODELS,
    REFUTATION,
    RULES,
    SUMS,
    Core,
    Document,
    OpbFile,
    ProgressLine,
    Status,
    handling_signals,
    packed,
    status_line,
)

from .._arguments.limits import Limits
from .._arguments.sources import load_document
from .._cores.api import checked_limit, find_core, groups_named
from .._cores.constraints import Constraints
from .._cores.effort import Effort
from .._cores.find import Finder
from .._errors import ProofWriteError, TimeLimitError
from .._writing.output import refuse_same_file
from .assume import bind_assumptions, named_literals
from .explain import Explainer
from .report import value_lines
from .running import EXIT_STATUSES, add_timeout, run_reporting_errors

if TYPE_CHECKING:
    from .opb_cores import RuleCores

_ENDINGS = (TimeLimitError, KeyboardInterrupt)


def main(argv: Sequence[str]) -> int:
    parser = make_parser()
    arguments = parser.parse_args(bind_assumptions(argv))
    many = arguments.all or arguments.corrections
    if many and (arguments.output or arguments.evidence):
        parser.error("-o and --evidence write one core; they do not go with --all or --corrections")
    if arguments.limit is not None and not many:
        parser.error("--limit needs --all or --corrections")
    return run_reporting_errors(lambda: _Command(arguments).run())


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="proofsat core",
        description="Find clauses or groups that cannot all hold, with none to spare.",
        epilog=EXIT_STATUSES,
        allow_abbrev=False,
    )
    add, add_goal = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    add(
        "file",
        metavar="FILE",
        help="CNF, GCNF, WCNF, OPB or WBO, compressed or not; - is standard input",
    )
    add_goal("--no-minimize", action="store_true", help="stop at the quick core from the proof")
    add_goal("--smallest", action="store_true", help="find a core with the fewest members")
    add_goal(
        "--prefer",
        metavar="NUMBERS",
        type=_numbers,
        action="extend",
        help="rather blame these, as in 7,2,5",
    )
    add_goal("--all", action="store_true", help="list every minimal core")
    add_goal("--corrections", action="store_true", help="list every minimal set to drop")
    add(
        "--assume",
        metavar="LITS",
        action="append",
        default=[],
        help="hold these true, by number or name, as in --assume wifi,-7; evidence is then for "
        "`proofsat check DIR`",
    )
    add("--limit", metavar="N", type=int, help="list at most N")
    add("-o", "--output", metavar="PATH", help="write the core as CNF; - is standard output")
    add("--evidence", metavar="DIR", help="write what `proofsat check FILE DIR` verifies")
    add_timeout(parser)
    add("--strict", action="store_true", help="make warnings about the input errors")
    add_form = parser.add_mutually_exclusive_group().add_argument
    add_form("--explain", action="store_true", help="show members with lines and variable names")
    add_form("--json", action="store_true", help="print one JSON object")
    return parser


def _numbers(text: str) -> list[int]:
    return [int(word) for word in text.replace(",", " ").split()]


class _Command:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.arguments = arguments
        self.limits = Limits(arguments.timeout)
        self.limit = checked_limit(arguments.limit)
        self.console = sys.stderr if arguments.output == "-" else sys.stdout
        self.status = Status.UNKNOWN
        self.explainer: Explainer | RuleCores | None = None
        self.rules: RuleCores | None = None  # if the file is OPB or WBO
        self.sets: list[list[Hashable]] = []
        self.report: dict[str, object]
        if arguments.all or arguments.corrections:
            self.report = {"sets": self.sets, "complete": False}
        else:
            self.report = {"members": None, "minimal": False, "smallest": False}

    def run(self) -> int:
        arguments = self.arguments
        refuse_same_file(arguments.file, arguments.output)
        if arguments.evidence:
            for name in (CORE, REFUTATION, MODELS, RULES, SUMS):
                refuse_same_file(arguments.file, Path(arguments.evidence, name))
        with handling_signals(signal.default_int_handler):
            try:
                constraints = self._load()
                if arguments.all or arguments.corrections:
                    self._list_sets(constraints)
                else:
                    self._find_one(constraints)
            except _ENDINGS:
                self._print("c stopped by a limit or a signal")
        if self.status is not Status.UNSAT:
            self._print(status_line(self.status))
        if arguments.json:
            certified = self.status is not Status.UNKNOWN
            report = {"status": self.status.name, "certified": certified, **self.report}
            print(json.dumps(report), file=self.console)
        return self.status.value

    def _load(self) -> Constraints:
        arguments = self.arguments
        places = arguments.explain or bool(arguments.assume)
        dialects = ("gcnf", "wcnf", "opb")
        try:
            document = load_document(
                arguments.file, arguments.strict, self.limits, dialects, places
            )
        except OpbFile as file:
            return self._load_rules(file)
        if document is None:
            raise TimeLimitError("the time ran out while the constraints were being read")
        assumed = named_literals(arguments.assume, document.names)
        constraints = Constraints(document, [[lit] for lit in assumed])
        self._announce(assumed)
        if document.groups is None or document.weights:
            constraints.keys = list(range(len(constraints.keys)))  # clauses count from 1 here
        if arguments.explain:
            self.explainer = Explainer(document)
        return constraints

    def _load_rules(self, file: OpbFile) -> Constraints:
        from .opb_cores import RuleCores

        self.rules = RuleCores(file, self.arguments, self.limits)
        self._announce(self.rules.assumed)
        if self.arguments.explain:
            self.explainer = self.rules
        return cast(Constraints, self.rules.groups)

    def _announce(self, assumed: Sequence[object]) -> None:
        if assumed:
            self.report["assumed"] = assumed
            self._print("c under the assumptions " + " ".join(map(str, assumed)))

    def _find_one(self, constraints: Constraints) -> None:
        arguments = self.arguments
        preferred = groups_named(constraints, arguments.prefer or [])
        minimal = not arguments.no_minimize
        if self.rules is not None:
            core = self.rules.find(preferred, _ENDINGS)
        else:
            core = find_core(
                constraints, self.limits, minimal, arguments.smallest, preferred, True, _ENDINGS
            )
        if core is None:
            self.status = Status.SAT
            kind = "clause" if self.rules is None else "constraint"
            self._print(f"c certified: a model satisfies every {kind}, so there is no core")
            return
        self.report.update(members=core.members, minimal=core.minimal, smallest=core.smallest)
        self._print(f"c certified: {_claim(core)}; members: {len(core.members)}")
        self._print_set(core.members, self._story(constraints, core) if arguments.explain else ())
        try:
            if arguments.output:
                core.write_dimacs(arguments.output)
            if arguments.evidence:
                core.write_evidence(arguments.evidence)
        except KeyboardInterrupt:
            raise ProofWriteError("interrupted while writing; the files are incomplete") from None

    def _list_sets(self, constraints: Constraints) -> None:
        with ProgressLine(lambda: f"{len(self.sets):,} found", True) as line:
            found = self._sets_of(constraints, Effort(self.limits, watch=line.update))
            for members in islice(found, self.limit):
                line.clear()
                self._print_set(members)
                self.sets.append(members)
        self.report["complete"] = complete = len(self.sets) != self.limit
        self._print("c that is all of them" if complete else "c there may be more")

    def _sets_of(self, constraints: Constraints, effort: Effort) -> Iterator[list[Hashable]]:
        if self.arguments.all:
            yield from (core.members for core in Finder(constraints, effort).all_cores())
            self.status = self.status if self.sets else Status.SAT
            return
        for members in Finder(constraints, effort).all_corrections():
            if not members:
                self.status = Status.SAT
                return
            yield members
        self._announce_unsat()

    def _story(self, constraints: Constraints, core: Core[Hashable]) -> Iterator[str]:
        from .story import groups_of, story

        if self.rules is not None:
            return story(self.rules.groups, core._groups, "constraint", constraints.keys)
        document = cast(Document, constraints.document)
        groups = groups_of(document, cast(list[int], self.report.get("assumed", [])))
        kind = "clause" if document.groups is None else "group"
        return story(groups, core._groups, kind, constraints.keys)

    def _print_set(self, members: list[Hashable], story: Iterable[str] = ()) -> None:
        numbers = cast(list[int], members)
        self._announce_unsat()
        if self.explainer is not None:
            self._print(*(f"c {line}" for line in (*self.explainer.lines(numbers), *story)))
        self._print(*value_lines(packed(numbers)))

    def _announce_unsat(self) -> None:
        if self.status is not Status.UNSAT:
            self.status = Status.UNSAT
            self._print(status_line(self.status))

    def _print(self, *lines: str) -> None:
        if lines and not self.arguments.json:
            print("\n".join(lines), file=self.console, flush=True)


def _claim(core: Core[Hashable]) -> str:
    if core.minimal:
        return f"a {'smallest' if core.smallest else 'minimal'} core"
    return "a core, which may not be minimal"
