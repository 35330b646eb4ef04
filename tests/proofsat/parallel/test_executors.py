"""An executor that is dead, or is none, gets an error that says so."""

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import proofsat
from proofsat import OptionError, WorkerError
from tests.formulas import random_3sat
from tests.oracles import satisfies
from tests.proofsat.parallel.doubles import SPLIT

SAT = random_3sat(120, 1, ratio=3.9)


@pytest.mark.parametrize(
    ("executor", "message"),
    [
        (4, "not 4"),
        (SimpleNamespace(submit=1), "takes an Executor or a Dask client"),
        (ThreadPoolExecutor, "not the class ThreadPoolExecutor"),
        ("", "is empty"),
        (SimpleNamespace(submit=lambda *_: None), "must return a Future, not None"),
    ],
)
def test_what_is_no_executor_is_refused(executor, message):
    with pytest.raises(OptionError, match=message):
        proofsat.solve(SAT, executor=executor, options=SPLIT)
    with pytest.raises(OptionError, match=message):
        proofsat.solve_many(SAT, [[1]], executor=executor)


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_an_executor_that_was_shut_down_is_named(kind):
    executor = kind(1)
    executor.shutdown()
    with pytest.raises(WorkerError, match="after shutdown"):
        proofsat.solve(SAT, executor=executor, options=SPLIT)


def test_an_executor_needs_only_submit():
    with ThreadPoolExecutor(1) as threads:
        executor = SimpleNamespace(submit=threads.submit)
        assert satisfies(proofsat.solve(SAT, executor=executor, jobs=1, options=SPLIT).model, SAT)
