"""The folder that a core writes is verified, and no damaged one is."""

import io

import pytest

import proofsat
from proofsat import CheckError
from proofsat_checker._front.cli import check_command as main

FORMULA = [[1, 2], [-1], [-2, 3], [-2, -3], [4]]
VERSION_1 = {
    "core.cnf": "p cnf 3 4\n1 2 0\n-1 0\n-2 3 0\n-2 -3 0\n",
    "core.drat": "0\n",
    "models.txt": "p evidence 1\nc without 'a'\nm 1 1 0\nm 2 -1 2 0\n",
}


def folder_of(tmp_path, **changes):
    for name, text in VERSION_1.items():
        (tmp_path / name).write_text(changes.get(name.replace(".", "_"), text))
    return tmp_path


def test_a_folder_of_version_1_is_verified(tmp_path, capsys):
    verdict = proofsat.check(FORMULA, folder_of(tmp_path))
    assert (verdict.verified, verdict.proof_format, verdict.needed_members) == (True, "evidence", 2)
    assert main([str(tmp_path)], "check") == 0
    assert "members shown to be needed: 2" in capsys.readouterr().out


@pytest.mark.parametrize("minimal", [True, False])
def test_what_a_core_writes_passes_drat_trim_too(tmp_path, drat_trim, minimal):
    rules = {"a\nb": [[-1]], ("tuple", "é"): FORMULA[2:4], "spare": [[4]]}
    proofsat.unsat_core(rules, hard=[[1, 2]], minimal=minimal).write_evidence(tmp_path / "new")
    verdict = proofsat.check(FORMULA, tmp_path / "new", cross_check=True)
    assert (verdict.confirmed_by, verdict.needed_members) == (("drat-trim",), 2 * minimal)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"core_cnf": "p cnf 3 3\n1 2 0\n-1 0\n-2 3 0\n"}, "core.drat"),
        ({"core_cnf": "p cnf 3 3\n1 0\n-1 0\n-2 3 0\n"}, "not in the formula"),
        ({"models_txt": "p evidence 1\nm 1 1 0\nm 2 -1 0\n"}, "does not satisfy"),
        ({"models_txt": "p evidence 1\nm 1 4 5 6 2 0\nm 2 0\n"}, "does not satisfy"),
        ({"models_txt": "p evidence 1\nm 0 1 0\n"}, "does not satisfy"),
        ({"models_txt": "p evidence 1\nm 99999999999 0\n"}, "more clauses"),
        ({"models_txt": "p evidence 1\nm 1 1\n"}, "line 2"),
        ({"models_txt": ""}, "does not start"),
    ],
)
def test_damage_is_refused(tmp_path, changes, cause):
    verdict = proofsat.check(FORMULA, folder_of(tmp_path, **changes))
    assert not verdict
    assert cause in verdict.reason


def test_a_later_version_gives_no_verdict(tmp_path):
    with pytest.raises(CheckError, match="upgrade"):
        proofsat.check(FORMULA, folder_of(tmp_path, models_txt="p evidence 99\n"))


def gcnf(body):
    lines = body.split("|")
    return io.StringIO(f"p gcnf 4 {len(lines)} 9\n" + "".join(f"{line} 0\n" for line in lines))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("{0} 1 2|{1} -1|{2} -2 3|{2} -2 -3", None),
        ("{7} -3 -2|{0} 2 1|{3} 4|{9} -1 -1|{7} -2 3|{0} 1 2|{7} 3 -2|{4} -1", None),
        ("{0} 1 2|{0} -1|{1} -1|{2} -2 3|{2} -2 -3", "hard clauses"),
        ("{3} 1 2|{1} -1|{2} -2 3|{2} -2 -3", "hard clauses"),
        ("{0} 1 2|{1} -1|{2} -2 3|{3} -2 -3", "member 2"),
        ("{0} 1 2|{1} -1|{1} 4|{2} -2 3|{2} -2 -3", "member 1"),
        ("{0} 1 2|{1} -1|{1} -2 3|{1} -2 -3", "member 1"),
    ],
)
def test_members_and_hard_clauses_must_be_those_of_a_gcnf(tmp_path, body, cause):
    verdict = proofsat.check(gcnf(body), folder_of(tmp_path))
    assert (verdict.verified, verdict.needed_members) == ((False, 0) if cause else (True, 2))
    assert cause is None or cause in verdict.reason


@pytest.mark.parametrize("minimal", [True, False])
def test_a_further_hard_clause_voids_only_the_claim_of_minimality(tmp_path, minimal):
    proofsat.unsat_core(gcnf("{1} 1|{2} -1"), minimal=minimal).write_evidence(tmp_path)
    assert proofsat.check(gcnf("{1} 1|{2} -1"), tmp_path).verified
    verdict = proofsat.check(gcnf("{1} 1|{2} -1|{0} -1"), tmp_path)
    assert (verdict.verified, verdict.needed_members) == (not minimal, 0)
