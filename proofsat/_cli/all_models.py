"""`proofsat solve --all`."""

import argparse
import json
from collections.abc import Iterator
from contextlib import suppress

from proofsat_checker._interface import (
    Dialogue,
    Document,
    Formula,
    Record,
    Stats,
    Status,
    packed,
    status_line,
    unpacked,
)

from .._arguments.sources import load_document
from .._errors import OptionError, TimeLimitError
from .._incremental.session import Session
from .._solving.job import Job
from .report import MOST_UNUSED, stats_lines, value_lines


class Listing:
    """Prints each model when it is found; as JSON, all at the end."""

    def __init__(self, arguments: argparse.Namespace, job: Job) -> None:
        self.arguments, self.job = arguments, job
        self.models: list[bytes] = []  # only for JSON
        self.count = 0
        self.complete = False
        self.stats = Stats()

    @property
    def status(self) -> Status:
        return Status.SAT if self.count else Status.UNSAT if self.complete else Status.UNKNOWN

    def run(self, document: Document | None = None) -> Status:
        """`document` is the file, if it was read already."""
        arguments, job = self.arguments, self.job
        document = document or load_document(arguments.file, job.strict, job.limits, ("opb",))
        if document is not None:
            with suppress(TimeLimitError):
                self._list(document.formula)
        for line in [self._json()] if arguments.json else self._last_lines():
            print(line)
        return self.status

    def _list(self, formula: Formula) -> None:
        job = self.job
        if formula.declared_vars - len(formula._literals) // 4 > MOST_UNUSED:
            raise OptionError("--all: the header declares over a million variables in no clause")
        dialogue = Dialogue(Record(formula._literals), job.certify)
        dialogue.include_variables(packed(range(1, formula.declared_vars + 1)))
        session = Session(dialogue.offers(), job.options)
        try:
            for model, _ in dialogue.listing(None, job.assumptions, session.within(job.limits)):
                self._show(model)
                if job.limits.expired():
                    return
            self.complete = True
        finally:
            self.stats = session.stats

    def _show(self, model: bytes) -> None:
        self.count += 1
        if self.count == 1 and not self.arguments.json:
            print(status_line(Status.SAT), flush=True)
        if self.arguments.no_model:
            return
        if self.arguments.json:
            self.models.append(model)
        else:
            print("\n".join(value_lines(model)), flush=True)

    def _last_lines(self) -> Iterator[str]:
        """Even a quiet run says that its list is cut short."""
        if self.arguments.stats:
            yield from stats_lines(self.stats)
        if not self.complete:
            yield f"c models: {self.count}; stopped by a limit or a signal, so there may be more"
        elif not self.arguments.quiet:
            checked = "certified" if self.job.certify else "not certified (--no-certify)"
            yield f"c models: {self.count}; {checked}: that is all of them"
        if not self.count:
            yield status_line(self.status)

    def _json(self) -> str:
        models = [unpacked(model).tolist() for model in self.models]
        return json.dumps(
            {
                "status": self.status.name,
                "certified": self.job.certify if self.complete else self.count > 0,
                "models": None if self.arguments.no_model else models,
                "count": self.count,
                "complete": self.complete,
                "stats": self.stats.as_dict(),
            }
        )
