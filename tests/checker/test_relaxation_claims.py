"""No cost or bound is taken on the word of whatever chose the questions."""

from itertools import product

import pytest

from proofsat import CertificationError, Status, TimeLimitError
from proofsat._arguments.limits import Limits
from proofsat._cores.constraints import load_constraints
from proofsat._cores.effort import Effort
from proofsat_checker._answers.cores.counter import Counter
from proofsat_checker._interface import Dialogue, Record, Relaxer, from_packed
from tests.oracles import satisfiable


def relaxer_of(clauses, hard=()):
    effort = Effort(Limits())
    return Relaxer(load_constraints(clauses, hard, False, effort.limits), effort.searches)


def test_only_a_clash_of_costs_raises_the_bound():
    relaxer = relaxer_of([[1], [-1], [2]], [[1, 2]])
    with pytest.raises(CertificationError, match="not of costs"):
        relaxer.bound.charge()
    assert relaxer.ask_without([1, 2]) is Status.UNSAT
    with pytest.raises(CertificationError, match="not of costs"):
        relaxer.bound.charge()
    assert relaxer.bound.reached == 0


def test_a_clash_is_not_paid_for_twice():
    relaxer = relaxer_of([[1], [-1]])
    assert relaxer.ask_without([1, -1]) is Status.UNSAT
    relaxer.bound.charge()
    with pytest.raises(CertificationError, match="not of costs"):
        relaxer.bound.charge()
    assert relaxer.bound.reached == 1


def test_a_cheapest_solution_is_not_optimal_without_the_bound():
    relaxer = relaxer_of([[1], [-1]])
    relaxer.ask_without([])
    fix = relaxer.relaxation()
    assert (fix.cost, fix.lower_bound, fix.optimal) == (1, 0, False)


def test_only_a_refutation_without_assumptions_condemns_the_hard_clauses():
    relaxer = relaxer_of([[1], [-1]])
    relaxer.ask_without([1, -1])
    with pytest.raises(TimeLimitError):
        relaxer.relaxation()


def test_the_solution_is_evaluated_on_the_users_clauses():
    relaxer = relaxer_of([[1], [-1]])
    relaxer.ask_without([])
    relaxer.best = relaxer.best._replace(cost=0, dropped=[])
    with pytest.raises(CertificationError, match="relaxation: the model does not satisfy"):
        relaxer.relaxation()


@pytest.mark.parametrize("size", range(2, 6))
def test_a_count_is_forced_exactly_when_it_is_reached(size):
    dialogue, noted = Dialogue(Record(max_var=size)), []
    dialogue.note_at_most = lambda *arguments: noted.append(arguments)
    counter = Counter(dialogue, range(1, size + 1))
    outputs = [counter.at_least(count) for count in range(1, size + 1)]
    assert noted == [(counter.inputs, bound, lit) for bound, lit in enumerate(outputs)]
    clauses = list(from_packed(dialogue.record.live_clauses()))
    for inputs in product(*([var, -var] for var in counter.inputs)):
        true = sum(lit > 0 for lit in inputs)
        assert satisfiable(clauses, [*inputs, *(-lit for lit in outputs[true:])])
        assert not any(satisfiable(clauses, [*inputs, -lit]) for lit in outputs[:true])
