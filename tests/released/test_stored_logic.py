"""Answers of `proofsat.logic` in version 2 of their pickles. Never change or remake the file."""

import pickle
from pathlib import Path

import pytest

import proofsat
from proofsat.logic import all_of

STORED = bytes.fromhex((Path(__file__).with_name("logic-2") / "answers.pickle.hex").read_text())


@pytest.fixture(params=["as stored", "stored again"])
def stored(request):
    answers = pickle.loads(STORED)
    return answers if request.param == "as stored" else pickle.loads(pickle.dumps(answers))


def test_solutions(stored):
    solution, a, b, c = stored["solution"]
    assert dict(solution) == {"a": True, "b": False, ("c", 1): True}
    assert (solution[~b & c & all_of([])], solution[a & b], "b" in solution) == (True, False, True)
    assert (stored["none"].status, len(stored["none"])) == (proofsat.Status.UNSAT, 0)
    assert [(dict(each), each[2]) for each in stored["listed"]] == [
        ({"wifi": False, 4: True}, False)
    ]


def test_a_relaxation(stored, tmp_path):
    fix, (_, *variables) = stored["fix"], stored["solution"]
    assert (fix.members, fix.cost, fix.optimal) == (["one"], 2, True)
    assert sum(fix.solution[each] for each in variables) >= 2
    with pytest.raises(proofsat.StateError, match="solve it again"):
        fix.write_evidence(tmp_path)


@pytest.mark.parametrize(
    ("name", "members", "line"),
    [
        ("explanation", ["two", "one"], "These need at least 2:"),
        ("of_file", [0, 1, "no three"], "  0 (line 3): ~wifi | 2, so 2"),
    ],
)
def test_explanations(stored, tmp_path, name, members, line):
    why = stored[name]
    assert (why.members, why.minimal, str(why).splitlines()[1]) == (members, True, line)
    why.write_evidence(tmp_path)
    assert proofsat.check(tmp_path).needed_members == len(members)


def test_a_verdict(stored):
    assert (type(stored["verdict"]), stored["verdict"].verified) == (proofsat.Verdict, True)
