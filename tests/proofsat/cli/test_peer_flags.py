"""Scripts written for Kissat and CaDiCaL run unchanged."""

import io
import sys
from pathlib import Path

import pytest

import proofsat
from proofsat._cli.main import main
from tests.formulas import dimacs, hopeless, pigeons


@pytest.fixture(autouse=True)
def _beside_a_formula(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("f.cnf").write_text(dimacs(pigeons(3)))


@pytest.mark.parametrize("arguments", [[], ["solve"], ["-q", "--no-binary", "--lrat"]])
def test_no_file_means_standard_input(monkeypatch, arguments):
    monkeypatch.setattr(sys, "stdin", io.StringIO(dimacs(pigeons(3))))
    assert main(arguments) == 20


def test_a_terminal_gets_the_usage(monkeypatch, capsys):
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    assert main([]) == 2
    assert "proofsat check FORMULA" in capsys.readouterr().err
    with pytest.raises(SystemExit, match="2"):
        main(["solve"])


@pytest.mark.parametrize(
    ("words", "proof_format"),
    [
        ("p --no-binary", "drat"),
        ("p --binary", "drat-binary"),
        ("p --lrat", "lrat"),
        ("p --lrat=true --binary=1", "lrat-binary"),
        ("p --binary --binary=false", "drat"),
        ("p.lrat --binary", "lrat-binary"),
        ("p.lrat --lrat=false", "drat"),
        ("p --binary --proof-format drat-binary", "drat-binary"),
    ],
)
def test_switches_choose_the_proof_s_format(words, proof_format):
    assert main(["f.cnf", *words.split()]) == 20
    verdict = proofsat.check("f.cnf", words.split()[0])
    assert (verdict.verified, verdict.proof_format) == (True, proof_format)


@pytest.mark.parametrize("limit", [["--time=0"], ["-t", "0"], ["-c", "5"]])
def test_limits(limit):
    Path("hard.cnf").write_text(dimacs(hopeless()))
    assert main([*limit, "hard.cnf"]) == 0


def test_relaxed_undoes_strict():
    Path("odd.cnf").write_text("p cnf 1 9\n1 0\n")
    flags = [[], ["-f"], ["--strict"], ["--strict", "--relaxed"]]
    assert [main([*each, "odd.cnf"]) for each in flags] == [10, 10, 1, 10]


def test_force_replaces_a_file_but_not_the_input():
    Path("notes").write_text("words")
    assert [main(["-f", "f.cnf", name]) for name in ("f.cnf", "notes")] == [1, 20]
    assert proofsat.check(pigeons(3), "notes")


def test_a_file_is_not_taken_for_a_misspelt_command(capsys):
    assert (main(["chekc", "f.cnf", "p"]), main(["formula"])) == (2, 1)
    assert capsys.readouterr().err.count("did you mean") == 1
    Path("f.cnf").rename("slove")
    assert main(["slove"]) == 20
