"""What every test shares: repeatable Hypothesis runs, and the outside proof checker."""

import os
import shutil
import signal
import sysconfig
import time
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "proofsat",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],  # a busy machine is no fault of a test
)
settings.load_profile("proofsat")

# A shell starts background jobs with Ctrl-C ignored, and the tests of Ctrl-C would wait for ever.
signal.signal(signal.SIGINT, signal.default_int_handler)

# A child inherits the locks of GCC's AddressSanitizer as they are, and an ending thread holds one.
if "libasan" in os.environ.get("LD_PRELOAD", ""):
    os.register_at_fork(before=lambda: time.sleep(0.02))

DRAT_TRIM_MISSED = pytest.StashKey[bool]()
DRAT_TRIM_ADVICE = "drat-trim is missing; `make test` installs it, or put it on PATH"


@pytest.fixture(scope="session")
def drat_trim(pytestconfig: pytest.Config) -> Path:
    """The path of drat-trim. Without it a test is skipped, or in CI fails."""
    scripts = sysconfig.get_path("scripts")
    if found := shutil.which("drat-trim", path=scripts) or shutil.which("drat-trim"):
        return Path(found).absolute()
    if os.environ.get("CI"):
        pytest.fail(DRAT_TRIM_ADVICE, pytrace=False)
    pytestconfig.stash[DRAT_TRIM_MISSED] = True
    pytest.skip(DRAT_TRIM_ADVICE)


def pytest_terminal_summary(
    terminalreporter: pytest.TerminalReporter, config: pytest.Config
) -> None:
    if config.stash.get(DRAT_TRIM_MISSED, False):
        terminalreporter.section("NO PROOF WAS CHECKED BY DRAT-TRIM", "!", red=True, bold=True)
        terminalreporter.line(DRAT_TRIM_ADVICE)
