"""Checkers pass each other only clauses that follow from what was live when they began to."""

from array import array

import pytest

from proofsat import CertificationError
from proofsat_checker._interface import Judge, Notary, packed

CLAUSES = packed([1, 2, 0, 1, -2, 0])


def words(*numbers):
    return array("q", numbers).tobytes()


def notary_of(clauses, allow_rat=False):
    judge = Judge(clauses, True, allow_rat)
    judge.hand_over(lambda literals: 1)
    return judge.notary()


def test_a_lemma_goes_from_checker_to_checker():
    first = notary_of(CLAUSES)
    second = Notary(first.key)
    second.admit(first.vouch(words(1, 2)), 7)
    second.add_steps(words(9, 1, 2, 1, 7, 8))
    first.admit(second.vouch(words(9)), 3)
    assert first.vouch(words(3)).clauses == packed([1, 0])


def test_a_false_lemma_is_not_vouched_for():
    notary = notary_of(CLAUSES)
    notary.add_steps(words(3, 1, 1, 1, 1))
    with pytest.raises(CertificationError, match="without a conflict"):
        notary.vouch(words(3))


@pytest.mark.parametrize("clause_id", [0, -1, 2, 3, 2**63 - 1])
def test_nor_is_a_clause_that_is_not_live(clause_id):
    notary = notary_of(CLAUSES)
    notary.add_steps(words(-2, 0, 0))
    with pytest.raises(CertificationError, match="not live"):
        notary.vouch(words(clause_id))


def test_a_seal_fits_only_its_own_clauses_and_run():
    notary = notary_of(CLAUSES)
    sealed = notary.vouch(words(1))
    for forged in (sealed._replace(clauses=packed([1, 0])), notary_of(CLAUSES).vouch(words(1))):
        with pytest.raises(CertificationError, match="no checker vouched"):
            notary.admit(forged, 3)


def test_a_pivot_from_before_the_sharing_may_pass_and_a_later_one_neither_way():
    def after_rat_steps():
        notary = notary_of(CLAUSES, allow_rat=True)
        notary.add_steps(words(3, 1, 0, 5))
        earlier = notary.vouch(words(3, 1))
        notary.admit(earlier, 4)
        notary.add_steps(words(6, 1, 0, 1))
        return notary, earlier

    notary, _ = after_rat_steps()
    with pytest.raises(CertificationError, match="holds 1, a RAT pivot"):
        notary.vouch(words(6))
    notary, earlier = after_rat_steps()
    with pytest.raises(CertificationError, match="holds 1, a RAT pivot"):
        notary.admit(earlier, 7)
