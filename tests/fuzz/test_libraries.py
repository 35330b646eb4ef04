"""Libraries are driven through sequences, and each fault shrinks to a program that shows it."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from pysat.solvers import Cadical153, Glucose4, Minisat22

import proofsat
from bench.power import __main__ as power
from bench.power.sound import Sound
from proofsat_fuzz import assert_no_faults, main
from tests.formulas import dimacs, pigeons
from tests.fuzz.campaigns import campaign

SMALL = ("--count", "120", "--max-size", "12")


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    path = tmp_path_factory.mktemp("ipasir") / "libfaulty.so"
    compile_c("-shared", "-fPIC", Path(__file__).with_name("faulty_library.c"), "-o", path)
    return str(path)


def compile_c(*arguments):
    subprocess.run(["cc", "-O1", "-Wall", "-Werror", *arguments], check=True)


def replay(found, *flags):
    return main([*shlex.split(found["replay"])[1:], *flags])


def test_a_sound_ipasir_library_is_not_blamed_and_its_output_is_kept_apart(library, capfd):
    assert main(["--ipasir", library, *SMALL, "--jobs", "2", "--json"]) == 0
    report = json.loads(capfd.readouterr().out)
    assert min(report["oracles"][name] for name in ("model", "proofsat", "learnt-clause")) > 20


@pytest.mark.parametrize(
    ("fault", "kind", "words"),
    [
        ("stale", "wrong-answer", "said UNSAT"),
        ("cut-core", "bad-core", "can hold"),
        ("flipped-value", "bad-model", "leaves a clause false"),
        ("flipped-value", "bad-model", "denies an assumption"),
        ("false-lemma", "bad-lemma", "does not follow"),
        ("long-lemma", "bad-lemma", "too long"),
        ("sign-only", "malformed-output", "ipasir_val"),
        ("odd-code", "malformed-output", "ipasir_solve"),
        ("abort", "crash", "out of luck"),
    ],
)
def test_an_ipasir_fault_shrinks_to_a_c_program(tmp_path, monkeypatch, library, fault, kind, words):
    monkeypatch.setenv("FAULT", fault)
    status, report = campaign(tmp_path, "--ipasir", library, *SMALL)
    (found,) = [found for found in report["faults"] if words in found["message"]]
    assert (status, found["kind"]) == (1, kind)
    assert found["clauses"] <= 4
    assert replay(found) == 1
    compile_c(found["file"], library, "-o", tmp_path / "program")
    assert subprocess.run([tmp_path / "program"], capture_output=True).returncode != 0
    monkeypatch.delenv("FAULT")
    assert subprocess.run([tmp_path / "program"], capture_output=True).returncode == 0
    assert main(["replay", str(tmp_path / "out"), "--ipasir", library]) == 0


@pytest.mark.parametrize(("fault", "kind"), [("hang", "hang"), ("exit", "crash")])
def test_a_library_that_never_returns_is_a_finding(tmp_path, monkeypatch, library, fault, kind):
    monkeypatch.setenv("FAULT", fault)
    flags = ["--timeout", "0.3", "--reduce-time", "1"]
    status, report = campaign(tmp_path, "--ipasir", library, *SMALL, *flags)
    assert (status, [found["kind"] for found in report["faults"]]) == (1, [kind])


def test_a_formula_is_replayed_and_reduced_on_a_library(tmp_path, monkeypatch, library):
    monkeypatch.setenv("FAULT", "flipped-value")
    (tmp_path / "f.cnf").write_text(dimacs([*pigeons(2)[1:], [3, 9], [-9]]))
    small = tmp_path / "small.cnf.gz"
    assert main(["reduce", str(tmp_path / "f.cnf"), "--ipasir", library, "-o", str(small)]) == 1
    assert small.read_bytes()[:2] == b"\x1f\x8b"
    assert len(proofsat.read(small)) == 1
    assert main(["replay", str(small), "--ipasir", library]) == 1


class CoreOfNegations(Sound):
    def get_core(self):
        return [-lit for lit in super().get_core()]


class BothWays(Sound):
    def get_model(self):
        return [*super().get_model(), 2, -2]


class Raising(Sound):
    def stored(self, clause):
        return [clause[3], *clause] if len(clause) == 3 else clause


class Wordy(Sound):
    def get_model(self):
        return "1 2"


class Shy(Sound):
    def solve(self, assumptions):
        return None


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("bench.power.one_shot:LastLiteralOfMoreThanFiveIgnored", "said UNSAT"),
        ("bench.power.incremental:UnitJustAfterAnUnsatAnswerLost", "said SAT"),
        ("bench.power.incremental:CoreOfExactlySevenLosesOne", "can hold"),
        (f"{__name__}:CoreOfNegations", "not assumed"),
        (f"{__name__}:BothWays", "both ways"),
        (f"{__name__}:Raising", "IndexError"),
        (f"{__name__}:Wordy", "not a list"),
    ],
)
def test_a_python_fault_shrinks_to_a_script(tmp_path, name, words):
    status, report = campaign(tmp_path, "--python", name, "--count", "30", "--max-size", "20")
    (found,) = [found for found in report["faults"] if words in found["message"]]
    assert status == replay(found) == 1
    assert found["clauses"] <= 8
    script = Path(found["file"]).read_text().split("\n", 5)[-1]  # without comments and import
    assert "proofsat" not in script
    module, attribute = name.split(":")
    with pytest.raises((AssertionError, IndexError, ValueError)):
        exec(script, {attribute: getattr(sys.modules[module], attribute)})
    exec(script, {attribute: Sound})


def test_a_class_is_found_in_the_working_folder_and_its_script_runs_alone(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from pysat.solvers import Glucose4\n"
        "class Mine(Glucose4):\n"
        "    def get_core(self): return []\n"
    )
    code = "import sys, proofsat_fuzz; sys.exit(proofsat_fuzz.main())"
    command = [sys.executable, "-P", "-c", code, "--python", "mine:Mine", "--count", "3"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 1
    (script,) = (tmp_path / "fuzz-faults").iterdir()
    env = {**os.environ, "PYTHONPATH": str(tmp_path)}
    assert (
        b"AssertionError"
        in subprocess.run([sys.executable, script], env=env, capture_output=True).stderr
    )


@pytest.mark.parametrize("kind", [Cadical153, Glucose4, Minisat22])
def test_pysat_solvers_raise_no_false_alarm(tmp_path, kind):
    status, report = campaign(tmp_path, "--python", f"pysat.solvers:{kind.__name__}", "--count=40")
    assert (status, report["cases"]) == (0, 40)
    assert min(report["answers"]["SAT"], report["answers"]["UNSAT"]) > 100


@pytest.mark.parametrize("kind", power.planted(), ids=lambda kind: kind.__name__)
def test_each_planted_fault_is_caught_within_the_default_budget(kind):
    library = power.Library("--python", f"{kind.__module__}:{kind.__name__}", 10)
    assert power.cases_needed(library, power.sequence, range(1))
    library.close()
    if kind.is_one_shot:
        assert power.cases_needed(power.InProcess(kind), power.formula, range(1))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--ipasir", "no-such.so"], "cannot load"),
        (["--ipasir", proofsat._engine._compiled.__file__], "no function ipasir_init"),
        (["--python", "pysat.solvers"], "MODULE:CLASS"),
        (["--python", "no_such:Solver"], "cannot import"),
        (["--python", "collections:Counter"], "lacks add_clause, solve"),
        (["--python", "pathlib:PurePath.joinpath"], "without arguments"),
        (["--python", "os:abort"], "failed while it was loaded"),
        (["--python", f"{__name__}:Shy"], "no answer but UNKNOWN"),
        (["--python", "pysat.solvers:Glucose4", "--vary", "-x"], "needs --solver"),
        (["--python", "pysat.solvers:Glucose4", "--mode", "cores"], "takes no --python"),
        (["--mode", "sequences"], "needs a library"),
    ],
)
def test_a_library_that_cannot_be_used_is_no_fault(flags, cause, capsys):
    assert main([*flags, "--count", "2"]) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    "calls", ['[["add", [[0]], []]]', '[["run", [], []]]', '[["solve", 1, 2]]']
)
def test_a_damaged_sequence_is_refused(tmp_path, capsys, calls):
    line = (
        f'# proofsat-fuzz 2 {{"mode": "sequences", "seed": 0, "options": {{}}, "calls": {calls}}}'
    )
    (tmp_path / "f.py").write_text(line)
    assert main(["replay", str(tmp_path / "f.py"), "--python", "pysat.solvers:Glucose4"]) == 2
    assert "damaged" in capsys.readouterr().err


def test_one_call_fails_with_the_reduced_case_and_leaves_no_file(tmp_path, monkeypatch):
    class Local(Sound):
        def held(self, assumptions):
            return assumptions[:2]

    monkeypatch.chdir(tmp_path)
    assert_no_faults(python=Sound, count=5)
    with pytest.raises(AssertionError, match=r"(?s)FAULT .*solve\(\[-?\d, -?\d, -?\d\]\)"):
        assert_no_faults(python=Local, count=20, max_size=10, jobs=2)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "exactly one"),
        ({"python": Sound, "count": -1}, "0 or more"),
        ({"python": Shy}, "UNKNOWN"),
    ],
)
def test_one_call_that_cannot_run_is_an_error(arguments, cause):
    with pytest.raises(proofsat.Error, match=cause):
        assert_no_faults(**{"count": 2, **arguments})
