"""The incremental mode reaches every call, catches faults in them, and writes scripts that run."""

import re
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from proofsat import Run, Solver
from proofsat._incremental.tracer import TracerFeed
from proofsat_fuzz import main
from proofsat_fuzz._case import draw_case
from proofsat_fuzz._judges import Judges
from proofsat_fuzz._modes import fitted_to_mode
from proofsat_fuzz._subjects import Builtin
from proofsat_fuzz._transcript import transcript
from tests.fuzz.campaigns import campaign

FLAGS = ("--mode", "incremental", "--drat-trim", "off", "--max-size", "20")
deliver = TracerFeed.deliver


def test_searches_are_disturbed_in_every_way(tmp_path, capsys):
    assert campaign(tmp_path, *FLAGS, "--count", "500")[0] == 0
    counts = dict(re.findall(r"(\w+) (\d+)", capsys.readouterr().out))
    ways = ("paused_run", "stopped_run", "interrupted_run", "interrupted_solve", "timeout")
    assert all(int(counts[way]) > 0 for way in (*ways, "tracer_error"))
    assert int(counts["refuted_by_counting"]) > 0 < int(counts["refuted_by_parity"])


def test_scripts_make_every_public_call_and_run():
    text = ""
    for index in range(80):
        case = fitted_to_mode(draw_case(0, index, "incremental", 12))
        script = "\n".join(transcript(case, Judges(Builtin(10))))
        text += script
        if "run" not in re.findall(r"\w+", script):  # a run may take another course each time
            exec(script, {})
        compile(script, "script", "exec")
    calls = [name for kind in (Solver, Run) for name, call in vars(kind).items() if callable(call)]
    assert [name for name in calls if name[0] != "_" and f".{name}(" not in text] == []


@contextmanager
def never_closed(solver, *literals):
    solver.assume(*literals)
    yield solver.test()


def drop_the_rest_on_error(feed):
    try:
        deliver(feed)
    finally:
        feed._batches.clear()
        feed._start = 0


def swallow_errors(feed):
    with suppress(Exception):
        deliver(feed)


@pytest.mark.parametrize(
    ("kind", "name", "fault", "call"),
    [
        (Solver, "deactivate", lambda self, lit: None, "s.deactivate("),
        (Solver, "scope", never_closed, "with s.scope("),
        (TracerFeed, "deliver", drop_the_rest_on_error, "tracer.arm("),
        (TracerFeed, "deliver", swallow_errors, "tracer.arm("),
    ],
)
def test_a_failing_sequence_becomes_a_short_script(tmp_path, monkeypatch, kind, name, fault, call):
    monkeypatch.setattr(kind, name, fault)
    _, report = campaign(tmp_path, *FLAGS, "--count", "100")
    scripts = [Path(fault["file"]).read_text() for fault in report["faults"]]
    text = next(script for script in scripts if call in script.partition("\ns = Solver(")[2])
    code = text[text.index("\ns = Solver(") :].strip().splitlines()
    assert len(code) <= 15
    exec(text, {})
    replay = ["replay", str(tmp_path / "out"), "--drat-trim", "off"]
    assert main(replay) == 1
    monkeypatch.undo()
    assert main(replay) == 0


def test_a_pause_that_does_not_hold_is_caught(tmp_path, monkeypatch):
    monkeypatch.setattr(Run, "pause", lambda self: None)
    assert campaign(tmp_path, *FLAGS, "--count", "200", "--reduce-time", "0.01")[0] == 1
