"""Usage: python -m tools.mutants [--list] [WORD ...]

Words choose the checks whose file or name holds one of them. The work is done in a temporary copy
of the tree, interpreted, so nothing is compiled. Each check's test is remembered in `build/` and
tried first the next time.
"""

import argparse
import json
import os
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import pytest

from .switches import Check, StaleError, with_switches
from .trials import Trials

ROOT = Path(__file__).parents[2]
MEMORY = ROOT / "build" / "mutants.json"
PYTEST_FLAGS = ["-qq", "--capture=sys", "--assert=plain", "--tb=line", "-ofaulthandler_timeout=0"]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.mutants")
    parser.add_argument("words", nargs="*", help="only checks whose file or name holds one")
    parser.add_argument("--list", action="store_true", help="name the checks and run nothing")
    arguments = parser.parse_args()
    try:
        files = list(with_switches(ROOT))
    except StaleError as error:
        parser.error(f"tools/mutants/table.py is out of date: {error}")
    words = arguments.words or [""]
    checks = [c for _, _, found in files for c in found if any(w in c.file + c.name for w in words)]
    if not checks:
        parser.error("no check's file or name holds one of these words")
    if arguments.list:
        print(*(check.name for check in checks), sep="\n")
        return 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "tree").resolve()
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "__pycache__"))
        for file, source, _ in files:
            (copy / file).write_text(source, encoding="utf-8")
        return report(run_trials(copy, checks))


def run_trials(copy: Path, checks: list[Check]) -> Trials:
    remembered = json.loads(MEMORY.read_bytes()) if MEMORY.exists() else {}
    trials = Trials(checks, remembered, copy.parent / "reached")
    sys.path[:0] = packages = [str(copy / folder) for folder in ("", "checker", "fuzz")]
    os.environ.update(PYTHONPATH=os.pathsep.join(packages), PROOFSAT_INTERPRETED="1")
    paths = sorted({tests.partition("::")[0] for check in checks for tests in check.tests})
    with chdir(copy):
        status = pytest.main([*PYTEST_FLAGS, f"--basetemp={copy.parent}/tmp", *paths], [trials])
    MEMORY.parent.mkdir(exist_ok=True)
    MEMORY.write_text(json.dumps(remembered | trials.defenders, indent=0), encoding="utf-8")
    if status != pytest.ExitCode.OK:
        sys.exit("the tests could not be run")
    return trials


def report(trials: Trials) -> int:
    for test in trials.failing:
        print(f"FAILS WITH EVERY CHECK ON {test}")
    for check in trials.undefended.values():
        print(f"SURVIVED {check.name}")
        print(f"    at {check.file}:{check.line}, tried", *check.tests)
    defended = len(trials.defenders)
    print(f"A test fails for {defended} of {defended + len(trials.undefended)} checks.")
    return 1 if trials.undefended or trials.failing else 0


if __name__ == "__main__":
    sys.exit(main())
