"""Examining one case: in this process, or in a child if it may take its process down."""

import multiprocessing
from collections import Counter
from dataclasses import replace
from multiprocessing.connection import Connection

from ._case import Case
from ._faults import FaultError, FuzzError, crash_of
from ._judges import Judges
from ._modes import MODES
from ._process import describe_exit


def patience(judges: Judges) -> int:
    """The seconds after which a case that ignores its own timeouts counts as hung."""
    return int(6 * judges.subject.timeout) + (130 if judges.drat_trim else 5)


def examine(case: Case, judges: Judges) -> FaultError | None:
    try:
        MODES[case.mode](case, judges)
    except FaultError as fault:
        return fault
    except Exception as error:
        if isinstance(error, FuzzError | OSError) and not isinstance(error, TimeoutError):
            raise
        return crash_of(error)
    return None


def examine_apart(case: Case, judges: Judges) -> FaultError | None:
    """As `examine`, and a segmentation fault or an endless loop in proofsat is a fault too."""
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    child = context.Process(target=_report, args=(case, judges, writer))
    child.start()
    writer.close()
    try:
        if not reader.poll(patience(judges)):
            return FaultError("hang", "no answer in time")
        outcome: Exception | None
        outcome, counts = reader.recv()
    except EOFError:
        child.join()
        return FaultError("crash", describe_exit(child.exitcode or 0))
    finally:
        child.kill()
        child.join()
        reader.close()
    judges.counts.update(counts)
    if outcome is None or isinstance(outcome, FaultError):
        return outcome
    raise outcome


def _report(case: Case, judges: Judges, writer: Connection) -> None:
    judges = replace(judges, counts=Counter())
    try:
        writer.send((examine(case, judges), judges.counts))
    except (FuzzError, OSError) as error:
        writer.send((error, judges.counts))
    except KeyboardInterrupt:
        pass
