"""The outcome of a run: for people, as JSON and as JUnit XML."""

import json
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree import ElementTree

from ._campaign import Tally, name_cases
from ._faults import printable
from ._findings import Finding

REPORT_VERSION = 1
_UNSEEN = {
    "UNSAT": "no proof was seen; put {proof} in the solver's command to have its proofs checked",
    "SAT": "no model was seen; it should print v lines, or write {model}",
}


@dataclass(frozen=True)
class Report:
    tally: Tally
    solver: str
    seed: int | None  # None for a replay
    seconds: float
    missing: list[str]  # oracles that were wanted and could not be had
    interrupted: bool

    def group(self, prefix: str) -> dict[str, int]:
        counts = sorted(self.tally.counts.items())
        return {key.partition(":")[2]: n for key, n in counts if key.startswith(prefix + ":")}

    @property
    def is_without_answers(self) -> bool:
        return set(self.group("answer")) == {"UNKNOWN"}

    @property
    def deaths(self) -> list[str]:
        """Those that no fault explains, so that the run is not known to be clean."""
        cause = "and none of them was seen to crash or hang alone"
        return [f"a worker died on {name_cases(batch)}, {cause}" for batch in self.tally.deaths]

    @property
    def notes(self) -> list[str]:
        """What the run could not test."""
        bare = self.group("bare")
        return [f"for {n} {answer} answers {_UNSEEN[answer]}" for answer, n in bare.items() if n]

    @property
    def findings(self) -> list[Finding]:
        return list(self.tally.findings.values())


def summary(report: Report) -> Iterator[str]:
    cases, rate = report.tally.cases, report.tally.cases / max(report.seconds, 1e-9)
    seed = "" if report.seed is None else f", seed {report.seed}"
    pace = f"{report.seconds:.1f} s ({rate:.0f} a second)"
    yield f"{printable(report.solver)}{seed}: {cases} cases in {pace}"
    titles = {"answer": "answers", "oracle": "oracles saw", "technique": "cases with"}
    for prefix, title in titles.items():
        if counts := report.group(prefix):
            yield f"{title}: " + ", ".join(f"{name} {count}" for name, count in counts.items())
    for oracle in report.missing:
        yield f"MISSING ORACLE: {oracle} is not installed, so it saw nothing"
    for note in report.notes:
        yield f"NOTE: {note}"
    for death in report.deaths:
        yield f"DEAD WORKER: {death}"
    if report.interrupted:
        yield "interrupted"
    elif report.tally.has_enough_faults():
        yield "stopped early, as many cases failed"
    for finding in report.findings:
        yield f"FAULT {finding.fault.kind}: {finding.fault}"
        yield f"  in {finding.hits} of the cases, such as {printable(finding.case.origin)}"
        if finding.case.words:
            yield f"  with {printable(shlex.join(finding.case.words))}"
        if finding.replay is not None:
            yield f"  clauses left: {finding.case.clause_count}; {printable(finding.replay)}"
    if report.findings:
        yield f"distinct faults: {len(report.findings)}"
    else:
        yield "not clean, as a worker died" if report.deaths else "no faults"


def as_json(report: Report) -> str:
    faults = [
        {
            "kind": finding.fault.kind,
            "message": str(finding.fault),
            "cases": finding.hits,
            "clauses": finding.case.clause_count,
            "file": finding.path and str(finding.path),
            "replay": finding.replay,
            **({"words": finding.case.words} if finding.case.words else {}),
        }
        for finding in report.findings
    ]
    return json.dumps(
        {
            "version": REPORT_VERSION,
            "solver": report.solver,
            "seed": report.seed,
            "cases": report.tally.cases,
            "seconds": report.seconds,
            "interrupted": report.interrupted,
            "answers": report.group("answer"),
            "oracles": report.group("oracle"),
            "missing_oracles": report.missing,
            **({"notes": report.notes} if report.notes else {}),
            **({"dead_workers": report.deaths} if report.deaths else {}),
            "faults": faults,
        },
        indent=2,
    )


def as_junit(report: Report) -> str:
    """One test for the run as a whole, and a failed one for each distinct fault."""
    add = ElementTree.SubElement
    root = ElementTree.Element("testsuites")
    tests, failures = str(1 + len(report.findings)), str(len(report.findings))
    seconds = f"{report.seconds:.3f}"
    suite = add(
        root, "testsuite", name="proofsat-fuzz", tests=tests, failures=failures, time=seconds
    )
    whole = add(suite, "testcase", classname="proofsat-fuzz", name="campaign", time=seconds)
    if report.deaths:
        suite.set("errors", "1")
        add(whole, "error", type="dead-worker", message="; ".join(report.deaths))
    add(whole, "system-out").text = "\n".join(summary(report))
    for finding in report.findings:
        fault = finding.fault
        name = f"{fault.kind}: {printable(fault.symptom)}"
        test = add(suite, "testcase", classname="proofsat-fuzz", name=name)
        failure = add(test, "failure", type=fault.kind, message=str(fault))
        failure.text = printable(finding.replay or finding.case.origin)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True)
