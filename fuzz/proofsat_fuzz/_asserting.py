"""A campaign as one assertion, for pytest and other test runners."""

import os
from argparse import ArgumentError
from collections.abc import Iterable
from contextlib import closing

from . import _reproducers
from ._arguments import make_parser
from ._faults import FuzzError
from ._libraries.drivers import classes
from ._reports import summary
from ._run import Run

_MOST_SHOWN = 4000  # characters of a reduced case


def assert_no_faults(
    *,
    solver: str | None = None,
    ipasir: str | os.PathLike[str] | None = None,
    python: type | str | None = None,
    vary: Iterable[str] = (),
    seed: int = 0,
    count: int = 1000,
    max_size: int = 1000,
    timeout: float = 10.0,
    jobs: int = 1,
    out: str | os.PathLike[str] | None = None,
) -> None:
    """Fuzz a solver, and raise `AssertionError` with each reduced case if it has a fault.

    The arguments are the flags of `proofsat-fuzz`, and `python` may be the class itself.
    Reproducers are saved only if `out` names a folder. If it cannot run, it raises `Error`.
    """
    __tracebackhide__ = True  # for pytest
    if [solver, ipasir, python].count(None) != 2:
        raise FuzzError("give exactly one of solver, ipasir and python")
    if not (python is None or isinstance(python, str)):
        classes[name := f"{python.__module__}:{python.__qualname__}"] = python
        python = name
    values = {"solver": solver, "ipasir": ipasir, "python": python, "seed": seed, "count": count}
    values |= {"max-size": max_size, "jobs": jobs, "out": out}
    flags = [f"--{flag}={value}" for flag, value in values.items() if value is not None]
    flags += [f"--vary={words}" for words in ([vary] if isinstance(vary, str) else vary)]
    parser = make_parser(None)
    parser.exit_on_error = False
    try:
        arguments = parser.parse_args([*flags, f"--timeout={timeout}"])
    except ArgumentError as error:
        raise FuzzError(str(error)) from None
    arguments.out = out and arguments.out
    with closing(Run(arguments)) as run:
        report = run.carry_out()
    if report.interrupted:
        raise KeyboardInterrupt
    if report.is_without_answers:
        raise FuzzError("the solver gave no answer but UNKNOWN")
    if report.findings:
        cases = [_reproducers.body(finding, run.judges) for finding in report.findings]
        shown = [case[:_MOST_SHOWN] + "..." * (len(case) > _MOST_SHOWN) for case in cases]
        raise AssertionError("\n\n".join(["\n".join(summary(report)), *shown]))
    if report.deaths:
        raise FuzzError(report.deaths[0])
