"""The lying mode is clean, tells every kind of lie, and catches a check that is switched off."""

import re
from itertools import product
from random import Random

import pytest

from proofsat import CertificationError, Solver
from proofsat_checker._answers.cores.bound import LowerBound
from proofsat_checker._answers.judge import Judge
from proofsat_checker._answers.lemmas import Lemmas
from proofsat_checker._answers.scopes import ScopedDialogue
from proofsat_checker._interface import (
    Answer,
    DialogueOffers,
    RelaxerOffers,
    Status,
    packed,
    unpacked,
)
from proofsat_fuzz import main
from proofsat_fuzz._case import draw_case
from proofsat_fuzz._examine import examine
from proofsat_fuzz._generators.builder import random_clause
from proofsat_fuzz._judges import Judges
from proofsat_fuzz._modes import fitted_to_mode
from proofsat_fuzz._modes.lying import cores, entries, logic, one_shot, solver
from proofsat_fuzz._modes.lying.liar import Liar, Plot, lying
from proofsat_fuzz._modes.lying.lies import LIES
from proofsat_fuzz._modes.lying.truth import MOST_VARIABLES, rows_of
from proofsat_fuzz._subjects import Builtin
from tests.fuzz.campaigns import campaign

FLAGS = ("--mode", "lying", "--drat-trim", "off")
# The refutation of a quick core is checked as it is trimmed, and not by the judge.
# Beside other liars, the engine is honest.
HONEST = (
    cores.quick_core,
    logic.cutting_planes,
    logic.proposers,
    logic.linear_program,
    logic.nearby,
    entries.meddled,
)
JUDGED = [each for each in entries.ENTRIES if each not in HONEST]
offer_model = Judge.offer_model


def symptoms(count):
    for index in range(count):
        fault = examine(fitted_to_mode(draw_case(0, index, "lying", 12)), Judges(Builtin(10)))
        if fault is not None:
            yield fault.symptom


def keep_the_model_as_given(judge, literals):
    offer_model(judge, literals)
    judge._found = Answer(Status.SAT, literals)
    return judge._found


def take_any_clause_as_false(dialogue, true, trail):
    clause_id, literals = trail.false_clause()
    clause = unpacked(literals).tolist()
    dialogue.confirm_clause("propagation", clause_id, packed(-lit for lit in clause))
    return clause


def charge_too_much(bound):
    bound.reached = 2**70
    raise KeyboardInterrupt


def raise_the_bound(bound, search):
    bound.reached += 1


def confirm_nothing(*arguments):
    pass


def test_no_lie_gives_a_wrong_result(tmp_path, capsys):
    status, report = campaign(tmp_path, *FLAGS, "--count", "1000")
    assert (status, report["faults"]) == (0, [])
    assert min(report["answers"]["right"], report["answers"]["refused"]) > 100
    seen = set(re.findall(r"(\w+) [1-9]", capsys.readouterr().out))
    assert {entry.__name__ for entry in entries.ENTRIES} <= seen
    assert {f"wrong_{topic}" for topic in LIES} <= seen


@pytest.mark.parametrize("entry", JUDGED, ids=lambda entry: entry.__name__)
def test_an_unchecked_refutation_is_caught_under_each_entry_point(monkeypatch, entry):
    monkeypatch.setattr(entries, "ENTRIES", {entry: 1})
    monkeypatch.setattr(Judge, "confirm_clause", confirm_nothing)
    assert any(symptoms(1000))


@pytest.mark.parametrize(
    ("kind", "name", "fault", "entry", "symptom"),
    [
        (Judge, "offer_model", keep_the_model_as_given, one_shot.solve, "out of order"),
        (Judge, "offer_model", keep_the_model_as_given, solver.calls, "value() contradicts"),
        (Judge, "offer_model", keep_the_model_as_given, solver.calls, "over the wrong variables"),
        (ScopedDialogue, "_false_clause", take_any_clause_as_false, solver.scopes, "is not false"),
        (LowerBound, "model_or_raise", raise_the_bound, cores.smallest_core, "not smallest"),
        (Lemmas, "fault", confirm_nothing, logic.cutting_planes, "status is wrong"),
        (LowerBound, "charge", charge_too_much, cores.relaxation, "bound is too high"),
    ],
)
def test_a_claim_beyond_what_was_checked_is_caught(monkeypatch, kind, name, fault, entry, symptom):
    monkeypatch.setattr(entries, "ENTRIES", {entry: 1})
    monkeypatch.setattr(kind, name, fault)
    assert any(symptom in found for found in symptoms(1000))


@pytest.mark.parametrize("call", ["facts", "trail"])
@pytest.mark.parametrize("number", [0, -(2**31)])
def test_a_number_that_is_no_literal_is_not_implied(monkeypatch, call, number):
    monkeypatch.setattr(Liar, call, lambda *arguments: packed([number]))
    with lying(Plot(Random(0))), pytest.raises(CertificationError, match="non-literal"):
        Solver([[1, 2]]).test()


def test_reproducers_replay(tmp_path, monkeypatch):
    monkeypatch.setattr(Judge, "confirm_clause", confirm_nothing)
    status, report = campaign(tmp_path, *FLAGS, "--count", "60", "--reduce-time", "0.1")
    assert status == 1
    assert all(main(["replay", fault["file"]]) == 1 for fault in report["faults"])
    monkeypatch.undo()
    assert main(["replay", str(tmp_path / "out")]) == 0


def test_the_truth_table_counts_models():
    rng = Random(0)
    for count in range(12):
        clauses = [random_clause(rng, [1, 2, 7, MOST_VARIABLES], 2) for _ in range(count)]
        choices = product(*((var, -var) for var in (1, 2, 7, MOST_VARIABLES)))
        models = sum(not any(map(set(lits).isdisjoint, clauses)) for lits in choices)
        assert rows_of(clauses).bit_count() == models << MOST_VARIABLES - 4


@pytest.mark.parametrize(
    ("kind", "entry", "leak"),
    [
        (RelaxerOffers, cores.relaxation, lambda relaxer: relaxer.bound.require_one_of),
        (RelaxerOffers, cores.relaxation, lambda relaxer: relaxer.bound),
        (DialogueOffers, solver.calls, lambda dialogue: dialogue.add_clause),
    ],
)
def test_a_harmful_offer_is_found(monkeypatch, kind, entry, leak):
    honest = kind.__init__

    def leaking(narrow, whole):
        honest(narrow, whole)
        narrow.leak = leak(whole)

    monkeypatch.setattr(kind, "__init__", leaking)
    monkeypatch.setattr(entries, "ENTRIES", {entries.meddled: 1})
    monkeypatch.setattr(entries, "_MEDDLED", [entry])
    assert any(symptoms(5000))
