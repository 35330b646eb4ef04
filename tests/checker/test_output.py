"""Every output follows one rule, whichever command writes it."""

import io
import lzma
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import proofsat
from proofsat._cli.main import main
from proofsat_checker import _input, check
from proofsat_checker._front.output import Output
from tests.formulas import dimacs, pigeons

zstd = _input.codec_of("zstd")
COMMANDS = {
    "proof": ["solve", "f.cnf", "--proof"],
    "core": ["core", "f.cnf", "-o"],
    "checked core": ["check", "f.cnf", "f.drat", "--write-core"],
    "trimmed": ["check", "f.cnf", "f.drat", "--write-drat"],
    "hinted": ["check", "f.cnf", "f.drat", "--kernel", "--write-lrat"],
}
each_command = pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)


@pytest.fixture(autouse=True)
def _beside_a_formula_and_its_proof(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("f.cnf").write_text(dimacs(pigeons(3)))
    proofsat.solve("f.cnf", proof="f.drat")


def unpacked(path):
    """By the archive's own program, or else by a reader that is not ours."""
    kind = _input.SUFFIXES[Path(path).suffix.lower()]
    if program := shutil.which(kind):
        return subprocess.check_output([program, "-dc"], input=Path(path).read_bytes())
    name = "gzip" if kind == "gzip" else _input.CODECS[kind]
    return pytest.importorskip(name).decompress(Path(path).read_bytes())


@each_command
@pytest.mark.parametrize("suffix", [*_input.SUFFIXES, ".GZ"])
def test_a_suffix_compresses(command, suffix):
    assert main([*command, "out"]) == main([*command, f"out{suffix}"])
    with _input.Input(f"out{suffix}") as source:
        assert b"".join(source.chunks()) == unpacked(f"out{suffix}") == Path("out").read_bytes()
    assert sorted(os.listdir()) == ["f.cnf", "f.drat", "out", f"out{suffix}"]


@each_command
def test_a_dash_is_standard_output(command, capfdbinary):
    status = main([*command, "out"])
    report = capfdbinary.readouterr().out
    assert main([*command, "-"]) == status
    written = Path("out").read_bytes()
    expected = (written + report, b"") if command[0] == "solve" else (written, report)
    assert capfdbinary.readouterr() == expected
    assert not Path("-").exists()


@each_command
def test_an_input_is_never_written(command, capsys, monkeypatch):
    os.link("f.cnf", "link")
    assert main([*command, "link"]) in (1, 2)
    with open("f.cnf", "a") as appended, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", appended)
        assert main([*command, "-"]) in (1, 2)
    assert capsys.readouterr().err.count("which is also an input") == 2
    assert Path("f.cnf").read_text() == dimacs(pigeons(3))


def test_two_outputs_cannot_share_standard_output(capsys):
    assert main([*COMMANDS["trimmed"], "-", "--write-lrat", "-"]) == 2
    assert "standard output, which is also another output" in capsys.readouterr().err


@each_command
def test_a_failure_names_the_file(command, capsys):
    assert main([*command, "no/out.gz"]) in (1, 2)
    assert "cannot write no/out.gz: No such file" in capsys.readouterr().err


@each_command
def test_a_missing_compressor_is_named_and_costs_no_file(command, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, _input.CODECS["zstd"], None)
    Path("out.zst").write_text("kept")
    assert main([*command, "out.zst"]) in (1, 2)
    assert "cannot write out.zst: zstd needs the module" in capsys.readouterr().err
    assert (Path("out.zst").read_text(), len(os.listdir())) == ("kept", 3)


@pytest.mark.parametrize("suffix", _input.SUFFIXES)
@pytest.mark.parametrize("chunks", [[], [b"1 0\n", b"", b"0\n"]])
def test_other_programs_read_any_number_of_writes(suffix, chunks):
    Output(f"out{suffix}").write_and_close(chunks)
    assert unpacked(f"out{suffix}") == b"".join(chunks)


@pytest.mark.parametrize(
    "compress",
    [
        zstd.compress,
        lambda data: b"\x50\x2a\x4d\x18\x01\0\0\0x" + zstd.compress(data),
        lambda data: lzma.compress(data, lzma.FORMAT_ALONE),
    ],
)
def test_zstd_and_lzma_are_read_whole_or_refused(compress):
    archive = compress(Path("f.cnf").read_bytes())
    assert list(proofsat.read(io.BytesIO(archive))) == pigeons(3)
    for damaged, cause in ((archive[:-3], "cut short"), (archive + b"\xff" * 20, "corrupt")):
        with pytest.raises(proofsat.FormulaError, match=cause):
            proofsat.read(io.BytesIO(damaged))


@pytest.mark.parametrize("output", ["write_core", "write_drat", "write_lrat"])
def test_check_raises_the_systems_error_as_the_first_release_did(output):
    with pytest.raises(FileNotFoundError) as failure:
        check([[1], [-1]], b"0\n", **{output: "no/out"})
    assert failure.value.filename == "no/out"
