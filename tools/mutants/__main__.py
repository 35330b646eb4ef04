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
import traceback
from pathlib import Path

import pytest

from .ledger import Ledger
from .switches import Check, StaleError, with_switches
from .trials import DEFENDED, FAILING, Round, Trials

ROOT = Path(__file__).parents[2]
MEMORY = ROOT / "build" / "mutants.json"
PYTEST_FLAGS = ["-qq", "--capture=sys", "--assert=plain", "--tb=line", "-ofaulthandler_timeout=0"]
# A long test seldom says more than a short one. But on a slow machine a check may have no other.
ROUNDS = (
    Round(cpu_seconds=3, is_retry=False, shares=min(os.cpu_count() or 1, 4)),
    Round(cpu_seconds=60, is_retry=True, shares=1),
)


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
        return report(checks, run_trials(copy, checks))


def run_trials(copy: Path, checks: list[Check]) -> Ledger:
    remembered = json.loads(MEMORY.read_bytes()) if MEMORY.exists() else {}
    ledger = Ledger(copy.parent / "ledger")
    sys.path[:0] = packages = [str(copy / folder) for folder in ("", "checker", "fuzz")]
    os.environ.update(PYTHONPATH=os.pathsep.join(packages), PROOFSAT_INTERPRETED="1")
    for each in ROUNDS:
        if not (left := undefended(checks, ledger)):
            break
        first = [remembered[check.name] for check in left if check.name in remembered]
        children = [start(copy, left, first, ledger, each, share) for share in range(each.shares)]
        statuses = [os.waitpid(child, 0)[1] for child in children]
        MEMORY.parent.mkdir(exist_ok=True)
        MEMORY.write_text(json.dumps(remembered | ledger.read(DEFENDED), indent=0), "utf-8")
        if any(statuses):
            sys.exit("the tests could not be run")
    return ledger


def start(
    copy: Path, checks: list[Check], first: list[str], ledger: Ledger, each: Round, share: int
) -> int:
    """Fork a process that runs one share of a round, and return its id."""
    if child := os.fork():
        return child
    status: int = pytest.ExitCode.INTERNAL_ERROR
    try:
        os.chdir(copy)
        paths = sorted({tests.partition("::")[0] for check in checks for tests in check.tests})
        arguments = [*PYTEST_FLAGS, f"--basetemp={copy.parent}/tmp{share}", *paths]
        status = pytest.main(arguments, [Trials(checks, first, ledger, each, share)])
    except Exception:
        traceback.print_exc()
    finally:
        sys.stdout.flush()
        os._exit(status)


def undefended(checks: list[Check], ledger: Ledger) -> list[Check]:
    defended = ledger.read(DEFENDED)
    return [check for check in checks if check.name not in defended]


def report(checks: list[Check], ledger: Ledger) -> int:
    failing, survivors = ledger.read(FAILING), undefended(checks, ledger)
    for test in failing:
        print(f"FAILS WITH EVERY CHECK ON {test}")
    for check in survivors:
        print(f"SURVIVED {check.name}")
        print(f"    at {check.file}:{check.line}, tried", *check.tests)
    print(f"A test fails for {len(checks) - len(survivors)} of {len(checks)} checks.")
    return 1 if survivors or failing else 0


if __name__ == "__main__":
    sys.exit(main())
