"""A mapping that is no symmetry is refused by the checker, and reported by the fuzzer."""

from array import array
from functools import partial

import pytest

import proofsat
from proofsat._structure import looks
from proofsat_fuzz import main
from proofsat_fuzz._case import Case
from proofsat_fuzz._examine import examine
from proofsat_fuzz._judges import Judges
from proofsat_fuzz._subjects import Builtin
from tests.formulas import pigeons
from tests.fuzz.campaigns import campaign

Breaker = looks.Breaker
AT_ONCE = {"_structure_wait": 0, "lucky": False}
FORMATS = ("dsr", "dsr-binary", "lsr", "lsr-binary")


class FalseBreaker:
    """In each witness, the last variable goes to the opposite of its true image."""

    def __init__(self, *arguments):
        self.real = Breaker(*arguments)

    def __getattr__(self, name):
        return getattr(self.real, name)

    def take_steps(self):
        words, start = array("q", self.real.take_steps()), 0
        while start < len(words):
            end = start + 3 + words[start + 1]
            lits = words[start + 3 : end]
            if lits and lits.count(lits[0]) > 2:
                words[end - 1] *= -1
            start = end + words[start + 2]
        return words.tobytes()


def test_a_campaign_reports_and_reduces_it(tmp_path, monkeypatch):
    with monkeypatch.context() as planted:
        planted.setattr(looks, "Breaker", FalseBreaker)
        flags = ["--count", "40", "--max-size", "6", "--drat-trim", "off", "--reduce-time", "1"]
        status, report = campaign(tmp_path, *flags)
        faults = {fault["kind"]: fault for fault in report["faults"]}
        assert (status, set(faults)) == (1, {"failed-own-check", "bad-proof"})  # UNSAT, and SAT
        fault = faults["bad-proof"]
        assert main(["replay", fault["file"], "--drat-trim", "off"]) == 1
    assert main(["replay", fault["file"], "--drat-trim", "off"]) == 0


@pytest.mark.parametrize("proof_format", FORMATS)
def test_the_file_checker_catches_it_if_the_solver_does_not(monkeypatch, proof_format):
    cases = (Case(pigeons(4), choice << 32, AT_ONCE) for choice in range(1, 6))
    (case,) = (case for case in cases if case.proof_format == proof_format)
    monkeypatch.setattr(proofsat, "solve", partial(proofsat.solve, certify=False))
    assert examine(case, Judges(Builtin(10))) is None
    monkeypatch.setattr(looks, "Breaker", FalseBreaker)
    assert examine(case, Judges(Builtin(10))).key == ("bad-proof", "a step fails")
