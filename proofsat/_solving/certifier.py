"""Hands the user's clauses and the engine's claims to the trusted checker."""

import threading
from collections import deque
from collections.abc import Container
from operator import neg

from proofsat_checker._interface import HintChecker, ModelChecker, ProofError

from .._errors import CertificationError
from .packed import packed, unpacked

_WORTH_A_THREAD = 1 << 18  # bytes of backlog
_MAX_BACKLOG = 1 << 21


class Certifier:
    """Evaluates models and, if `check_proof` is set, checks refutations.

    Proof steps wait in a backlog. A second thread works it off during a long search; the rest is
    checked when an UNSAT answer needs it, so a quick SAT answer pays for none of it.
    """

    def __init__(self, check_proof: bool, allow_rat: bool) -> None:
        self._models = ModelChecker()
        self._lemmas = HintChecker(allow_rat) if check_proof else None
        self._backlog: deque[tuple[bytes, int]] = deque()  # inputs and their first id; steps and 0
        self._queued = 0  # bytes of steps ever put in the backlog
        self._checked = 0  # bytes ever taken from it
        self._worker: threading.Thread | None = None
        self._resting = False
        self._failure: BaseException | None = None

    def add_inputs(self, literals: bytes, first_id: int) -> None:
        self._models.add_clauses(literals)
        self._enqueue(literals, first_id)

    def evaluate_models_on(self, literals: bytes) -> None:
        """From now on, on these clauses in place of the inputs so far."""
        self._models = ModelChecker()
        self._models.add_clauses(literals)

    def add_steps(self, steps: bytes) -> None:
        self._enqueue(steps, 0)

    def keep_up(self) -> None:
        """Check in the background, and wait if the checker has fallen far behind."""
        if self._worker is not None:
            if self._queued - self._checked > _MAX_BACKLOG:
                self._worker.join()
            if self._worker.is_alive():
                return
        self._raise_failure()
        if self._queued - self._checked >= _WORTH_A_THREAD:
            self._worker = threading.Thread(target=self._work, name="proofsat-checker")
            try:
                self._worker.start()
            except RuntimeError:  # no more threads can be had
                self._worker = None
                self._work()

    def rest(self) -> None:
        """End the background thread, so that none outlives a call."""
        if self._worker is not None:
            self._resting = True
            self._worker.join()
            self._worker = None
            self._resting = False

    def catch_up(self) -> None:
        """Check every step so far."""
        self.rest()
        self._work()
        self._raise_failure()

    def bound_backlog(self) -> None:
        """Keep a long series of quick answers from piling up unchecked steps."""
        if len(self._backlog) > 1000 or self._queued - self._checked > 2 * _MAX_BACKLOG:
            self.catch_up()

    def confirm_model(self, model: bytes, assumptions: bytes) -> None:
        self._raise_failure()
        fault = self._models.check(model, assumptions)
        if fault is not None:
            raise _refusal("model", fault)

    def confirm_refutation(self, clause_id: int, failed: bytes, assumptions: bytes) -> None:
        """The clause with this id must be proved, and forbid `failed`, a part of `assumptions`."""
        blamed = set(unpacked(failed))
        if not blamed.issubset(unpacked(assumptions)):
            raise _refusal("refutation", "it blames a literal that was not assumed")
        if blamed.isdisjoint(map(neg, blamed)):
            self._confirm_clause("refutation", clause_id, failed)

    def confirm_reason(
        self, clause_id: int, lit: int, causes: list[int], true: Container[int]
    ) -> None:
        """The clause with this id must be proved, and force `lit` given causes that are true."""
        if not all(cause in true for cause in causes):
            raise _refusal("propagation", f"a cause of {lit} does not hold")
        self._confirm_clause("propagation", clause_id, packed([-lit, *causes]))

    def _confirm_clause(self, what: str, clause_id: int, forbidden: bytes) -> None:
        if self._lemmas is not None:
            self.catch_up()
            try:
                self._lemmas.confirm(clause_id, forbidden)
            except ProofError as error:
                raise _refusal(what, str(error)) from error

    def _enqueue(self, data: bytes, first_id: int) -> None:
        if self._lemmas is not None and data:
            self._queued += 0 if first_id else len(data)
            self._backlog.append((data, first_id))

    def _work(self) -> None:
        try:
            while self._lemmas and self._backlog and not self._resting and not self._failure:
                data, first_id = self._backlog.popleft()
                if first_id:
                    self._lemmas.add_inputs(data, first_id)
                else:
                    self._lemmas.check_steps(data)
                    self._checked += len(data)
        except BaseException as error:  # raised again in the solver's thread
            self._failure = error

    def _raise_failure(self) -> None:
        if isinstance(self._failure, ProofError):
            raise _refusal("proof", str(self._failure)) from self._failure
        if self._failure is not None:
            raise self._failure


def _refusal(what: str, reason: str) -> CertificationError:
    return CertificationError(
        f"the checker refused the solver's {what}, so no answer is given: {reason}. "
        "This is a fault in proofsat; please report it with the input"
    )
