"""What a type checker and a failed `assert` tell the user."""

from inspect import get_annotations

import proofsat
from proofsat._arguments.keywords import EngineOptions
from proofsat._arguments.options import PUBLIC_OPTIONS


def test_the_typed_keywords_are_the_public_options():
    assert get_annotations(EngineOptions) == {o.name: type(o.default) for o in PUBLIC_OPTIONS}


def test_a_result_shows_its_model_or_its_failed_assumptions():
    sat, unsat = "Result(status=Status.SAT, certified=True", "Result(status=Status.UNSAT"
    assert repr(proofsat.solve([[1], [-2]])) == f"{sat}, model=[1, -2])"
    assert repr(proofsat.solve([[1]], [2, -1])) == f"{unsat}, certified=True, failed=[-1])"
    assert repr(proofsat.solve([[1], [-1]])) == f"{unsat}, certified=True)"


def test_long_answers_are_cut_short():
    units = [[var] for var in range(1, 100)]
    assert repr(proofsat.solve(units)).endswith("29, 30, ... 69 more])")
    core = proofsat.unsat_core([*units, range(-99, 0)])
    assert repr(core).endswith("28, 29, ... 70 more], minimal=True)")
    assert len(repr(proofsat.unsat_core({"long" * 1000: [[]]}))) < 200
