"""The in-memory hinted checker accepts what holds and distrusts its buffers."""

import random
from array import array

import pytest

from proofsat_checker._errors import ProofError
from proofsat_checker._inference import HintChecker

SQUARE = [[1, 2], [-1, 2], [1, -2], [-1, -2]]


def pack(clauses):
    return array("i", [lit for clause in clauses for lit in (*clause, 0)]).tobytes()


def words(*numbers):
    return array("q", numbers).tobytes()


def add(clause_id, lits, hints):
    return words(clause_id, len(lits), len(hints), *lits, *hints)


def delete(clause_id):
    return words(-clause_id, 0, 0)


def checker_of(clauses, allow_rat=False):
    checker = HintChecker(allow_rat)
    checker.add_inputs(pack(clauses), 1)
    return checker


def test_a_refutation_is_confirmed():
    checker = checker_of(SQUARE)
    checker.check_steps(add(5, [2], [1, 2]) + words(-1, 2, 0, 1, 2) + add(9, [], [5, 3, 4]))
    checker.confirm(9, b"")
    assert (checker.lemmas, checker.steps) == (2, 3)


def test_inputs_may_be_odd_sparse_and_late():
    big = 2**31 - 1
    checker = checker_of([[big, big, 7], [3, -3], [-7, -7]])
    checker.check_steps(add(2**40, [big], [3, 1]))
    checker.add_inputs(pack([[-big], []]), 2**61)
    checker.check_steps(add(2**61 + 5, [], [2**40, 2**61]))
    checker.confirm(2**61 + 1, b"")
    assert checker.lemmas == 2


@pytest.mark.parametrize(
    ("steps", "why"),
    [
        (add(5, [], []), r"lemma 5 \(the empty clause\): its hints end without a conflict"),
        (add(5, [2], [1]), r"lemma 5 \(2\): its hints end without a conflict"),
        (add(5, [], [1, 2]), "hint 1 is neither unit nor false"),
        (add(5, [2], [1, 5]), "hint 5 is not a live clause"),
        (add(5, [2], [0]), "hint 0 is not a live clause"),
        (add(5, [2], [-(2**63)]), "is not a live clause"),
        (add(5, [2], [2**63 - 1]), "is not a live clause"),
        (delete(2) + add(5, [2], [1, 2]), "hint 2 is not a live clause"),
        (delete(2) + delete(2), "clause 2 is deleted, but it is not live"),
        (add(4, [2], [1, 2]), "must be above 4"),
        (add(5, [0], []), "0 is not a literal"),
        (add(5, [-(2**31)], []), "is not a literal"),
        (add(5, [3], []), "without a conflict"),
        (words(5, 0), "cut short"),
        (words(5, 1, 0), "do not fit"),
        (words(5, -1, 1), "do not fit"),
        (words(5, 2**63 - 1, 2**63 - 1), "do not fit"),
        (words(0, 0, 0), "neither"),
        (words(-(2**63), 0, 0), "neither"),
        (words(-1, 0, 1, 2), "neither"),
        (b"123", "inside a number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_step_is_refused_and_so_is_every_later_call(steps, why):
    checker = checker_of([*SQUARE])
    with pytest.raises(ProofError, match=why):
        checker.check_steps(steps)
    with pytest.raises(ProofError, match=why):
        checker.check_steps(b"")
    with pytest.raises(ProofError, match=why):
        checker.confirm(1, array("i", [-1, -2]).tobytes())


@pytest.mark.parametrize(
    ("numbers", "first_id"), [([1], 5), ([-(2**31), 0], 5), ([1, 0], 4), ([1, 0], 2**70)]
)
def test_bad_inputs_are_refused(numbers, first_id):
    with pytest.raises(ProofError, match="input clause"):
        checker_of(SQUARE).add_inputs(array("i", numbers).tobytes(), first_id)


def test_the_final_clause_must_be_live_and_falsified_by_the_assumptions():
    checker_of(SQUARE).confirm(2, array("i", [9, -2, 1]).tobytes())
    for clause_id, assumptions in [(2, []), (2, [1]), (2, [-1, 2]), (5, []), (0, []), (-1, [])]:
        with pytest.raises(ProofError, match="final clause"):
            checker_of(SQUARE).confirm(clause_id, array("i", assumptions).tobytes())


def test_a_rat_step_must_cover_every_candidate():
    clauses = [[-1, 2], [-1, 3], [2, 4], [3, 4], [-1, -4]]
    checker_of(clauses, True).check_steps(add(6, [1, 4], [-2, 4, -1, 3]))
    for hints in ([-1, 3], [-1, 3, -1, 3], [-1, 3, -5], [-1, 3, -2], [-1, 3, -3], []):
        with pytest.raises(ProofError, match="RAT"):
            checker_of(clauses, True).check_steps(add(6, [1, 4], hints))


def test_a_rat_step_rules_out_later_inputs_and_assumptions():
    first, second = checker_of([[1]], True), checker_of([[1]], True)
    first.check_steps(add(2, [2], []))
    second.check_steps(add(2, [2], []))
    with pytest.raises(ProofError, match="RAT"):
        first.add_inputs(pack([[-2]]), 3)
    with pytest.raises(ProofError, match="RAT"):
        second.confirm(2, array("i", [-2]).tobytes())


def test_clauses_survive_gaps_in_ids_and_compaction():
    rng = random.Random(1)
    checker = checker_of([[var] for var in range(1, 21)])
    live = {var: var for var in range(1, 21)}
    clause_id = 20
    for turn in range(3000):
        clause_id += rng.choice([1, 1, 1000] if turn < 2000 else [1, 1, 1, 2**33])
        parent = rng.choice(list(live))
        live[clause_id] = live[parent]
        victim = rng.choice(list(live))
        checker.check_steps(add(clause_id, [live[parent]], [parent]) + delete(victim))
        del live[victim]
    assert checker.lemmas == 3000
    with pytest.raises(ProofError, match="not live"):
        checker.check_steps(delete(victim))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_final_clause_may_hold_no_rat_pivot(sign):
    def after_defining_3():
        checker = checker_of([[1, 2]], allow_rat=True)
        checker.check_steps(add(2, [3 * sign, 1], []))
        return checker

    after_defining_3().confirm(1, array("i", [-1, -2, -3 * sign]).tobytes())
    with pytest.raises(ProofError, match="RAT step on 3 says nothing"):
        after_defining_3().confirm(2, array("i", [-1, -3 * sign]).tobytes())
