"""No core is called certified, minimal or smallest on the word of whatever found it."""

from array import array
from functools import partial

import pytest

import proofsat
from proofsat import CertificationError
from proofsat._arguments.limits import Limits
from proofsat._cores.constraints import load_constraints
from proofsat._cores.effort import Effort
from proofsat._incremental.session import Session
from proofsat._solving.driver import Driver
from proofsat.logic import Problem, at_least, at_most
from proofsat.logic._effort import Groups
from proofsat_checker._interface import (
    Core,
    Grower,
    SelectionOffers,
    all_cores,
    packed,
    shown_minimal,
    unpacked,
    used_clauses,
    used_core,
)

EFFORT = Effort(Limits())


def constraints(clauses=([1], [-1], [2])):
    return load_constraints(list(clauses), (), False, EFFORT.limits)


@pytest.mark.parametrize(
    ("numbers", "hints"), [([1, 2], None), ([1], [1, 2]), ([1, 3], [1, 3]), ([1, 1], [1, 1])]
)
def test_a_core_needs_a_hinted_proof_of_just_its_clauses(numbers, hints):
    def used(numbers, hints):
        steps = [] if hints is None else [array("q", [4, 0, len(hints), *hints]).tobytes()]
        return used_core(
            constraints(), [1, 2, 3], refuting, lambda _: (numbers, steps), EFFORT.poll
        )

    def refuting(judge):
        return lambda assumptions: judge.offer_refutation(1, b"")

    assert used([1, 2], [1, 2]).members == [0, 1]
    with pytest.raises(CertificationError, match="solver's proof"):
        used(numbers, hints)


def test_a_proof_that_is_no_refutation_is_not_trimmed():
    with pytest.raises(CertificationError, match="no refutation"):
        used_clauses(proofsat.Formula([[1, 2]]), b"a\0", EFFORT.poll)


@pytest.mark.parametrize(
    ("witnesses", "why"),
    [
        ([(1, [])], "not those of its members"),
        ([(1, []), (1, [])], "not those of its members"),
        ([(1, []), (2, [])], "does not satisfy clause 1"),
    ],
)
def test_each_member_needs_a_model_of_the_others(witnesses, why):
    core = EFFORT.trim(constraints(), [1, 2, 3])
    assert (core.certified, core.minimal) == (True, False)
    assert shown_minimal(core, [(1, []), (2, [1])], EFFORT.poll).minimal
    with pytest.raises(CertificationError, match=why):
        shown_minimal(core, witnesses, EFFORT.poll)


@pytest.mark.parametrize(
    ("settled", "assumed", "why"),
    [
        ([], [3], "satisfiable"),
        ([], [3, -1], "more than its members"),
        ([-3], [3], "more than its members"),
    ],
    ids=["no refutation", "a user's literal", "a selector both ways"],
)
def test_a_refutation_shows_a_core_only_if_it_assumes_just_its_members(settled, assumed, why):
    selection = SelectionOffers(
        constraints(), [1, 2, 3], EFFORT.connect
    )  # the selectors are 3, 4, 5
    for lit in settled:
        selection.settle(lit)
    selection.ask(assumed)
    with pytest.raises(CertificationError, match=why):
        selection.core()


def counts(least, most):
    p = Problem()
    x = [p.var(name) for name in "abcde"]
    p.rule("enough", at_least(least, x))
    p.rule("not too many", at_most(most, x))
    return Groups(p._rules)


def on_clauses(offers):
    return partial(Session(offers, EFFORT.options).solve, limits=Limits())


def test_a_refutation_that_assumes_a_variable_of_an_encoding_shows_no_core():
    selection = SelectionOffers(counts(2, 3), [1, 2], on_clauses)
    always_true = selection.selectors([3])[0]
    assert selection.ask([-always_true]).failed == (-always_true,)
    with pytest.raises(CertificationError, match="more than its members"):
        selection.core()


def test_a_search_on_clauses_alone_gives_no_verdict_on_counts():
    with pytest.raises(CertificationError, match="does not see the counts"):
        EFFORT._trim_within(None, {}, counts(3, 2), [1, 2])


def test_the_models_of_a_minimal_core_must_keep_its_counts():
    core = Core(counts(3, 2), [1, 2], True)
    assert shown_minimal(core, [(1, [1]), (2, [2, 3])], EFFORT.poll).minimal
    for changes in ([2], [2, 3, -3], [2, -(2**31)]):
        with pytest.raises(CertificationError, match="breaks a count"):
            shown_minimal(core, [(1, [1]), (2, changes)], EFFORT.poll)


@pytest.mark.parametrize("group", [0, 3, 4])
def test_a_proposed_correction_set_needs_a_model_of_the_rest(group):
    grower = Grower(constraints(), EFFORT.connect, lambda *_: lambda model: [(group, [])])
    with pytest.raises(CertificationError, match="correction set"):
        list(grower.all_corrections())


@pytest.mark.parametrize("offer", ["none", "not minimal", "one found before"])
def test_an_enumeration_takes_only_new_minimal_cores(offer):
    loaded = constraints([[1], [-1], [2], [-2]])
    trimmed = EFFORT.trim(loaded, [1, 2])
    minimal = shown_minimal(trimmed, [(1, []), (2, [1])], EFFORT.poll)
    shrinks = {
        "none": lambda groups: None,
        "not minimal": lambda groups: EFFORT.trim(loaded, groups),
        "one found before": lambda groups: minimal,
    }
    grower = Grower(loaded, EFFORT.connect, lambda *_: lambda model: [])
    cores = all_cores(grower, EFFORT.connect, shrinks[offer])
    with pytest.raises(CertificationError, match="not a minimal part"):
        list(zip(range(3), cores, strict=False))


def test_models_that_set_unused_variables_do_not_spoil_the_smallest_core(monkeypatch):
    honest = Driver.__init__

    class Generous:
        def __init__(self, engine):
            self.engine = engine

        def __getattr__(self, name):
            return getattr(self.engine, name)

        def model(self):
            values = {abs(lit): lit for lit in unpacked(self.engine.model())}
            return packed(values.get(var, var) for var in range(1, max([20, *values]) + 1))

    monkeypatch.setattr(
        Driver, "__init__", lambda self, judge, e, *rest: honest(self, judge, Generous(e), *rest)
    )
    square = [[4, 5], [4, -5], [-4, 5], [-4, -5]]
    rules = {"a": [[1]], "b": [[-1, 2]], "c": [[-2]], "d": square}
    core = proofsat.unsat_core(rules, smallest=True)
    assert (core.members, core.smallest) == (["d"], True)
