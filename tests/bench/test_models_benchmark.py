"""The models that proofsat was not tuned on load, and a seed fixes each of them."""

from pathlib import Path

import pytest

from bench import models
from bench.rule_rows import generate
from bench.rule_solvers import _problem


@pytest.mark.parametrize("job", models.JOBS)
def test_a_seed_fixes_a_model_that_builds(job):
    first, again, other = (generate(Path(models.__file__), job, seed) for seed in (1, 1, 2))
    assert first == again != other
    assert any(map(first.price, first.rules)) == (first.question == "relax")
    _problem(first)
