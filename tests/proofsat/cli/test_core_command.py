"""`proofsat core`."""

import json

import pytest

import proofsat
from proofsat._cli.main import main
from proofsat._cores.shrink import Shrinker
from tests.formulas import dimacs, hopeless

MODEL = "c 1 wifi\nc 2 radio\x1b\np cnf 3 5\n3 0\n1 0\n-1 2 0\n-2 0\n-3 -1 0\n"


@pytest.fixture
def core(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(text, *flags):
        (tmp_path / "f.cnf").write_text(text)
        status = main(["core", "f.cnf", *flags])
        return status, capsys.readouterr().out.splitlines()

    return run


def test_explain_gives_lines_and_names(core):
    status, lines = core(MODEL, "--explain", "--prefer", "2,3,4")
    assert status == 20
    assert lines[1:] == [
        "s UNSATISFIABLE",
        "c clause 2, line 5: wifi",
        r"c clause 3, line 6: not wifi or radio\x1b",
        r"c clause 4, line 7: not radio\x1b",
        "c step by step:",
        "c   clause 2, so wifi",
        r"c   clause 3, so 'radio\x1b'",
        "c   but clause 4: a contradiction",
        "v 2 3 4 0",
    ]


def test_groups_keep_their_numbers(core):
    _, lines = core("p gcnf 1 3 9\n{9} 1 0\n{4} 1 -1 0\n{0} -1 0\n", "--explain")
    assert lines[-2:] == ["c group 9, line 2: 1", "v 9 0"]


@pytest.mark.parametrize(
    ("flags", "sets", "complete"),
    [
        (["--all"], [[1, 2, 5], [2, 3, 4]], True),
        (["--corrections"], [[1, 3], [1, 4], [2], [3, 5], [4, 5]], True),
        (["--all", "--limit", "2"], [[1, 2, 5], [2, 3, 4]], False),
    ],
)
def test_listing(core, flags, sets, complete):
    status, (line,) = core(MODEL, "--json", *flags)
    report = json.loads(line)
    assert (status, sorted(report["sets"]), report["complete"]) == (20, sets, complete)
    assert sum(line.startswith("v ") for line in core(MODEL, *flags)[1]) == len(sets)


@pytest.mark.parametrize("flags", [[], ["--no-minimize"], ["--all"], ["--corrections"]])
def test_a_satisfiable_formula_has_no_core(core, flags):
    status, lines = core(dimacs([[1]]), *flags)
    assert (status, [line for line in lines if line[0] != "c"]) == (10, ["s SATISFIABLE"])


def test_the_core_and_its_evidence_are_written(core):
    _, (line,) = core(MODEL, "-o", "core.cnf", "--evidence", "why", "--smallest", "--json")
    report = json.loads(line)
    claims = dict.fromkeys(["minimal", "smallest", "certified"], True)
    assert report == {"status": "UNSAT", "members": report["members"], **claims}
    clauses = list(proofsat.read("f.cnf"))
    assert list(proofsat.read("core.cnf")) == [clauses[number - 1] for number in report["members"]]
    assert main(["check", "f.cnf", "why"]) == 0
    assert core(MODEL, "-o", "f.cnf")[0] == 1


def test_stopping_early_gives_what_is_known(core, monkeypatch):
    status, lines = core(dimacs(hopeless()), "--timeout", "0.05")
    assert (status, lines[-1]) == (0, "s UNKNOWN")

    def interrupted(self):
        raise KeyboardInterrupt

    monkeypatch.setattr(Shrinker, "run", interrupted)
    status, lines = core(MODEL)
    assert status == 20
    assert "may not be minimal" in lines[0]


FEATURES = "c 1 wifi\nc 2 radio\nc 3 low power\nc 4 x\nc 5 x\np cnf 5 3\n-1 2 0\n4 5 0\n-2 -3 0\n"


@pytest.mark.parametrize(
    ("flags", "assumed", "members"),
    [
        (["-radio wifi"], [-2, 1], [1]),
        (["wifi, low power"], [1, 3], [1, 3]),
        (["-4", "--assume", "-5 0"], [-4, -5], [2]),
        (["wifi,-1"], [1, -1], []),
        (["-low power"], [-3], None),
    ],
)
def test_assumptions_by_number_or_name(core, flags, assumed, members):
    report = json.loads(core(FEATURES, "--json", "--assume", *flags)[1][0])
    assert (report["assumed"], report["members"]) == (assumed, members)


@pytest.mark.parametrize(
    ("word", "cause"),
    [("-wify", "did you mean 'wifi'"), ("x", "4 and 5 are both"), ("0,1", "0 is not a literal")],
)
def test_a_bad_assumption_is_named(tmp_path, capsys, word, cause):
    (tmp_path / "f.cnf").write_text(FEATURES)
    assert main(["core", str(tmp_path / "f.cnf"), "--assume", word]) == 2
    assert cause in capsys.readouterr().err


def test_written_files_hold_the_assumptions_and_do_not_refute_the_formula(core):
    core(FEATURES, "--assume", "wifi,3", "-o", "core.cnf", "--evidence", "why")
    assert list(proofsat.read("core.cnf")) == [[1], [3], [-1, 2], [-2, -3]]
    assert proofsat.check([[1], [3], *proofsat.read("f.cnf")], "why").needed_members == 2
    assert (main(["check", "why"]), main(["check", "f.cnf", "why"])) == (0, 1)


def test_two_variables_with_one_name_are_told_apart(core):
    _, lines = core("c 1 x\nc 2 x\np cnf 2 2\n1 0\n-1 -2 0\n", "--explain", "--assume", "x#2")
    assert "c clause 2, line 5: not x or not x#2" in lines
