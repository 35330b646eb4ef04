"""Finds the programs that the benchmarks run."""

import os
import shutil
import sysconfig
from pathlib import Path

HOW_TO_GET = {
    "proofsat": "run `make build`, and use the Python of .venv",
    "kissat": "run `pip install '.[bench]'` (Debian's kissat is a debug build, half as fast)",
    "minisat": "install your system's minisat package",
    "picomus": "install your system's picosat package",
    "satsuma": "build it from https://github.com/markusa4/satsuma",
    "drat-trim": "run `python tools/install_drat_trim.py .venv/bin`",
}


class MissingProgramError(Exception):
    """The message names the program and says how to get it."""


def find(name: str) -> Path:
    """The program from this Python environment, whose builds are known, or else from PATH."""
    folders = [
        os.path.join(sysconfig.get_path("platlib"), "sage_wheels", "bin"),
        sysconfig.get_path("scripts"),
        *os.get_exec_path(),
    ]
    if found := shutil.which(name, path=os.pathsep.join(folders)):
        return Path(found).absolute()
    advice = HOW_TO_GET.get(name, "install it")
    raise MissingProgramError(f"{name} is neither in this environment nor on PATH: {advice}")
