"""The kernel between queries, fed by hand."""

import pytest

from proofsat_checker._base import INTERPRETED
from proofsat_checker._errors import ProofError
from proofsat_checker._front.confirm._unit import kernel
from proofsat_checker._front.confirm.kernel_session import KernelSession


@pytest.fixture
def session():
    """Has (1 2) (1 -2) and the lemma (1)."""
    session = KernelSession()
    session.add_inputs([1, 2, 0, 1, -2, 0], 1)
    session.add_steps([b"3 1 0 1 2 0"])
    return session


def test_the_compiled_kernel_is_used_unless_all_is_interpreted():
    assert kernel.__file__.endswith(".py") == INTERPRETED


def test_inputs_and_steps_may_alternate(session):
    session.require_forbidden([-1], 3)
    session.require_forbidden([7, -7], 0)
    session.add_inputs([-1, 3, 0, -3, 0], 4)
    session.add_steps([b"5 d 1 2 0", b"6 0 3 4 5 0"])
    session.add_inputs([9, 0], 7)
    session.require_forbidden([], 6)


@pytest.mark.parametrize(("literals", "clause_id"), [([1], 3), ([], 3), ([2], 1), ([-2], 99)])
def test_assumptions_that_can_hold_are_refused(session, literals, clause_id):
    with pytest.raises(ProofError, match="does not forbid"):
        session.require_forbidden(literals, clause_id)


@pytest.mark.parametrize("step", [b"4 2 0 1 0", b"4 0 3 0", b"4 5 0 0", b"4 x"])
def test_a_step_that_is_not_rup_ends_the_session(session, step):
    """The lemma (5) is RAT, and would forbid an assumption that can hold."""
    with pytest.raises(ProofError, match="refuses it: proof line 1"):
        session.add_steps([step])
    with pytest.raises(ProofError, match="refuses it: proof line 1"):
        session.require_forbidden([-1], 3)


def test_an_exception_ends_the_session(session):
    with pytest.raises(ZeroDivisionError):
        session.add_steps(b"%d" % (1 // n) for n in [0])
    with pytest.raises(ProofError, match="stopped"):
        session.require_forbidden([-1], 3)


def test_clauses_in_a_wrong_place_are_refused(session, monkeypatch):
    add_clauses = kernel.add_clauses
    monkeypatch.setattr(kernel, "add_clauses", lambda new, _, *rest: add_clauses(new, 1, *rest))
    with pytest.raises(ProofError, match="not stored"):
        session.add_inputs([3, 0], 4)
