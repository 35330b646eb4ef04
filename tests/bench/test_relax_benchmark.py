"""The benchmark reads each program's optimum."""

import pytest

from bench.relax import PEERS, optimize


@pytest.mark.parametrize("name", ["proofsat", *PEERS])
def test_the_optimum_is_read(tmp_path, name):
    pytest.importorskip("pysat")
    path = tmp_path / "f.wcnf"
    path.write_text("h -1 -2 0\n4 1 0\n5 2 0\n")
    assert optimize(name, path, 60, cpu=False)[1] == 4
