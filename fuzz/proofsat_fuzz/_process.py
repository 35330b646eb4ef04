"""Running an outside program that may hang, flood its output or leave children behind."""

import os
import selectors
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from proofsat_checker._interface import handling_signals

from ._faults import FaultError, FuzzError

_MOST_OUTPUT = 1 << 25


class Finished(NamedTuple):
    exit_status: int  # a signal, negated
    output: str
    errors: str


def run_program(words: Sequence[str], timeout: float) -> Finished:
    """Run without a shell. The program's whole process group is killed before this returns."""
    held: list[int] = []  # Ctrl-C and SIGTERM wait, so that they cannot come between it and its end
    try:
        with handling_signals(lambda number, _: held.append(number)), _start(words) as process:
            try:
                output, errors = _collect(process, time.monotonic() + timeout, held)
            finally:
                kill_group(process.pid)
    finally:
        for number in held:
            signal.raise_signal(number)
    return Finished(process.returncode, output, errors)


def _start(words: Sequence[str]) -> "subprocess.Popen[bytes]":
    try:
        return subprocess.Popen(
            words,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
    except OSError as error:
        raise FuzzError(f"cannot run {words[0]}: {error.strerror}") from error


def kill_group(group: int) -> None:
    with suppress(ProcessLookupError, PermissionError):  # both mean that it has ended
        os.killpg(group, signal.SIGKILL)


def _collect(process: "subprocess.Popen[bytes]", deadline: float, held: list[int]) -> list[str]:
    """Both streams, until the program has ended and they are closed or silent."""
    streams = {pipe.fileno(): bytearray() for pipe in (process.stdout, process.stderr) if pipe}
    with selectors.DefaultSelector() as selector:
        for descriptor in streams:
            selector.register(descriptor, selectors.EVENT_READ)
        while True:
            ended = process.poll() is not None
            ready = selector.select(0 if ended else 0.02 if selector.get_map() else 0.0005)
            if ended and not ready:
                return [data.decode(errors="replace") for data in streams.values()]
            if held:
                raise FuzzError("interrupted")
            if time.monotonic() > deadline:
                raise FaultError("hang", "no answer in time")
            for key, _ in ready:
                data = os.read(key.fd, 1 << 16)
                streams[key.fd] += data
                if not data:
                    selector.unregister(key.fd)
                elif len(streams[key.fd]) > _MOST_OUTPUT:
                    raise FaultError("malformed-output", "output without end")


def describe_exit(status: int) -> str:
    if status >= 0:
        return f"exit status {status}"
    return f"killed by signal {-status} ({signal.strsignal(-status)})"
