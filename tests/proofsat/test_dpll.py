"""The reference solver is right, certified, and counts what it says it counts."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

import proofsat
from proofsat import OptionError, Status
from proofsat._cli.main import main
from tests.formulas import dimacs, hopeless, literals, pigeons, small_formulas
from tests.oracles import assert_strict_lrat, satisfiable, satisfies


@pytest.mark.parametrize("bcp", [True, False])
@pytest.mark.parametrize("heuristic", ["ascending", "dlis", "vsids"])
@given(clauses=small_formulas, assumptions=st.lists(literals, max_size=3))
def test_it_agrees_with_brute_force(heuristic, bcp, clauses, assumptions):
    proof = io.StringIO()
    choices = {"algorithm": "dpll", "heuristic": heuristic, "bcp": bcp}
    result = proofsat.solve(clauses, assumptions, proof=proof, proof_format="lrat", **choices)
    assert bool(result) == satisfiable(clauses, assumptions)
    assert result.certified
    if result:
        assert satisfies(result.model, clauses)
    elif assumptions:
        assert not satisfiable(clauses, result.failed)
    else:
        assert_strict_lrat(clauses, proof.getvalue())


@pytest.mark.parametrize(("bcp", "expected"), [(True, (2, 1, 1, 2)), (False, (3, 0, 2, 3))])
def test_it_counts_each_kind_of_assignment(bcp, expected):
    """False for 1 fails either way for 2. Then 1 is flipped, and 2 is free."""
    counts = proofsat.solve([[1, 2], [1, -2]], algorithm="dpll", bcp=bcp).stats.as_dict()
    assert tuple(counts[kind] for kind in ("free", "implied", "flipped", "backtracked")) == expected


def test_its_drat_passes_drat_trim(tmp_path, drat_trim):
    proofsat.solve(pigeons(4), algorithm="dpll", proof=tmp_path / "p.drat")
    verdict = proofsat.check(pigeons(4), tmp_path / "p.drat", cross_check=True)
    assert verdict.confirmed_by == ("drat-trim",)


@pytest.mark.parametrize("limit", [{"timeout": 0.05}, {"conflicts": 20}])
def test_it_keeps_to_limits(limit):
    assert proofsat.solve(hopeless(), algorithm="dpll", **limit).status is Status.UNKNOWN


@pytest.mark.parametrize(
    "choices", [{"algorithm": "x"}, {"algorithm": "dpll", "heuristic": "x"}, {"bcp": False}]
)
def test_choices_that_make_no_sense_are_refused(choices):
    with pytest.raises(OptionError):
        proofsat.solve([], **choices)


@pytest.mark.parametrize(
    ("clauses", "status", "output"),
    [
        ([[-1], [1, 3]], 10, "RESULT: SAT\nASSIGNMENT: 1=0 2=0 3=1\n"),
        (pigeons(2), 20, "RESULT: UNSAT\n"),
    ],
)
def test_the_command_prints_an_assignment(tmp_path, capsys, clauses, status, output):
    (tmp_path / "f.cnf").write_text(dimacs(clauses))
    flags = ["--algorithm", "dpll", "--heuristic", "dlis", "--no-bcp", "--output", "assignment"]
    assert main(["solve", str(tmp_path / "f.cnf"), *flags]) == status
    assert capsys.readouterr().out == output
