"""The logic mode finds a wrong translation, and its reproducer shrinks and replays."""

from proofsat_checker._answers.gates import Gates
from proofsat_fuzz._cli import main
from tests.fuzz.campaigns import campaign

FLAGS = ("--drat-trim", "off")


def test_a_translation_that_rules_out_too_much_is_found(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Gates, "difference", lambda gates, a, b: -gates.true())
        status, report = campaign(
            tmp_path, "--mode", "logic", "--count", "12", "--reduce-time", "0.3", *FLAGS
        )
        files = [fault["file"] for fault in report["faults"] if fault["kind"] == "wrong-answer"]
        assert (status, main(["replay", files[0], *FLAGS])) == (1, 1)
    assert main(["replay", files[0], *FLAGS]) == 0
