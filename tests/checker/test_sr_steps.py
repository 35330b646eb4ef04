"""The hinted checker takes the SR steps that a plain reference takes, and no others."""

import random

import pytest

from proofsat_checker._errors import ProofError
from proofsat_checker._inference import HintChecker
from tests.checker.sr_cases import (
    hints_for,
    pigeon_steps,
    pigeons,
    random_formula,
    random_step,
    spelled,
)
from tests.checker.test_hint_checker import add, delete, pack
from tests.oracles import satisfiable

EXCLUSIVE = [[1, 2], [-1, -2], [1, 3], [2, 4]]
SWAP = [-1, -1, 2, -1, 3, 4, 4, 3]  # (-1), by exchanging 1 with 2 and 3 with 4


def checker_of(clauses):
    checker = HintChecker(allow_sr=True)
    checker.add_inputs(pack(clauses), 1)
    return checker


def test_random_steps_get_the_verdict_of_the_reference():
    rng, accepted = random.Random(1), 0
    for _ in range(500):
        live = dict(enumerate(random_formula(rng, 5), 1))
        checker = checker_of(live.values())
        for lemma_id in range(10, 20):
            step = random_step(rng, 5)
            hints, holds = hints_for(live, lemma_id, *step)
            if not holds:
                with pytest.raises(ProofError):
                    checker.check_steps(add(lemma_id, spelled(*step), hints))
                break
            checker.check_steps(add(lemma_id, spelled(*step), hints))
            assert satisfiable([*live.values(), step[0]]) == satisfiable(list(live.values()))
            live[lemma_id] = step[0]
            accepted += 1
            if rng.random() < 0.5:
                checker.check_steps(delete(gone := rng.choice(list(live))))
                del live[gone]
    assert accepted > 100


def test_pigeons_are_refuted_by_swapping_them():
    live = dict(enumerate(pigeons(4, 3), 1))
    checker = checker_of(live.values())
    for lemma_id, step in enumerate(pigeon_steps(4, 3), 100):
        checker.check_steps(add(lemma_id, spelled(*step), hints_for(live, lemma_id, *step)[0]))
        live[lemma_id] = step[0]
    checker.check_steps(add(200, [], [100, 103, 105, 4]))
    checker.confirm(200, b"")
    assert checker.sr_lemmas == 6


@pytest.mark.parametrize(
    ("lits", "hints", "why"),
    [
        (SWAP, [], "omits clause 3"),
        (SWAP, [-4, -4, -4, -2, -1], "omits clause 3"),
        (SWAP, [-3], "image of clause 3"),
        (SWAP, [2, -3, 5], "hint 5 is not a live"),
        (SWAP, [-6], "hint -6 is not a live"),
        ([-1], [-5], "hint -5 is not a live"),
        (SWAP[:-1], [], "gives 4 no image"),
        ([-1, -1, 0], [], "0 is not a literal"),
        ([5, 5, -5], [], "does not satisfy it"),
        ([5, 5, 5, 5, 5], [], "does not satisfy it"),
    ],
)
def test_a_bad_step_is_refused(lits, hints, why):
    with pytest.raises(ProofError, match=why):
        checker_of(EXCLUSIVE).check_steps(add(5, lits, hints))


@pytest.mark.parametrize("lit", [1, 2, 3, 4])
def test_nothing_is_claimed_under_an_assumption_of_a_witness_variable(lit):
    checker = checker_of([*EXCLUSIVE, [9]])
    checker.check_steps(add(6, SWAP, [2, -3, 4]) + add(7, [lit, 9], [5]))
    with pytest.raises(ProofError, match=f"on {lit} says nothing"):
        checker.confirm(7, pack([[-lit, -9]])[:-4])


def test_naming_a_clause_twice_does_not_cover_another():
    checker = checker_of([[1, 2], [1, 3], [2]])
    with pytest.raises(ProofError, match="omits clause 2"):
        checker.check_steps(add(4, [5, 5, -1], [-1, 3, -1, 3]))


def test_no_input_follows_a_witness():
    checker = checker_of(EXCLUSIVE)
    checker.check_steps(add(5, SWAP, [2, -3, 4]))
    with pytest.raises(ProofError, match="cannot follow"):
        checker.add_inputs(pack([[1]]), 6)


def test_without_sr_a_repeated_literal_is_only_that():
    checker = HintChecker(allow_rat=True)
    checker.add_inputs(pack([[1, 2]]), 1)
    checker.check_steps(add(2, [1, 1, 2], [1]))
    assert (checker.lemmas, checker.rat_lemmas) == (1, 0)


def test_a_satisfied_clause_may_go_unnamed_but_covers_no_other():
    clauses, step = [[-1, 2], [1, 3], [1, 4], [2, 5]], add(9, [1, 1, 2], [])
    checker_of(clauses).check_steps(step)
    with pytest.raises(ProofError, match="omits clause 5"):
        checker_of([*clauses, [-1, 6]]).check_steps(step)
