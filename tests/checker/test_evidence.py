"""The folder that a core writes is verified, and no damaged one is."""

import pytest

import proofsat
from proofsat import CheckError
from proofsat_checker._cli import check_command as main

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
        proofsat.check(FORMULA, folder_of(tmp_path, models_txt="p evidence 2\n"))
