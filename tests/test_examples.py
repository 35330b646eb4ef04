"""The programs in examples/ give the right answers."""

import subprocess
import sys
from pathlib import Path

from examples.aiger import read_aiger

ROOT = Path(__file__).parent.parent


def run(*arguments):
    return subprocess.check_output([sys.executable, "-m", *arguments], cwd=ROOT, text=True)


def test_the_model_checker_finds_the_shortest_way_to_a_bad_state():
    assert "no bad state within 2" in run("examples.bmc", "examples/counter.aag", "2")
    first, *inputs = run("examples.bmc", "examples/counter.aag", "20").splitlines()
    assert "after 3 steps" in first
    assert inputs[:3] == ["1", "1", "1"]


def test_binary_and_ascii_circuits_read_alike(tmp_path):
    (tmp_path / "a").write_bytes(b"aag 3 1 1 0 1 1\n2\n4 7 4\n6\n6 5 2\n")
    (tmp_path / "b").write_bytes(b"aig 3 1 1 0 1 1\n7 4\n6\n\x01\x03")
    assert read_aiger(tmp_path / "a") == read_aiger(tmp_path / "b")


def test_the_roster_names_the_clash_and_its_cheapest_fix():
    lines = run("examples.roster").splitlines()
    assert {"These need at least 10:", "Those allow at most 9:"} <= set(lines)
    assert lines[-6] == "The cheapest way out costs 2. Drop: nurse B works at most 3 days"
    on_duty = [line.count("nurse") for line in lines[-5:]]
    assert all(n >= needed for n, needed in zip(on_duty, [1, 2, 2, 2, 3], strict=True))


def test_the_adders_are_equal_and_differ_once_a_stage_is_left_out(capsys):
    assert run("examples.adders") == "The adders are equal; checked: True\n"
    exec((ROOT / "examples" / "adders.py").read_text(encoding="utf-8").replace("8, 16", "8"), {})
    assert capsys.readouterr().out.startswith("They differ")
