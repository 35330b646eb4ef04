"""Reads what a solver answered, and judges it without proofsat's own checkers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from .measure import Run, Usage

SAT, UNSAT, UNKNOWN = "SAT", "UNSAT", "UNKNOWN"
BY_EXIT_STATUS = {10: SAT, 20: UNSAT, 0: UNKNOWN}
STATUS_LINES = {SAT: "s SATISFIABLE", UNSAT: "s UNSATISFIABLE"}


@dataclass(frozen=True)
class Outcome:
    """One solver on one formula. A SAT outcome with no fault had its model evaluated."""

    status: str
    usage: Usage
    fault: str | None = None

    @property
    def solved(self) -> bool:
        return self.status != UNKNOWN and self.fault is None


def judge(run: Run, output: str, clauses: Iterable[list[int]]) -> Outcome:
    """The outcome of `run`, whose answer is `output` in the SAT Competition's format."""
    if run.timed_out:
        return Outcome(UNKNOWN, run.usage)
    status = BY_EXIT_STATUS.get(run.exit_status)
    if status is None:
        last_words = "".join(run.errors.strip().splitlines()[-1:])
        return Outcome(UNKNOWN, run.usage, f"exit status {run.exit_status} {last_words}".strip())
    lines = output.splitlines()
    claims = [line for line in lines if line in STATUS_LINES.values()]
    if claims != ([] if status == UNKNOWN else [STATUS_LINES[status]]):
        return Outcome(status, run.usage, f"exit status {run.exit_status}, but it printed {claims}")
    return Outcome(status, run.usage, model_fault(lines, clauses) if status == SAT else None)


def model_fault(lines: Iterable[str], clauses: Iterable[list[int]]) -> str | None:
    try:
        model = {int(word) for line in lines if line[:2] == "v " for word in line[2:].split()} - {0}
    except ValueError as error:
        return f"its model cannot be read: {error}"
    if any(-literal in model for literal in model):
        return "its model sets a variable both ways"
    for number, clause in enumerate(clauses, 1):
        if model.isdisjoint(clause):
            return f"its model does not satisfy clause {number}"
    return None


def cross_check(outcomes: Mapping[str, Outcome]) -> dict[str, Outcome]:
    """The outcomes, with a fault on each UNSAT that another solver's model refutes."""
    refuters = [name for name, each in outcomes.items() if each.solved and each.status == SAT]
    return {
        name: replace(each, fault=f"it answered UNSAT, but {refuters[0]} found a model")
        if refuters and each.solved and each.status == UNSAT
        else each
        for name, each in outcomes.items()
    }
