"""`make mutants` still fits the code, and tells a defended check from an undefended one."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tools.mutants.switches import with_switches
from tools.mutants.table import NAMED

ROOT = Path(__file__).parent.parent
TABLE = """
DECIDING, NAMED, Named = {"judge.py": ("tests",)}, [], tuple
NOT_CHECKS = NOT_DECIDING = set()
"""
JUDGE = """
def require(condition, why):
    if not condition:
        raise ValueError(why)

def judge(number):
    require(number > 0, "too small")
    require(number < 9, "too large")
"""
TESTS = """
import signal
import pytest
from judge import judge

def test_small():
    with pytest.raises(ValueError):
        judge(0)

def test_large():
    try:
        judge(9)
    except ValueError:
        {refused}
    else:
        {accepted}
"""
SLOW_AT_FIRST = (
    "assert signal.getitimer(signal.ITIMER_PROF)[0] < 10; signal.raise_signal(signal.SIGPROF)"
)


def test_every_named_check_is_found_and_the_rewritten_code_compiles():
    names = []
    for file, source, checks in with_switches(ROOT):
        compile(source, file, "exec")
        names += [check.name for check in checks]
    for named in NAMED:
        assert any(name.endswith(named.name) for name in names)
        path, _, test = named.tests.partition("::")
        assert (ROOT / path).exists()
        assert not test or f"def {test}" in (ROOT / path).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("refused", "accepted", "status", "said"),
    [
        ("pass", "assert False", 0, "for 2 of 2 checks"),
        ("pass", SLOW_AT_FIRST, 0, "for 2 of 2 checks"),
        ("pass", "pass", 1, "SURVIVED judge.py: judge: too large"),
        ("pass", "import no_such_module", 1, "SURVIVED judge.py: judge: too large"),
        ("assert False", "assert False", 1, "FAILS WITH EVERY CHECK ON"),
    ],
)
def test_only_a_test_that_the_switch_turns_counts(tmp_path, refused, accepted, status, said):
    shutil.copytree(ROOT / "tools/mutants", tmp_path / "tools/mutants")
    (tmp_path / "tools/mutants/table.py").write_text(TABLE)
    (tmp_path / "judge.py").write_text(JUDGE)
    (tmp_path / "tests/checker").mkdir(parents=True)
    tests = TESTS.format(refused=refused, accepted=accepted)
    (tmp_path / "tests/checker/test_judge.py").write_text(tests)
    run = subprocess.run(
        [sys.executable, "-m", "tools.mutants"],
        cwd=tmp_path,
        env=os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert (run.returncode, said in run.stdout) == (status, True), run.stdout + run.stderr
    assert "too small\n    fails tests/checker/test_judge.py::test_small" in run.stdout
    assert (tmp_path / "judge.py").read_text() == JUDGE
