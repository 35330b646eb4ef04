"""Runs one command under a time limit, and measures its time and peak memory.

Linux starts a process's peak memory at that of the process it was forked from, so a direct child
of a benchmark that holds a large formula would be charged for it. There a small shell forks the
command and exits, and this process adopts the orphan in order to collect its figures.
"""

import contextlib
import ctypes
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

PR_SET_CHILD_SUBREAPER = 36
MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024

# Prints the id of a forked shell, which becomes the command once its input is closed.
LAUNCHER = 'exec 3<&0; { read -r _ <&3; exec "$@" 3<&- </dev/null; } & echo $!'


@dataclass(frozen=True)
class Usage:
    wall: float  # seconds
    cpu: float  # seconds, user and system
    memory: int  # the peak resident size in bytes

    def then(self, later: "Usage") -> "Usage":
        """The usage of this run followed by another."""
        return Usage(self.wall + later.wall, self.cpu + later.cpu, max(self.memory, later.memory))


@dataclass(frozen=True)
class Run:
    exit_status: int  # the negated signal, if one ended it
    timed_out: bool
    output: str
    errors: str
    usage: Usage


def run(command: Sequence[str | Path], timeout: float) -> Run:
    """Run `command` to its end, or for `timeout` seconds. Nothing it started outlives the call."""
    with tempfile.TemporaryFile(buffering=0) as output, tempfile.TemporaryFile() as errors:
        with _started(command, output, errors) as (pid, group):
            start = time.perf_counter()
            timer = threading.Timer(timeout, _kill, [group])
            timer.start()
            try:
                _, status, resources = os.wait4(pid, 0)
                wall = time.perf_counter() - start
            finally:
                timer.cancel()
        cpu = resources.ru_utime + resources.ru_stime
        usage = Usage(wall, cpu, resources.ru_maxrss * MAXRSS_UNIT)
        exit_status = os.waitstatus_to_exitcode(status)
        timed_out = wall >= timeout
        return Run(exit_status, timed_out, _text(output), _text(errors), usage)


@contextlib.contextmanager
def _started(
    command: Sequence[str | Path], output: IO[bytes], errors: IO[bytes]
) -> Iterator[tuple[int, int]]:
    """Start `command` as a child in a group of its own, and give the ids of both."""
    if sys.platform == "linux":
        pid, group = _start_through_shell(command, output, errors)
    else:
        streams = [
            (os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0),
            (os.POSIX_SPAWN_DUP2, output.fileno(), 1),
            (os.POSIX_SPAWN_DUP2, errors.fileno(), 2),
        ]
        pid = group = os.posix_spawnp(
            command[0], list(command), os.environ, file_actions=streams, setpgroup=0
        )
    try:
        yield pid, group
    finally:
        _kill(group)


def _start_through_shell(
    command: Sequence[str | Path], output: IO[bytes], errors: IO[bytes]
) -> tuple[int, int]:
    with contextlib.ExitStack() as release:
        with _adopting_orphans():
            shell = subprocess.Popen(
                ["/bin/sh", "-c", LAUNCHER, "sh", *command],
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=errors,
                start_new_session=True,
            )
            release.enter_context(shell)  # leaving closes its input, which starts the command
            shell.wait()
        pid = int(_text(output))
        output.seek(0)
        output.truncate()
    return pid, shell.pid


@contextlib.contextmanager
def _adopting_orphans() -> Iterator[None]:
    prctl = ctypes.CDLL(None, use_errno=True).prctl
    if prctl(PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(1)) != 0:
        raise OSError(ctypes.get_errno(), "cannot adopt the measured process")
    try:
        yield
    finally:
        prctl(PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(0))


def _kill(group: int) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):  # both mean that it has ended
        os.killpg(group, signal.SIGKILL)


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")
