"""What the commands do with OPB and WBO files. They print as the Pseudo-Boolean Competition asks.

Nothing imports this until such a file is met.
"""

import argparse
import json
import re
import signal
from collections.abc import Iterator, Mapping, Sequence
from textwrap import wrap

from proofsat_checker._interface import (
    Expression,
    OpbFile,
    Optimum,
    Solution,
    Status,
    handling_signals,
    read_opb,
    status_line,
)

from .._arguments.limits import Limits
from .._errors import OptionError, TimeLimitError
from ..logic import Problem
from .assume import named_literals

_STOPPED = "no answer: stopped by a limit or a signal"
_FOR_PROOF = "`proofsat core FILE --evidence DIR` writes what `proofsat check DIR` verifies"
_FOR_CNF = "it is for CNF only"
_REFUSED = {  # by flag of `solve`: what to use
    "--proof": f"a proof is of clauses; {_FOR_PROOF}",
    "--confirm": f"other checkers take clauses; {_FOR_PROOF}",
    "--all": "use Problem.read(FILE).solutions() in Python",
    "--conflicts": "use --timeout",
    "--output assignment": "use the v lines or --json",
    **dict.fromkeys(["--jobs", "--cluster", "--checkpoint", "--central-check"], _FOR_CNF),
    **dict.fromkeys(["--algorithm dpll", "--heuristic", "--no-bcp", "--stats"], _FOR_CNF),
}


def load(
    file: OpbFile, arguments: argparse.Namespace, limits: Limits
) -> tuple[Problem, list[Expression]]:
    """With rules that count from 1, and what is assumed."""

    def poll() -> None:
        if limits.expired():
            raise TimeLimitError("the time ran out while the constraints were being read")

    problem = Problem()
    rules = problem._rules = read_opb(file, arguments.strict, poll, first=1)
    names = {number: str(name) for number, name in rules.variables.names.items()}
    texts = [re.sub(r"(?<![^\s,])~", "-", text) for text in arguments.assume]
    return problem, list(map(rules.literal, named_literals(texts, names, by_number=False)))


def spelt(literals: Sequence[Expression]) -> list[str]:
    return [f"-{e._args[0]._name}" if e._args else f"{e._name}" for e in literals]


def solve(
    file: OpbFile,
    arguments: argparse.Namespace,
    given: Sequence[str],
    limits: Limits,
    options: Mapping[str, int],
) -> Status:
    """`given` lists the flags that only some kinds of run can honour."""
    for flag in given:
        raise OptionError(f"{flag} does not go with OPB: {_REFUSED[flag]}")
    answer, comments = None, []
    try:
        with handling_signals(signal.default_int_handler):
            problem, assumed = load(file, arguments, limits)
            if problem._rules.is_weighted:
                raise OptionError("the file is WBO, whose soft constraints `proofsat relax` weighs")
            if problem._rules.goal:
                comments.append("the objective is ignored; `proofsat relax` finds its best value")
            problem._options = dict(options)
            answer = problem.solve(
                *assumed, timeout=limits.remaining(), progress=not arguments.quiet
            )
    except (TimeLimitError, KeyboardInterrupt):
        pass
    status = Status.UNKNOWN if answer is None else answer.status
    failed = spelt(answer._failed) if answer is not None and status is Status.UNSAT else None
    shown = answer if status is Status.SAT and not arguments.no_model else None
    if arguments.json:
        _print_json(status, shown, failed=failed)
        return status
    comments += [f"failed assumptions: {' '.join(failed)}"] if failed else []
    claims = {
        Status.SAT: "certified: the model was checked against every constraint",
        Status.UNSAT: "certified: the refutation was checked step by step",
    }
    comments.append(claims.get(status, _STOPPED))
    _print_lines([] if arguments.quiet else comments, status_line(status), shown)
    return status


def relax(
    file: OpbFile, arguments: argparse.Namespace, limits: Limits
) -> tuple[Status, Optimum | None]:
    """The cost is the objective or, if there is none, the weight of the broken rules."""
    best, status, call, rules = None, Status.UNKNOWN, "minimize", []
    report = (lambda value: None) if arguments.json else lambda value: print("o", value, flush=True)
    try:
        problem, assumed = load(file, arguments, limits)
        if (goal := problem._rules.goal) is not None:
            call, items, weights = goal
        else:
            rules, problem._rules.named = problem._rules.named, []
            items, weights = tuple(~r.expression for r in rules), tuple(r.weight for r in rules)
            if not (problem._rules.is_weighted or arguments.json):
                print("c there is no objective, so each constraint may be dropped at a cost of 1")
        best = problem._optimize(call, items, weights, assumed, limits, True, report)
        status = Status.UNSAT if best is None else Status.SAT
    except TimeLimitError:
        pass
    sign = 1 if call == "minimize" else -1
    solution = None if best is None else best.solution
    if arguments.json:
        _print_json(
            status,
            solution,
            optimal=best is not None and best.optimal,
            cost=best and sign * best.value,
            lower_bound=best and sign * best.bound,
            members=best and [rule.name for rule in rules if not best.solution[rule.expression]],
        )
    else:
        line = "s OPTIMUM FOUND" if best and best.optimal else status_line(status)
        _print_lines([_claim(status, best, sign)], line, solution)
    return status, best


def _claim(status: Status, best: Optimum | None, sign: int) -> str:
    if best is None:
        return "certified: there is no solution" if status is Status.UNSAT else _STOPPED
    if sign < 0:
        return f"certified: a solution is worth {best.value}, and none more than {best.bound}"
    return f"certified: a solution costs {best.value}, and none less than {best.bound}"


def _print_json(status: Status, solution: Solution | None, **more: object) -> None:
    model = None if solution is None else dict(solution.items())
    known = {"status": status.name, "certified": status is not Status.UNKNOWN}
    print(json.dumps({**known, **more, "model": model}))


def _print_lines(comments: Sequence[str], status: str, solution: Solution | None) -> None:
    values = () if solution is None else _value_lines(solution)
    print(*(f"c {comment}" for comment in comments), status, *values, sep="\n", flush=True)


def _value_lines(solution: Solution) -> Iterator[str]:
    text = " ".join(f"{'' if value else '-'}{name}" for name, value in solution.items())
    lines = wrap(text, 76, break_long_words=False, break_on_hyphens=False)
    return (f"v {line}".rstrip() for line in lines or [""])
