"""`proofsat FILE PROOF` destroys nothing that its user may want."""

import gzip
import os
import pty
import sys
from pathlib import Path

import pytest

import proofsat
from proofsat._cli.main import main
from proofsat._writing import replacing
from proofsat._writing.proof_file import PROOF_FORMATS
from tests.formulas import EAGER, dimacs, pigeons

OTHER_FILES = {
    "notes.py": b"def f():\n    return 0\n",
    "notes.drat": b"a list of things to do\n",
    "comment": b"c is the speed of light\n",
    "numbers": b"1 2 0\n3 4 10\n",
    "number": b"42",
    "formula": b"c mine\np cnf 1 1\n1 0\n",
    "answer": b"s SATISFIABLE\nv 1 0\n",
    "annotated": b"1 0\ncheck this step\n",
    "wide": "add".encode("utf-16-le") + "itions".encode("utf-16-le"),
    "archive.tar": b"a.txt" + bytes(507),
    "notes.gz": gzip.compress(b"notes\n", mtime=0),
    "broken.gz": gzip.compress(b"1 0\n", mtime=0)[:-12],
}


@pytest.fixture(autouse=True)
def _beside_a_formula(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("f.cnf").write_text(dimacs(pigeons(3)))


@pytest.mark.parametrize("command", [[], ["solve"]])
@pytest.mark.parametrize("name", OTHER_FILES)
def test_a_file_that_is_no_proof_is_replaced_only_by_the_flag(capsys, command, name):
    Path(name).write_bytes(OTHER_FILES[name])
    assert main([*command, "f.cnf", name]) == 1
    output, errors = capsys.readouterr()
    assert (output, f"--proof {name}" in errors) == ("", True)
    assert Path(name).read_bytes() == OTHER_FILES[name]
    assert main([*command, "f.cnf", "--proof", name]) == 20
    assert proofsat.check("f.cnf", name)


@pytest.mark.parametrize("name", ["proof", "proof.xz"])
@pytest.mark.parametrize("proof_format", PROOF_FORMATS)
def test_a_script_rewrites_a_proof(name, proof_format):
    proofsat.solve(pigeons(5), proof=name, proof_format=proof_format, options=EAGER)
    assert main(["f.cnf", name]) == 20
    assert proofsat.check("f.cnf", name)


@pytest.mark.parametrize("proof_format", PROOF_FORMATS)
def test_a_proof_may_be_cut_anywhere_after_its_first_steps(proof_format):
    proofsat.solve(pigeons(5), proof="whole", proof_format=proof_format, options=EAGER)
    whole = Path("whole").read_bytes()
    for size in range(len(whole) - 100, len(whole)):
        Path("cut").write_bytes(whole[:size])
        assert replacing.refuse_to_replace("f.cnf", "cut", is_typed=False) is None


@pytest.mark.parametrize("text", [b"", b"0", b"c by another solver\r\n1 0\r\nc\r\nd 1 2 0\r\n"])
def test_a_script_rewrites_an_empty_file_or_another_solver_s_proof(text):
    Path("proof").write_bytes(text)
    assert main(["f.cnf", "proof"]) == 20


def test_on_a_terminal_no_proof_is_replaced(capsys, monkeypatch):
    Path("theirs.drat").write_text("1 0\n0\n")
    screen, descriptor = pty.openpty()
    with open(screen, "rb"), open(descriptor, "w") as terminal, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", terminal)
        statuses = [main(["f.cnf", name]) for name in ("theirs.drat", "new.drat", os.devnull)]
    assert statuses == [1, 20, 20]
    assert Path("theirs.drat").read_text() == "1 0\n0\n"
    errors = capsys.readouterr().err
    assert "proofsat check f.cnf theirs.drat" in errors
    assert "--proof theirs.drat" in errors
