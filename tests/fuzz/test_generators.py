"""The generators make what their names say."""

from random import Random

import pytest
from hypothesis import given

import proofsat
from proofsat_fuzz import strategies
from proofsat_fuzz._case import draw_case
from proofsat_fuzz._generators import FAMILIES, generate, scrambled
from tests.oracles import satisfiable


@pytest.mark.parametrize("family", sorted(FAMILIES))
def test_both_answers_are_common(family):
    formulas = [generate(family, Random(seed), 3 + seed % 25) for seed in range(200)]
    satisfied = sum(bool(proofsat.solve(clauses)) for clauses in formulas)
    assert satisfied == 200 if family == "planted" else 20 <= satisfied <= 180


def test_sizes_reach_from_no_clauses_to_thousands_of_conflicts():
    cases = [draw_case(0, index, "formulas", 1000) for index in range(6000)]
    assert min(len(case.clauses) for case in cases) == 0
    large = [case.clauses for case in cases if len(case.clauses) > 300]
    assert max(proofsat.solve(clauses).stats.conflicts for clauses in large) > 1000


@given(strategies.formulas())
def test_a_scrambled_copy_keeps_its_answer(clauses):
    assert satisfiable(scrambled(clauses, Random(1))) == satisfiable(clauses)


@given(strategies.structured_formulas(max_size=6))
def test_structured_formulas_are_solved_right(clauses):
    assert bool(proofsat.solve(clauses)) == satisfiable(clauses)
