"""Second checkers, fed by hand: each must accept a refutation and refuse a false one."""

import shutil
from array import array
from contextlib import closing

import pytest

from proofsat._arguments.limits import Limits
from proofsat._cores.constraints import Constraints
from proofsat._cores.effort import Effort
from proofsat_checker._answers.cores.confirming import confirm_core
from proofsat_checker._answers.cores.core import Core
from proofsat_checker._errors import CertificationError
from proofsat_checker._front.confirm.checkers import find_checker
from proofsat_checker._front.confirm.second_opinion import SecondOpinion


def ints(*numbers):
    return array("i", numbers).tobytes()


def lemma(clause_id, lits, hints):
    return array("q", [clause_id, len(lits), len(hints), *lits, *hints]).tobytes()


@pytest.fixture(params=["kernel", "kernel, whole", "drat-trim", "cake_lpr"])
def opinion(request):
    """Has (1 2) (1 -2), the lemma (1), a later input (-1 -3 4), and the lemma (-3 4)."""
    if request.param == "drat-trim":
        request.getfixturevalue("drat_trim")
    elif request.param == "cake_lpr" and not shutil.which("cake_lpr"):
        pytest.skip("cake_lpr is not on PATH")
    name, _, is_whole = request.param.partition(",")
    with closing(SecondOpinion(find_checker(name), allow_rat=bool(is_whole))) as opinion:
        opinion.add_inputs(ints(1, 2, 0, 1, -2, 0), 1)
        opinion.add_steps(lemma(3, [1], [1, 2]))
        opinion.add_inputs(b"", 4)
        opinion.add_inputs(ints(-1, -3, 4, 0), 4)
        opinion.add_steps(lemma(5, [-3, 4], [3, 4]))
        yield opinion


def test_refutations_are_confirmed_while_the_formula_grows(opinion):
    assert opinion.agrees(5, ints(3, -4, 3), lambda: True)
    assert opinion.agrees(0, ints(2, 9, -9), lambda: True)
    opinion.add_inputs(ints(-1, 0), 6)
    opinion.add_steps(lemma(7, [], [3, 6]))
    assert opinion.agrees(7, b"", lambda: True)


def test_assumptions_that_can_hold_are_refused(opinion):
    with pytest.raises(CertificationError, match=f"{opinion.name} refuses it"):
        opinion.agrees(5, ints(3), lambda: True)


def test_a_false_lemma_is_refused(opinion, monkeypatch):
    monkeypatch.delenv("LD_PRELOAD", raising=False)  # drat-trim aborts here under AddressSanitizer
    opinion.add_steps(lemma(6, [], [3]))
    with pytest.raises(CertificationError, match=f"{opinion.name} refuses it"):
        opinion.agrees(6, b"", lambda: True)


def test_a_core_that_has_a_model_is_not_confirmed():
    core = Core(Constraints({"a": [[1]], "b": [[-1]]}, ()), [1], True)
    with pytest.raises(CertificationError, match="core: it has a model"):
        confirm_core(core, SecondOpinion(find_checker("kernel")), Effort(Limits()).connect)
