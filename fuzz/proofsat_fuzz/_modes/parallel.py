"""Splitting and merging: tiny cubes on two threads, judged like any other solver's answer."""

import io
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import proofsat
from proofsat import Status

from .._case import Case
from .._faults import FaultError
from .._judges import Judges
from .._subjects import Claim, count_techniques
from . import formulas


class _Splitting:
    def __init__(self, timeout: float) -> None:
        self.timeout = timeout

    def answer(self, case: Case, counts: Counter[str]) -> Claim:
        proof = io.BytesIO()
        with ThreadPoolExecutor(2) as executor:
            result = proofsat.solve(
                case.clauses,
                proof=proof,
                proof_format="lrat" if case.seed % 2 else "drat",
                timeout=self.timeout,
                jobs=1 + case.seed // 2 % 3,
                executor=executor,
                options={**case.options, "_solo_milliseconds": 0},
            )
        if result.status is Status.UNKNOWN:
            raise FaultError("hang", "no answer in time")
        count_techniques(result.stats, counts)
        return Claim(result.status, result.model, proof.getvalue())


def examine(case: Case, judges: Judges) -> None:
    formulas.examine(case, replace(judges, subject=_Splitting(judges.subject.timeout)))
