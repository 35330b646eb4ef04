"""Checks the folder of a relaxation or an optimum, which is version 4 of evidence.

`models.txt` has only the version. `transcript.bin` is replayed on the problem of `problem.json`.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import repeat
from pathlib import Path
from typing import TypeVar, cast

from ..._foreign.verdict import Verdict
from ..._logic.groups import RuleGroups
from ..._logic.printing import spelt
from ..._logic.solution import Solution
from ..naming import safe_label, shortened
from .folder import PROBLEM, TRANSCRIPT, refused
from .replay import replayed
from .rules import reading
from .same_problem import difference
from .stored_problem import StoredProblem, read_problem
from .stored_rules import RefusalError

_SHOWN, _NAMES_SHOWN = 10, 50
_Thing = TypeVar("_Thing")


def check_optimum(
    folder: str | os.PathLike[str], given: StoredProblem | None, poll: Callable[[], None]
) -> Verdict:
    """It must be about the problem that is `given`, if one is."""
    verdict = Verdict(verified=True, proof_format="evidence")
    try:
        with reading(PROBLEM):
            problem = read_problem(Path(folder, PROBLEM).read_bytes(), poll)
        if given is not None and (part := difference(problem, given)):
            raise RefusalError(f"the {part} of {PROBLEM} are not those of the formula")
        with reading(TRANSCRIPT, "its solution breaks a rule"):
            relaxer = replayed(problem.constraints, Path(folder, TRANSCRIPT), poll)
            if relaxer.best is None or (fix := relaxer.relaxation()) is None:
                raise RefusalError("it has no solution")
        sign, base = (goal.sign, goal.base) if (goal := problem.objective) else (1, 0)
        value, bound = base + sign * fix.cost, base + sign * fix.lower_bound
        with reading(PROBLEM):  # a number may be too long to print
            claim = "costs {}, and none less" if sign > 0 else "is worth {}, and none more"
            ending = "it is optimal" if fix.optimal else "it is not shown to be optimal"
            lines = [*_statement(problem), _true(fix.solution)]
            lines.append(f"The solution {claim.format(value)} than {bound}: {ending}.")
    except RefusalError as refusal:
        return refused(verdict, str(refusal))
    text = "\n".join(lines)
    return replace(verdict, explanation=text, value=value, bound=bound, optimal=fix.optimal)


def _statement(problem: StoredProblem) -> Iterator[str]:
    groups, goal = problem
    if goal:
        terms = zip(goal.weights or repeat(1), goal.items, strict=False)
        verb = "minimize" if goal.sign > 0 else "maximize"
        yield f"The objective: {verb} the weight of the true ones among {len(goal.items)} items."
        yield from _some([*terms], lambda term: f"{term[0]}: {shortened(term[1])}")
    else:
        count = len(groups.everything)
        yield f"The objective: minimize the weight of the broken ones among {count} constraints."
    if not isinstance(groups, RuleGroups):
        yield f"Hard clauses: {groups.sizes[0]}"
        return
    yield from _some(
        [] if goal else groups.rules.named,
        lambda rule: f"{rule.weight}: {safe_label(rule.name, True)}: {shortened(rule.expression)}",
    )
    for heading, required in ("Given", groups.assumed), ("Required", groups.rules.requirements):
        yield from [f"{heading}:", *_some([*required], shortened)] if required else ()
    if groups.hard_of_file:
        yield f"The hard clauses in {PROBLEM} are required too."


def _some(things: list[_Thing], show: Callable[[_Thing], str]) -> Iterator[str]:
    yield from (f"  {show(thing)}" for thing in things[:_SHOWN])
    if more := things[_SHOWN:]:
        yield f"  and {len(more)} more in {PROBLEM}"


def _true(solution: object) -> str:
    if isinstance(solution, Solution):
        names = [name for name in solution if solution[name]]
    else:
        names = [lit for lit in cast(Iterable[int], solution) if lit > 0]
    shown, more = ", ".join(map(spelt, names[:_NAMES_SHOWN])), len(names) - _NAMES_SHOWN
    return f"True in the solution: {shown or 'nothing'}" + f" and {more} more" * (more > 0)
