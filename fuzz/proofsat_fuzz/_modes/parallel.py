"""Splitting, sharing and merging: tiny tasks on threads, judged like any other solver's answer."""

import io
import tempfile
import threading
from collections import Counter
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from random import Random
from typing import ParamSpec, TypeVar

import proofsat
from proofsat import Status
from proofsat._parallel import worker

from .._case import Case
from .._faults import require
from .._generators.builder import random_clause
from .._judges import Judges
from .._record import Record
from .._subjects import Claim, claim_of
from . import formulas
from .assumed import examine_assumed

_Arguments = ParamSpec("_Arguments")
_Outcome = TypeVar("_Outcome")
_MOST_MISHAPS = 2  # more may rightly end a run with `WorkerError`


class _Unreliable(ThreadPoolExecutor):
    """Now and then a worker dies after its task, a result is lost, or all workers are restarted."""

    def __init__(self, rng: Random, counts: Counter[str]) -> None:
        super().__init__(3)
        numbers = [rng.randrange(12) for _ in range(rng.randint(0, _MOST_MISHAPS))]
        self._mishaps = {n: rng.choice(("killed", "lost", "restarted")) for n in numbers}
        self._tasks = 0
        self._counts = counts

    def submit(
        self,
        task: Callable[_Arguments, _Outcome],
        /,
        *arguments: _Arguments.args,
        **named: _Arguments.kwargs,
    ) -> Future[_Outcome]:
        mishap = self._mishaps.get(self._tasks)
        self._tasks += 1

        def attempt() -> _Outcome:
            outcome = task(*arguments, **named)
            if isinstance(task, partial) and task.args[0].terms.cube_scale < 1:
                parts = outcome if isinstance(outcome, list) else []
                self._counts["technique:splits_by_shape"] += sum(p.split > 0 for p in parts)
            if mishap == "killed":
                worker._local.session = None
            elif mishap == "restarted":
                worker._local = threading.local()
                worker.formulas.clear()
            if mishap:
                raise BrokenExecutor(mishap)
            return outcome

        if mishap:
            self._counts[f"technique:worker_{mishap}"] += 1
        return super().submit(attempt)


class _Splitting:
    """Half of the runs begin on one core. Some are stopped, and resume from a checkpoint."""

    def __init__(self, timeout: float) -> None:
        self.timeout = timeout

    def answer(self, case: Case, counts: Counter[str]) -> Claim:
        rng, proof = Random(case.seed), io.BytesIO()
        options = {**case.options, "_solo_milliseconds": rng.choice((0, 60_000))}
        if case.seed // 24 % 2:  # or few hard formulas would be left for the workers
            options |= {"counting": False, "parity": False}
        if case.seed // 48 % 2:  # cubes are small wherever few short lemmas are learnt
            options["_cube_literals"] = 10**6
        saving = (
            tempfile.TemporaryDirectory(prefix="proofsat-fuzz-") if rng.random() < 0.2 else None
        )
        with _Unreliable(rng, counts) as executor, saving or nullcontext() as folder:
            solve = partial(
                proofsat.solve,
                case.clauses,
                timeout=self.timeout,
                jobs=rng.randint(1, 3),
                executor=executor,
                checkpoint=folder,
                central_check=rng.random() < 0.3,
                options=options,
            )
            if folder:
                stopped = solve(conflicts=rng.randint(1, 9))
                counts["technique:resumed"] += stopped.status is Status.UNKNOWN
            proof_format = case.proof_format
            if proof_format in ("drat", "drat-binary"):
                proof_format = rng.choice(("drat", "lrat", None))
            result = solve(proof=proof if proof_format else None, proof_format=proof_format)
        if result.status is Status.UNSAT and proof_format in ("drat", "lrat", "dsr", "lsr"):
            has_id = proof_format in ("lrat", "lsr")
            last_step = proof.getvalue().splitlines()[-1].split()
            require(last_step[has_id] == b"0", "the last step is not the empty clause")
        return claim_of(result, proof.getvalue(), proof_format, counts)


def examine(case: Case, judges: Judges) -> None:
    formulas.examine(case, replace(judges, subject=_Splitting(judges.subject.timeout)))
    if case.seed % 4 == 0:
        _examine_queries(case, judges)
    elif case.seed % 4 == 1:
        with ThreadPoolExecutor(2) as executor:
            examine_assumed(case, judges, partial(proofsat.solve, jobs=2, executor=executor))


def _examine_queries(case: Case, judges: Judges) -> None:
    rng, record = Random(case.seed), Record(judges)
    record.add(case.clauses[: len(case.clauses) * 15 // 16])
    variables = sorted({abs(lit) for clause in case.clauses for lit in clause} | {1, 2})
    queries = [random_clause(rng, variables, rng.randrange(4)) for _ in range(rng.randrange(6))]
    with ThreadPoolExecutor(2) as executor:
        results = proofsat.solve_many(
            record.clauses,
            queries,
            executor=executor,
            timeout=judges.subject.timeout,
            options=case.options,
        )
    require(len(results) == len(queries), "solve_many() lost a query")
    for query, result in zip(queries, results, strict=True):
        record.judge_result(result, query)
