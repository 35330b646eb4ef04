"""No cost or bound is taken on the word of whatever chose the questions."""

from itertools import product

import pytest

from proofsat import CertificationError, Status, TimeLimitError
from proofsat._arguments.limits import Limits
from proofsat._cores.constraints import load_constraints
from proofsat._cores.effort import Effort
from proofsat._portfolio.cutting import Cutting
from proofsat_checker._answers.cores.counter import Counter
from proofsat_checker._interface import Dialogue, Record, Relaxer, from_packed, packed
from tests.oracles import satisfiable


def relaxer_of(clauses, hard=(), weights=None):
    """And an honest search on its clauses."""
    effort = Effort(Limits())
    constraints = load_constraints(clauses, hard, False, effort.limits)
    constraints.weights[1:] = weights or constraints.weights[1:]
    relaxer = Relaxer(constraints)
    return relaxer, effort.connect(relaxer._dialogue.offers())


def cutting_planes(relaxer):
    offers = relaxer._dialogue.offers()
    cutting = Cutting(offers, offers.offer_model, 99)
    return lambda assumptions: cutting.run(assumptions, 10**7, lambda: None)


def test_only_a_clash_of_costs_raises_the_bound():
    relaxer, search = relaxer_of([[1], [-1], [2]], [[1, 2]])
    with pytest.raises(CertificationError, match="not of costs"):
        relaxer.bound.charge()
    assert relaxer.ask_without([1, 2], search) is Status.UNSAT
    with pytest.raises(CertificationError, match="not of costs"):
        relaxer.bound.charge()
    assert relaxer.bound.reached == 0


def test_a_clash_is_not_paid_for_twice():
    relaxer, search = relaxer_of([[1], [-1]])
    assert relaxer.ask_without([1, -1], search) is Status.UNSAT
    relaxer.bound.charge()
    with pytest.raises(CertificationError, match="not of costs"):
        relaxer.bound.charge()
    assert relaxer.bound.reached == 1


def test_a_cheapest_solution_is_not_optimal_without_the_bound():
    relaxer, search = relaxer_of([[1], [-1]])
    relaxer.ask_without([], search)
    fix = relaxer.relaxation()
    assert (fix.cost, fix.lower_bound, fix.optimal) == (1, 0, False)


def test_only_a_refutation_without_assumptions_condemns_the_hard_clauses():
    relaxer, search = relaxer_of([[1], [-1]])
    relaxer.ask_without([1, -1], search)
    with pytest.raises(TimeLimitError):
        relaxer.relaxation()


def test_the_solution_is_evaluated_on_the_users_clauses():
    relaxer, search = relaxer_of([[1], [-1]])
    relaxer.ask_without([], search)
    relaxer.best = relaxer.best._replace(cost=0, dropped=[])
    with pytest.raises(CertificationError, match="relaxation: the model does not satisfy"):
        relaxer.relaxation()


def test_a_proposed_solution_must_keep_the_hard_clauses():
    relaxer, _ = relaxer_of([[-1]], [[1]])
    with pytest.raises(CertificationError, match="breaks a hard constraint"):
        relaxer.offer_solution(packed([-1]))
    assert relaxer.best is None


def test_a_dearer_solution_does_not_replace_the_best():
    relaxer, _ = relaxer_of([[1], [-1]], weights=[2, 3])
    for lit in (1, -1, 1):
        relaxer.offer_solution(packed([lit]))
    assert relaxer.best.cost == 2


@pytest.mark.parametrize("most", range(-1, 5))
def test_a_refuted_limit_raises_the_bound_just_above_itself(most):
    relaxer, _ = relaxer_of([[1], [-1]], weights=[3, 5])
    status = relaxer.ask_within(most, cutting_planes(relaxer))
    expected = (Status.UNSAT, most + 1) if most < 3 else (Status.SAT, 0)
    assert (status, relaxer.lower_bound()) == expected


def test_a_limit_ends_with_its_question():
    relaxer, _ = relaxer_of([[1], [-1]], weights=[3, 5])
    search = cutting_planes(relaxer)
    assert relaxer.ask_within(2, search) is Status.UNSAT
    assert relaxer.ask_within(None, search) is Status.SAT


@pytest.mark.parametrize("narrow", [Relaxer.tighten, Relaxer.harden])
@pytest.mark.parametrize("weight", [1, 2**40])
def test_a_solution_that_is_cheaper_by_one_is_not_cut_off(narrow, weight):
    relaxer, _ = relaxer_of([[1], [-1]], weights=[weight, weight + 1])
    relaxer.offer_solution(packed([1]))
    narrow(relaxer)
    assert relaxer.ask_within(None, cutting_planes(relaxer)) is Status.SAT
    assert relaxer.best.cost == weight


def test_the_answer_to_an_inner_question_is_not_taken_for_the_outer_one():
    relaxer, search = relaxer_of([[1], [-1]], weights=[3, 5])
    relaxer.offer_solution(packed([1]))
    with pytest.raises(CertificationError, match="within the question"):
        relaxer.ask_within(4, lambda assumptions: relaxer.ask_without([1, -1], search))
    assert relaxer.lower_bound() <= 3


@pytest.mark.parametrize("size", range(2, 6))
def test_a_count_is_forced_exactly_when_it_is_reached(size):
    dialogue = Dialogue(Record(max_var=size))
    counter = Counter(dialogue, range(1, size + 1))
    outputs = [counter.at_least(count) for count in range(1, size + 1)]
    clauses = list(from_packed(dialogue.record.live_clauses()))
    for inputs in product(*([var, -var] for var in counter.inputs)):
        true = sum(lit > 0 for lit in inputs)
        assert satisfiable(clauses, [*inputs, *(-lit for lit in outputs[true:])])
        assert not any(satisfiable(clauses, [*inputs, -lit]) for lit in outputs[:true])
