"""The entry points that take a formula and give a result for each query."""

import io
import json
import tempfile
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import ParamSpec, TypeVar

import proofsat
from proofsat import Result
from proofsat._cli.main import main
from proofsat._cli.running import FAILED_CHECK

from ..._faults import require
from ..._generators.builder import Clauses
from .trial import Trial
from .truth import judge_failed, judge_model, judge_variables, variables_of

_Arguments = ParamSpec("_Arguments")
_Outcome = TypeVar("_Outcome")


class _InTurn(ThreadPoolExecutor):
    """Each task ends before the next is handed out, so that a case takes the same course again."""

    def submit(
        self,
        task: Callable[_Arguments, _Outcome],
        /,
        *arguments: _Arguments.args,
        **named: _Arguments.kwargs,
    ) -> Future[_Outcome]:
        future = super().submit(task, *arguments, **named)
        wait([future])
        return future


def solve(trial: Trial) -> None:
    assumed = _assumptions(trial)
    _judge(trial, proofsat.solve(trial.clauses, assumed, options=trial.options), assumed)


def solve_with_proof(trial: Trial) -> None:
    proof, proof_format = io.BytesIO(), trial.rng.choice(("drat", "lrat", "drat-binary"))
    result = proofsat.solve(
        trial.clauses, proof=proof, proof_format=proof_format, options=trial.options
    )
    _judge(trial, result, [])
    if result.status is proofsat.Status.UNSAT:
        judge_proof(trial.clauses, proof)


def dpll(trial: Trial) -> None:
    assumed = _assumptions(trial)
    result = proofsat.solve(trial.clauses, assumed, algorithm="dpll", bcp=trial.chance(0.8))
    _judge(trial, result, assumed)


def jobs(trial: Trial) -> None:
    """The first search settles the formula, or hands over after a conflict, or is left out."""
    start = trial.rng.choice(({}, {"_solo_interval": 1}, {"_solo_milliseconds": 0}))
    options = trial.options | {"_solo_milliseconds": 60_000} | start
    assumed = _assumptions(trial)
    trial.plot.among_workers = bool(start) and trial.chance(0.5)
    with _InTurn(1) as executor:
        result = proofsat.solve(
            trial.clauses,
            assumed,
            jobs=2,
            executor=executor,
            central_check=trial.chance(0.4),
            options=options,
        )
    _judge(trial, result, assumed)


def solve_many(trial: Trial) -> None:
    queries = [trial.literals() for _ in range(trial.rng.randint(1, 4))]
    trial.plot.among_workers = trial.chance(0.5)
    with _InTurn(1) as executor:
        results = proofsat.solve_many(
            trial.clauses,
            queries,
            jobs=2,
            executor=executor,
            central_check=trial.chance(0.4),
            options=trial.options,
        )
    require(len(results) == len(queries), "solve_many() lost a query")
    for result, assumed in zip(results, queries, strict=True):
        _judge(trial, result, assumed, variables_of(queries))


def icnf(trial: Trial) -> None:
    ends = sorted(trial.rng.randint(0, len(trial.clauses)) for _ in range(trial.rng.randrange(4)))
    queries = [(end, trial.literals()) for end in [*ends, len(trial.clauses)]]
    lines, start = ["p inccnf"], 0
    for end, assumed in queries:
        lines += [" ".join(map(str, [*clause, 0])) for clause in trial.clauses[start:end]]
        lines.append(" ".join(map(str, ["a", *assumed, 0])))
        start = end
    status, printed = _run_command("\n".join([*lines, ""]))
    if status == FAILED_CHECK:
        trial.judge_refusal()
    else:
        require(status in (0, 10, 20) and len(printed) == len(queries), "a query has no result")
    mentioned: set[int] = set()
    for line, (end, assumed) in zip(printed, queries, strict=False):
        said, clauses = json.loads(line), trial.clauses[:end]
        mentioned |= variables_of([assumed])
        require(said["certified"] == (said["status"] != "UNKNOWN"), "`certified` is wrong")
        if said["status"] == "SAT":
            _judge_total_model(said["model"], clauses, assumed, mentioned)
        elif said["status"] == "UNSAT":
            judge_failed(said["failed"], clauses, assumed)
        else:
            trial.judge_no_answer()


def judge_proof(clauses: Clauses, proof: io.BytesIO) -> None:
    verdict = proofsat.check(clauses, io.BytesIO(proof.getvalue()))
    require(verdict, "the proof that was written of a certified answer is refused")


def _run_command(text: str) -> tuple[int, list[str]]:
    with tempfile.TemporaryDirectory(prefix="proofsat-fuzz-") as folder:
        path = Path(folder, "queries.icnf")
        path.write_text(text, encoding="ascii")
        with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()):
            status = main(["solve", str(path), "--json", "--quiet"])
    return status, printed.getvalue().splitlines()


def _assumptions(trial: Trial) -> list[int]:
    return trial.literals(4) if trial.chance(0.6) else []


def _judge(
    trial: Trial, result: Result, assumed: list[int], mentioned: set[int] | None = None
) -> None:
    require(result.certified == (result.status.name != "UNKNOWN"), "`certified` is wrong")
    if result.status is proofsat.Status.SAT:
        _judge_total_model(result.model or [], trial.clauses, assumed, mentioned or set())
    elif result.status is proofsat.Status.UNSAT:
        judge_failed(result.failed, trial.clauses, assumed)
    else:
        trial.judge_no_answer()


def _judge_total_model(
    model: list[int], clauses: Clauses, assumed: list[int], mentioned: set[int]
) -> None:
    """`mentioned` are the variables of other queries."""
    used = variables_of([*clauses, assumed])
    judge_model(model, clauses, assumed)
    judge_variables(model, used, used | mentioned)
