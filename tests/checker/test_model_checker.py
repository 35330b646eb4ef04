"""The model checker agrees with plain evaluation, on a first check and on every later one."""

import random
from array import array

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofsat_checker._formula import ModelChecker


def packed(literals):
    return array("i", literals).tobytes()


def packed_clauses(clauses):
    return packed(literal for clause in clauses for literal in (*clause, 0))


def assert_agrees(checker, clauses, model):
    false = [number for number, clause in enumerate(clauses, 1) if not {*clause} & {*model}]
    fault = checker.check(packed(model))
    if false:
        assert f"clause {false[0]} " in fault
    else:
        assert fault is None
    return not false


@pytest.mark.parametrize("earlier_checks", range(3))
@pytest.mark.parametrize(
    ("model", "assumptions", "fault"),
    [
        ([1, 3], [], None),
        ([3, -2, 3, 9], [9, -2], None),
        ([1, -3], [], "the model does not satisfy clause 2 (3 2)"),
        ([3], [], "the model does not satisfy clause 1 (1 -2)"),
        ([1, 3, -1], [], "the model makes variable 1 both true and false"),
        ([1, 0, 3], [], "the model holds 0, which is not a literal"),
        ([1, 3], [1, -3], "the model does not hold the assumption -3"),
        ([1, 3], [4], "the model does not hold the assumption 4"),
        ([1, 3], [0], "the model does not hold the assumption 0"),
    ],
)
def test_each_fault_is_named(earlier_checks, model, assumptions, fault):
    checker = ModelChecker()
    checker.add_clauses(packed_clauses([[1, -2], [3, 2]]))
    for _ in range(earlier_checks):
        assert checker.check(packed([1, 2])) is None
    assert checker.check(packed(model), packed(assumptions)) == fault


def test_no_model_satisfies_the_empty_clause():
    checker = ModelChecker()
    assert checker.check(b"") is None
    checker.add_clauses(packed([0]))
    assert "the empty clause" in checker.check(packed([1]))


@pytest.mark.parametrize("data", [packed([1, 0, 2]), b"\0\0\0"])
def test_a_part_of_a_clause_is_refused(data):
    with pytest.raises(ValueError, match="packed"):
        ModelChecker().add_clauses(data)


VARIABLES = [1, 2, 3, 70_000, 2**31 - 1]
CLAUSES = st.lists(st.sampled_from([*VARIABLES, *(-v for v in VARIABLES)]), min_size=2, max_size=5)
MODELS = st.tuples(*(st.sampled_from([v, -v, v, -v, 0]) for v in VARIABLES))


@given(st.lists(st.tuples(st.lists(CLAUSES, max_size=2), MODELS), max_size=15))
def test_any_sequence_of_clauses_and_partial_models(steps):
    checker, clauses = ModelChecker(), []
    for added, model in steps:
        checker.add_clauses(packed_clauses(added))
        clauses += added
        assert_agrees(checker, clauses, [literal for literal in model if literal])


def test_a_long_walk_along_the_edge_of_the_solutions():
    rng = random.Random(1)
    checker, clauses, accepted = ModelChecker(), [], 0
    model = list(range(1, 41))
    for _ in range(1500):
        if rng.random() < 0.1:
            clauses.append([rng.choice(model) * sign for sign in (-1, rng.choice([1, -1]), 1)])
            checker.add_clauses(packed_clauses(clauses[-1:]))
        flipped = rng.choice(model)
        trial = [-literal if literal == flipped else literal for literal in model]
        if assert_agrees(checker, clauses, trial):
            model, accepted = trial, accepted + 1
    assert 100 < accepted < 1400
