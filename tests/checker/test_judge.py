"""The judge takes nothing on trust: each test makes it an offer that a faulty search might."""

import pytest

from proofsat import CertificationError, Solver, StateError, Status, TimeLimitError
from proofsat._writing.step_log import Clause, Log
from proofsat_checker._interface import (
    Dialogue,
    Judge,
    Record,
    ScopedDialogue,
    pack_literals,
    packed,
    unpacked,
)


def flat(clauses):
    return packed(lit for clause in clauses for lit in (*clause, 0))


def with_model(judge, model):
    return lambda assumptions: judge.offer_model(packed(model))


def with_refutation(judge, clause_id, failed, steps=b""):
    def search(assumptions):
        judge.hand_over(lambda clauses: 1)
        judge.add_steps(steps)
        judge.offer_refutation(clause_id, packed(failed))

    return search


@pytest.mark.parametrize("offered", [[3, -2, 1], [1, 3], [1, -2, 3, 9], [3, 1, 1, 0]], ids=str)
def test_a_true_model_is_put_in_order_and_made_total(offered):
    judge = Judge(flat([[1], [3], [1, 2]]), certify=True)
    assert list(unpacked(judge.ask(b"", with_model(judge, offered)).model)) == [1, -2, 3]


def test_a_model_is_checked_as_it_is_handed_out():
    judge = Judge(flat([[1], [-1]]), certify=True)
    with pytest.raises(CertificationError, match="clause 2"):
        judge.ask(b"", with_model(judge, [1, -1]))


def test_values_are_read_from_the_ordered_model():
    dialogue = Dialogue(Record(flat([[1], [2], [3]])))
    dialogue.query(b"", with_model(dialogue, [3, 2, 1]))
    assert [dialogue.value(var) for var in (1, 2, 3, 4)] == [True, True, True, False]


def test_a_model_must_hold_the_assumptions_and_later_clauses():
    dialogue = Dialogue(Record(flat([[1, 2]])))
    with pytest.raises(CertificationError, match="assumption 2"):
        dialogue.ask(packed([2]), with_model(dialogue, [1]))
    dialogue.add_clause([-1])
    with pytest.raises(CertificationError, match="clause 2"):
        dialogue.ask(b"", with_model(dialogue, [1]))


def test_models_are_still_checked_once_deactivated_clauses_are_forgotten():
    dialogue = Dialogue(Record(flat([[1]]), 1))
    activation = dialogue.record.activation_lit()
    dialogue.add_clause([-1], activation)
    dialogue.deactivate(activation)
    dialogue.ask(b"", with_model(dialogue, [1]))
    dialogue.forget_deactivated()
    assert list(unpacked(dialogue.ask(b"", with_model(dialogue, [1, 2])).model)) == [1]
    with pytest.raises(CertificationError, match="clause 1"):
        dialogue.ask(b"", with_model(dialogue, [-1]))


def test_partial_models_do_not_end_an_enumeration_early():
    dialogue = Dialogue(Record(flat([[1, 2]])))
    offers = iter([[1], [2], [1, 2]])

    def search(assumptions):
        if model := next(offers, None):
            dialogue.offer_model(packed(model))

    models = dialogue.models(None, b"", search)
    assert [next(models) for _ in range(3)] == [[1, -2], [-1, 2], [1, 2]]
    with pytest.raises(TimeLimitError):
        next(models)


def test_an_earlier_offer_is_no_answer_to_the_next_question():
    judge = Judge(flat([[1]]), certify=True)
    judge.ask(b"", with_model(judge, [1]))
    assert judge.ask(packed([-1]), lambda assumptions: None).status is Status.UNKNOWN


def test_a_refutation_blames_assumptions_in_their_order():
    judge = Judge(flat([[-1, -2]]), certify=True)
    assert judge.ask(packed([2, 3, 1, 2]), with_refutation(judge, 1, [1, 2])).failed == (2, 1)


@pytest.mark.parametrize(
    ("assumed", "failed", "why"),
    [([1], [1, 2], "not assumed"), ([1], [1, -1], "not assumed"), ([1, 2], [1], "no assumption")],
)
def test_a_refutation_must_fit_the_question(assumed, failed, why):
    judge = Judge(flat([[-1, -2]]), certify=True)
    with pytest.raises(CertificationError, match=why):
        judge.ask(packed(assumed), with_refutation(judge, 1, failed))


def test_a_false_step_is_refused():
    judge, log = Judge(flat([[1, 2]]), certify=True), Log()
    empty = log.derive([], [log.number([1, 2])])
    with pytest.raises(CertificationError, match="solver's proof"):
        judge.ask(b"", with_refutation(judge, empty.id, [], log.take()))


class Trail:
    """Of the clauses `CHAIN`, which have the ids 1 to 4."""

    def __init__(self, facts=(), implied=(), false=None):
        self.reasons = dict([*facts, *implied])
        self.facts = lambda start: packed([lit for lit, _ in facts][start:])
        self.trail = lambda: packed(lit for lit, _ in implied)
        self.false_clause = lambda: (false.id, packed(false.lits))

    def reason(self, lit):
        return self.reasons[lit].id, packed(self.reasons[lit].lits)


CHAIN = [Clause(1, [-1, 2]), Clause(2, [-2, 3]), Clause(3, [4]), Clause(4, [-5, -6])]


def propagated(assumed, trail):
    dialogue = ScopedDialogue(Record(flat(clause.lits for clause in CHAIN)), certify=True)
    dialogue.assume(pack_literals(assumed))
    if 6 in assumed:
        return dialogue.test(with_refutation(dialogue, 4, [5, 6]), trail)
    return dialogue.test(lambda assumptions: dialogue.hand_over(lambda clauses: 1), trail)


def test_true_implications_are_accepted():
    trail = Trail([(4, CHAIN[2])], [(2, CHAIN[0]), (3, CHAIN[1])], CHAIN[3])
    assert propagated([1], trail) == (Status.UNKNOWN, [4, 2, 3])
    assert propagated([1, 5, 6], trail) == (Status.UNSAT, [-5, -6])


@pytest.mark.parametrize(
    ("assumed", "trail", "why"),
    [
        ([], Trail(facts=[(2, CHAIN[0])]), "no assumption falsifies"),
        ([1], Trail(implied=[(3, CHAIN[1])]), "a cause of 3 does not hold"),
        ([1], Trail(implied=[(3, Clause(1, [-1, 3]))]), "no assumption falsifies"),
        ([5, 6], Trail(false=CHAIN[0]), "is not false"),
        ([5, 6], Trail(false=Clause(4, [-5])), "no assumption falsifies"),
    ],
    ids=["fact", "cause", "reason", "a live clause as the false one", "an unproved false clause"],
)
def test_false_implications_are_refused(assumed, trail, why):
    with pytest.raises(CertificationError, match=why):
        propagated(assumed, trail)


def test_a_closed_solver_does_not_call_its_blame_minimal():
    solver = Solver([[-1, 3], [-2, 3], [-2, -3]])
    assert not solver.solve([1, 2])
    solver.close()
    assert 2 in solver.why()
    with pytest.raises(StateError, match="closed"):
        solver.why(minimal=True)
