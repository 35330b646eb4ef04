"""The folder of an explanation: what is written verifies, and what is tampered with does not."""

import ast
import json
import os
import shutil
from functools import reduce
from itertools import combinations
from pathlib import Path
from random import Random

import pytest

from proofsat import CheckError, check
from proofsat.logic import Problem, _evidence, any_of, at_least, at_most, exactly
from proofsat_checker._front.cli import check_command
from proofsat_checker._front.evidence.transcript import Call, as_record

STORED = Path(__file__).parents[1] / "released" / "evidence-2"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "evidence")


def written(explanation, folder):
    explanation.write_evidence(folder)
    verdict = check(folder, kernel=True)
    assert verdict, verdict.reason
    assert verdict.needed_members == len(explanation.members) * explanation.minimal
    return verdict.explanation


def change(path, keys, value):
    whole = [json.loads(path.read_text())]
    *outer, last = (0, *keys)
    reduce(lambda thing, key: thing[key], outer, whole)[last] = value
    path.write_text(json.dumps(whole[0]))


def test_the_stored_folder_still_fits_the_translation(capsys):
    assert check_command([str(STORED)], "check") == 0
    printed = capsys.readouterr().out
    assert "c These need at least 3:\nc   3  cover: at_least(3, [a, b, c, d])\n" in printed
    assert "c Those allow at most 2:\n" in printed
    assert "c   and 4 more in rules.json\n" in printed
    assert printed.endswith("s VERIFIED\n")


def test_counting_that_no_short_clausal_proof_does(tmp_path):
    p = Problem()
    p.rule("spare", at_most(1, [p.var("u"), p.var("v")]))
    sits = [[p.var((who, seat)) for seat in range(12)] for who in range(13)]
    for who, seats in enumerate(sits):
        p.rule(("seated", who), any_of(seats))
    for seat, people in enumerate(zip(*sits, strict=True)):
        p.rule(("seat", seat), at_most(1, people))
    text = written(p.explain(), tmp_path)
    assert "at least 13" in text
    assert "at most 12" in text
    assert "spare" not in text


def odd_cycle():
    p = Problem()
    for pair in combinations(map(p.var, "abc"), 2):
        p.rule(str(pair), exactly(1, pair))
    p.require(at_least(2, map(p.var, "xyz")))
    return p.explain()


def test_counts_that_clash_only_in_whole_numbers(tmp_path):
    assert "need at least" not in written(odd_cycle(), tmp_path)
    assert json.loads((tmp_path / "sums.json").read_text()) == []


def test_counts_with_no_short_proof_of_clauses_get_a_transcript(tmp_path, monkeypatch):
    monkeypatch.setattr(_evidence, "_CONFLICTS", 20)
    p, rng = Problem(), Random(1)
    weights = [2 * rng.randrange(10**6) for _ in range(14)]
    p.rule("odd", exactly(sum(weights) // 2 | 1, map(p.var, range(14)), weights))
    p.rule("spare", p.var(0))
    p.explain().write_evidence(tmp_path)
    assert sorted(os.listdir(tmp_path)) == ["models.txt", "rules.json", "transcript.bin"]
    verdict = check(tmp_path)
    assert (verdict.verified, verdict.needed_members) == (True, 1)
    assert "odd: exactly(" in verdict.explanation
    with pytest.raises(CheckError, match="folder alone"):
        check([[1]], tmp_path)
    change(tmp_path / "rules.json", ["parts", 0, 2], sum(weights[:7]))
    assert "transcript.bin" in check(tmp_path).reason
    (tmp_path / "transcript.bin").write_bytes(as_record(Call.CLAIM, b"inf 0"))
    assert "does not refute" in check(tmp_path).reason


def test_a_set_that_is_not_claimed_minimal(folder):
    (folder / "models.txt").write_text("p evidence 2\n")
    verdict = check(folder)
    assert verdict.needed_members == 0
    assert "fewer may clash too" in verdict.explanation


def test_deep_and_shared_graphs_and_awkward_names(tmp_path):
    p = Problem()
    a, deep = p.var(1), p.var("1")
    for _ in range(1500):
        deep = deep & deep
    p.require(a | ~a)
    p.rule("x\ns VERIFIED\ud800", deep.iff(a))
    p.rule("other", ~p.var("1"))
    text = written(p.explain(a), tmp_path)
    assert "given 1" in text
    assert "\ns VERIFIED" not in text


def test_requirements_that_clash_alone(tmp_path):
    p = Problem()
    p.require(at_least(1, []))
    assert "whatever the rules say" in written(p.explain(), tmp_path)


def test_the_clauses_of_a_file(tmp_path):
    file = tmp_path / "model.gcnf"
    file.write_text("c 3 wifi\np gcnf 4 4 3\n{0} -3 2 0\n{1} 1 0\n{2} -2 4 0\n{3} -4 0\n")
    p = Problem.read(file)
    text = written(p.explain(p.var("wifi")), tmp_path / "why")
    assert "These 2 rules cannot all hold, given wifi" in text
    assert "any_of([~wifi, 2])" in text
    with pytest.raises(CheckError, match="folder alone"):
        check(file, tmp_path / "why")


@pytest.mark.parametrize(
    ("name", "keys", "value", "reason"),
    [
        ("rules.json", [], [], "not an object"),
        ("rules.json", ["variables"], None, "list is missing"),
        ("rules.json", ["variables", 0], 1, "not text"),
        ("rules.json", ["variables", 0], "b", "one name"),
        ("rules.json", ["parts", 0], ["var", [], 1, None], "no expression"),
        ("rules.json", ["parts", 0], ["^", [0], 0, None], "no expression"),
        ("rules.json", ["parts", 0], ["~", [0], 0, [1]], "no expression"),
        ("rules.json", ["parts", 0], [[], [0], 0, None], "no expression"),
        ("rules.json", ["parts", 0, 3], [1], "no expression"),
        ("rules.json", ["parts", 0, 2], 2.5, "integer is missing"),
        ("rules.json", ["parts", 0, 2], 2, "sums.json"),
        ("rules.json", ["parts", 0, 1, 0], -1, "not defined"),
        ("rules.json", ["parts", 0, 1, 0], 20, "not defined"),
        ("rules.json", ["members", 0], ["cover"], "rules.json"),
        ("rules.json", ["members"], [], "sums.json"),
        ("rules.json", ["assumptions"], [], "json"),
        ("sums.json", [], [], "not the translation"),
        ("sums.json", [0, 0, 0], 10**6, "no contradiction"),
        ("sums.json", [0, 1, 0], -1, "no contradiction"),
        ("sums.json", [0, 1, 0], 0, "no contradiction"),
        ("sums.json", [0, 1, 0], True, "integer is missing"),
        ("sums.json", [0, 1], [], "sums.json"),
        ("sums.json", [0, 2], [2**40], "no contradiction"),
        ("sums.json", [0, 2], [1], "not the translation"),
    ],
)
def test_a_changed_value_is_refused(folder, name, keys, value, reason):
    change(folder / name, keys, value)
    verdict = check(folder)
    assert (verdict.verified, verdict.explanation) == (False, None)
    assert reason in verdict.reason


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("rules.json", "[" * 100_000, "rules.json"),
        ("sums.json", "\0", "sums.json"),
        ("core.cnf", "p cnf 0 1\n0\n", "not the translation"),
        ("core.cnf", "p cnf 1 1\n1 0\n", "core.drat"),
        ("models.txt", "p evidence 2\nm 1 0\n", "one model for each"),
        ("models.txt", "p evidence 2\nm 1 0\nm 1 0\nm 1 0\n", "one model for each"),
        ("models.txt", "p evidence 2\nm 1 0\nm 2 0\nm 3 0\n", "breaks a rule"),
        ("models.txt", "p evidence 2\nm 1 x 0\n", "models.txt"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_replaced_file_is_refused(folder, name, text, reason):
    (folder / name).write_text(text)
    verdict = check(folder)
    assert not verdict
    assert reason in verdict.reason


@pytest.mark.parametrize("name", ["rules.json", "sums.json", "core.cnf", "core.drat", "models.txt"])
def test_a_pipe_is_not_waited_for(folder, name):
    (folder / name).unlink()
    os.mkfifo(folder / name)
    with pytest.raises(CheckError, match="regular file"):
        check(folder)


def test_what_gives_no_verdict(folder):
    with pytest.raises(TypeError, match="folder"):
        check(folder / "core.cnf")
    with pytest.raises(CheckError, match="input"):
        check(folder, write_core=folder / "rules.json")
    (folder / "core.cnf").write_text("p cnf x")
    with pytest.raises(CheckError, match=r"core\.cnf"):
        check(folder)
    (folder / "sums.json").unlink()
    with pytest.raises(CheckError, match="missing"):
        check(folder)


NAMES = ["x | y", "~x", "any_of([x])", "x.iff(y)", "1", "x, y", "x\u3164\u01c0\u3164y", "", "x ..."]


@pytest.mark.parametrize("name", [*NAMES, "'x'", "('a', 1) | y", ("a", 1), 7, "x[3]"])
def test_no_name_passes_for_an_expression(tmp_path, name):
    p = Problem()
    p.rule("on", p.var(name))
    p.rule("off", ~p.var(name))
    on, off = written(p.explain(), tmp_path).splitlines()[1:]
    shown = on.removeprefix("  on: ")
    assert off == f"  off: ~{shown}"
    assert shown == name == "x[3]" or ast.literal_eval(shown) == (1 if name == "1" else name)


@pytest.mark.parametrize("name", ["a: x | y", " a", "a\rb", "'a'", "a (counted 2 times)", "3: x"])
def test_no_label_passes_for_more_than_a_label(tmp_path, name):
    p = Problem()
    p.rule(name, p.var("x"))
    why = p.explain(~p.var("x"))
    assert written(why, tmp_path).splitlines()[1:] == [f"  {name!r}: x"]
    assert str(why).splitlines()[1] == f"  {name if name[:2] == 'a:' else repr(name)}"
