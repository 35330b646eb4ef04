"""What every solving command does around its work: signals, warnings, errors and exit statuses."""

import argparse
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from types import FrameType

from proofsat_checker._interface import (
    Error,
    abandon_output,
    handling_signals,
    show_error,
    showing_warnings,
)

from .._arguments.limits import Limits
from .._errors import CertificationError, OptionError

BAD_INPUT = 1
BAD_USAGE = 2
FAILED_CHECK = 3
OPTIMAL = 30
EXIT_STATUSES = (
    "exit status: 10 satisfiable, 20 unsatisfiable, 0 unknown, 1 bad input or I/O, 2 bad usage, "
    "3 the answer failed its check"
)


def add_timeout(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--timeout", type=float, metavar="S", help="give up after S seconds")


def is_input_typed() -> bool:
    """Whether no formula can be expected on standard input."""
    return sys.stdin is None or sys.stdin.isatty()


def ending_on_signals(limits: Limits) -> AbstractContextManager[None]:
    """Ctrl-C and SIGTERM act as a timeout, so what is known gets printed. A second one aborts."""

    def expire(number: int, frame: FrameType | None) -> None:
        if limits.expired():
            raise KeyboardInterrupt
        limits.expire()

    return handling_signals(expire)


def run_reporting_errors(work: Callable[[], int]) -> int:
    """The exit status of `work`, or that of its error, which is printed without a traceback."""
    try:
        with showing_warnings("proofsat"):
            status = work()
        sys.stdout.flush()
    except CertificationError as error:
        return _fail(error, FAILED_CHECK)
    except OptionError as error:
        return _fail(error, BAD_USAGE)
    except (Error, MemoryError, KeyboardInterrupt) as error:
        return _fail(error, BAD_INPUT)
    except OSError as error:
        if error.filename is None:
            abandon_output()
        return BAD_INPUT if isinstance(error, BrokenPipeError) else _fail(error, BAD_INPUT)
    return status


def _fail(error: BaseException, status: int) -> int:
    show_error("proofsat", error)
    return status
