"""The evidence of a relaxation or an optimum verifies, and says what brute force does."""

import pickle
from collections.abc import Hashable
from tempfile import TemporaryDirectory

import proofsat
from proofsat.logic import Optimum, Solution

from ..._faults import require
from .mirror import Mirror
from .terms import POINTS, WEIGHTS, totals


def evidence(mirror: Mirror, timeout: float | None) -> None:
    rng = mirror.rng
    if rng.random() < 0.5:
        if (fix := mirror.problem.relax(timeout=timeout)) is not None:
            _judge(fix, 1, min(map(mirror.cost_of, mirror.fixes(()))), rng.random() < 0.5)
        return
    assumed, terms, sign = mirror.draw_terms(2), mirror.draw_terms(7), rng.choice((1, -1))
    pool, table = rng.choice(WEIGHTS), mirror.table(mirror.rules, assumed)
    weights = None if pool is None else rng.choices(pool, k=len(terms))
    call = mirror.problem.minimize if sign > 0 else mirror.problem.maximize
    best = call([t.expression for t in terms], weights, [t.expression for t in assumed], timeout)
    require((best is None) == (not table), "an optimum needs rules that hold")
    if best is not None:
        values = totals(terms, weights)
        least = min(sign * values[point] for point in POINTS if table >> point & 1)
        _judge(best, sign, least, rng.random() < 0.5)


def _judge(
    result: "proofsat.Relaxation[Hashable, Solution] | Optimum",
    sign: int,
    least: int,
    pickles: bool,
) -> None:
    with TemporaryDirectory(prefix="proofsat-fuzz-") as folder:
        (pickle.loads(pickle.dumps(result)) if pickles else result).write_evidence(folder)
        verdict = proofsat.check(folder)
    if not verdict:  # a crash, not a wrong answer: meddling behind the recorder may cause it
        raise RuntimeError(f"the evidence of an optimum is refused: {verdict.reason}")
    value, bound = sign * (verdict.value or 0), sign * (verdict.bound or 0)
    require(bound <= least <= value, "evidence shows a wrong value or bound")
    require(verdict.optimal or not result.optimal, "evidence does not show what was known")
