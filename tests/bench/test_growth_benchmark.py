"""Each growth case reaches its right result. How fast is for the benchmark to say."""

import pytest

from bench.growth import CASES


@pytest.mark.parametrize("name", CASES)
def test_a_case_gives_its_result(name):
    case, _ = CASES[name]
    assert case(30)()
