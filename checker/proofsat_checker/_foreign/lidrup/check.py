"""Streams LIDRUP, the proof of an incremental run.

The lines that change clauses are carried out in clauses.py. Here are the queries: an answer counts
only once the `m` or `u` line that must come right after it has been checked.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import chain

from ..._errors import ProofError
from ..._formula import ModelChecker
from ..._formula.literals import unpacked
from ..model import quote
from ..verdict import Verdict, refused_at
from . import LidrupClauses, LineReader
from .queries import FixedQueries, FreeQueries
from .recorded import check_recorded

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from ..._formula import Formula

EVIDENCE = {b"SATISFIABLE": "m", b"UNSATISFIABLE": "u"}


def check_lidrup(
    formula: Formula,
    queries: list[tuple[int, bytes]] | None,
    records: dict[int, dict[str, bytes]],
    chunks: Iterator[bytes],
    proof_format: str,
    poll: Callable[[], None],
) -> Verdict:
    """Check every line. `queries` are those of an iCNF file, or None for a plain formula."""
    problem = (
        FreeQueries(formula, poll) if queries is None else FixedQueries(formula, queries, records)
    )
    run = Run(problem, records, proof_format)
    try:
        for chunk in chain(chunks, [b"\n"] if proof_format == "lidrup" else []):
            run.feed(chunk, poll)
        run.reader.require_end()
    except ProofError as error:
        reader = run.reader
        lemma = tuple(unpacked(reader.packed_literals())) if reader.kind() == "l" else None
        step, line = reader.place()
        return refused_at(run.verdict(), str(error), step + (reader.kind() == "p"), line, lemma)
    reason = run.shortfall()
    return replace(run.verdict(), verified=reason is None, reason=reason)


class Run:
    """The state of a proof between its lines."""

    def __init__(
        self,
        problem: FixedQueries | FreeQueries,
        records: dict[int, dict[str, bytes]],
        proof_format: str,
    ) -> None:
        self.problem = problem
        self.records = records
        self.proof_format = proof_format
        self.reader = LineReader(proof_format.endswith("-binary"))
        self.clauses = LidrupClauses(self.reader, problem.inputs)
        self.models = ModelChecker()  # has every input, deleted ones too
        self.assumptions: bytes | None = None  # of the open query
        self.due = ""  # the kind of line that must come next, if any
        self.answers: list[str] = []

    def feed(self, chunk: bytes, poll: Callable[[], None]) -> None:
        self.reader.feed(chunk)
        while self.clauses.advance(not self.due):
            self.take_line(self.reader.kind(), self.reader.packed_literals())
            poll()
        self.models.add_clauses(self.clauses.take_inputs())

    def take_line(self, kind: str, literals: bytes) -> None:
        if self.due and kind != self.due:
            raise ProofError(f"the answer must be followed by its '{self.due}' line")
        if kind == "p":
            self.check_header()
        elif kind == "i":
            raise ProofError(self.problem.explain_input(literals))
        elif kind == "q":
            self.begin_query(literals)
        elif kind == "e" and self.assumptions is None and self.answers[-1:] == ["UNKNOWN"]:
            pass  # CaDiCaL's trail when it gave up, which claims nothing
        elif self.assumptions is None:
            raise ProofError(f"this '{kind}' line belongs to no query")
        elif kind == "s":
            self.take_answer(b" ".join(self.reader.rest().split()))
        elif not self.due:
            raise ProofError(f"this '{kind}' line does not follow an 's' line")
        elif kind == "m":
            self.check_model(literals, self.assumptions)
        else:
            self.check_failed(literals, self.assumptions)

    def check_header(self) -> None:
        if self.reader.rest().split() != [b"lidrup"] or self.reader.place()[0]:
            raise ProofError("the only header is 'p lidrup', before the first step")

    def begin_query(self, assumptions: bytes) -> None:
        if self.assumptions is not None:
            raise ProofError(f"a query begins while query {len(self.answers) + 1} has no answer")
        self.problem.begin_query(assumptions)
        self.assumptions = assumptions

    def take_answer(self, word: bytes) -> None:
        if word != (recorded := self.record().get("s", word)):
            raise ProofError(f"the answer is {quote(word)}, and the file's {quote(recorded)}")
        if word == b"UNKNOWN":
            self.end_query("UNKNOWN")
        elif word in EVIDENCE:
            self.due = EVIDENCE[word]
        else:
            raise ProofError(f"{quote(word)} is not SATISFIABLE, UNSATISFIABLE or UNKNOWN")

    def check_model(self, model: bytes, assumptions: bytes) -> None:
        self.models.add_clauses(self.clauses.take_inputs())
        if fault := self.models.check(model, assumptions):
            raise ProofError(fault)
        check_recorded(self.record(), model, assumptions, self.models)
        self.end_query("SAT")

    def check_failed(self, failed: bytes, assumptions: bytes) -> None:
        if strangers := set(unpacked(failed)).difference(unpacked(assumptions)):
            raise ProofError(f"{min(strangers)} is said to fail, but the query does not assume it")
        self.clauses.check_failed_assumptions()
        check_recorded(self.record(), failed, assumptions, self.models)
        self.end_query("UNSAT")

    def record(self) -> dict[str, bytes]:
        """What the file says of the open query."""
        return self.records.get(len(self.answers), {})

    def end_query(self, answer: str) -> None:
        self.problem.end_query(concluded=answer != "UNKNOWN")
        self.answers.append(answer)
        self.assumptions, self.due = None, ""

    def shortfall(self) -> str | None:
        """Why a proof whose every line holds is still not verified."""
        if self.assumptions is not None:
            return f"the proof ends inside query {len(self.answers) + 1}, so it may be cut short"
        if all(answer == "UNKNOWN" for answer in self.answers):
            return "every step holds, but no query is concluded as SAT or UNSAT"
        return self.problem.shortfall()

    def verdict(self) -> Verdict:
        lemmas, answers = self.clauses.lemmas(), tuple(self.answers)
        return Verdict(
            verified=False, proof_format=self.proof_format, lemmas=lemmas, answers=answers
        )
