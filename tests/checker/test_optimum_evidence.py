"""Evidence of optimality: what is written verifies, and what is tampered with does not."""

import json
import os
import pickle
import zlib
from array import array
from io import BytesIO
from itertools import combinations, product
from random import Random

import pytest

import proofsat
from proofsat import CheckError, check
from proofsat._arguments.limits import Limits
from proofsat._cli.main import main
from proofsat._cores import evidence, recorder
from proofsat._cores.cheapest import cheapest
from proofsat._cores.constraints import Constraints
from proofsat._cores.effort import Effort
from proofsat.logic import Problem, any_of, at_least, at_most
from proofsat_checker._front.evidence import replay, transcript
from proofsat_checker._front.evidence.transcript import HEADER, Call, as_record, read_records

WCNF = "h 1 2 0\nh 2 3 0\nh 1 3 0\n3 -1 0\n5 -2 0\n4 -3 0\n2 -1 -3 0\n"  # the optimum is 8
OPB = "max: +3 x1 +5 x2 -2 ~x3 ;\n+2 x1 +3 x2 +2 x3 <= 4 ;\n"  # 3
WBO = "soft: 9 ;\n[4] +1 x1 +1 x2 >= 2 ;\n[3] +1 ~x1 >= 1 ;\n+1 x2 +1 x3 = 1 ;\n"  # 3


def shown(result, folder):
    result.write_evidence(folder)
    verdict = check(folder)
    assert verdict, verdict.reason
    return verdict.value, verdict.bound, verdict.optimal


def knapsack(seed, size=10):
    """The problem, its items and their worth, and the optimum by brute force."""
    rng, p = Random(seed), Problem()
    items = [p.var(("take", i)) for i in range(size)]
    worth, *loads = ([rng.randint(1, 99) for _ in items] for _ in range(3))
    for number, load in enumerate(loads):
        p.rule(number, at_most(sum(load) // 2, items, load))

    def total(weights, point):
        return sum(w for w, taken in zip(weights, point, strict=True) if taken)

    points = product((0, 1), repeat=size)
    fitting = (x for x in points if all(total(load, x) <= sum(load) // 2 for load in loads))
    return p, items, worth, max(total(worth, x) for x in fitting)


def records(folder):
    return list(read_records(BytesIO((folder / "transcript.bin").read_bytes())))


def rewrite(folder, changed):
    (folder / "transcript.bin").write_bytes(b"".join(as_record(*each) for each in changed))


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "f.wcnf").write_text(WCNF)
    proofsat.relax(tmp_path / "f.wcnf").write_evidence(tmp_path / "evidence")
    return tmp_path / "evidence"


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("wait", [0, 1])
def test_an_optimum(tmp_path, monkeypatch, seed, wait):
    monkeypatch.setattr(recorder, "_BATCH", 240)
    p, items, worth, most = knapsack(seed)
    p._options["_structure_wait"] *= wait
    best = p.maximize(items, worth)
    p.require(~any_of(items))  # which is no part of the result
    assert shown(pickle.loads(pickle.dumps(best)), tmp_path) == (most, most, True)


def test_a_relaxation_of_a_file_and_rules(tmp_path):
    (tmp_path / "f.wcnf").write_text("c 7 wifi\nh 7 20 0\n3 -7 0\n5 -20 0\n")
    p = Problem.read(tmp_path / "f.wcnf")
    assert shown(p.relax(), tmp_path / "a") == (3, 3, True)
    assert check(tmp_path / "f.wcnf", tmp_path / "a")
    p.rule("x\ns VERIFIED", at_least(2, [~p.var("wifi"), p.var("b"), p.var("b") ^ p.var(20)]), 4)
    p.require(~p.var("b"))
    assert type(fix := p.relax()) is proofsat.Relaxation
    assert shown(fix, tmp_path / "a") == (5, 5, True)
    assert "\ns VERIFIED" not in check(tmp_path / "a").explanation
    assert not check(tmp_path / "f.wcnf", tmp_path / "a")


def test_groups_that_are_empty_free_or_very_dear(tmp_path):
    rules = {"a": [], "b": [[]], "c": [[1], [2]], "d": [[-1]], (lambda: 0): [[-2, 2**31 - 1]]}
    fix = proofsat.relax(rules, weights=[1, 0, 10**30, 10**31, 1])
    assert shown(fix, tmp_path) == (10**30, 10**30, True)
    assert shown(proofsat.relax([]), tmp_path) == (0, 0, True)
    fix = pickle.loads(pickle.dumps(proofsat.relax([[1]], weights=[10**5000])))
    with pytest.raises(proofsat.ProofWriteError, match="too long"):
        fix.write_evidence(tmp_path)


def stopped_after(polls):
    rng, limits, left = Random(1), Limits(), iter(range(polls, -(10**9), -1))
    edges = [pair for pair in combinations(range(1, 91), 2) if rng.random() < 0.1]
    cover = Constraints({var: [[-var]] for var in range(1, 91)}, edges)
    return cheapest(cover, Effort(limits, watch=lambda: next(left) or limits.expire()))


@pytest.mark.parametrize("polls", [20, 150, 300])
def test_a_search_that_was_stopped(tmp_path, polls):
    fix = stopped_after(polls)
    assert shown(fix, tmp_path) == (fix.cost, fix.lower_bound, False)


def test_the_second_search_follows_the_same_hints(tmp_path):
    p = Problem()
    p.var("unused")
    a, b = p.var("a"), p.var("b")
    p.require(a ^ b)
    for value in (False, True):
        p._hints = {a: value, b: not value}
        best = p.minimize([a, b])
        assert shown(best, tmp_path) == (1, 1, True)
        assert f"solution: {'a' if best.solution[a] else 'b'}\n" in check(tmp_path).explanation


def test_a_second_search_that_takes_longer(tmp_path, monkeypatch):
    monkeypatch.setattr(evidence, "_PATIENCE", 0)
    monkeypatch.setattr(evidence, "_SPARE_POLLS", 2)
    fix = stopped_after(300)
    with pytest.raises(proofsat.TimeLimitError, match="weaker"):
        fix.write_evidence(tmp_path)
    assert check(tmp_path).bound < fix.lower_bound
    p, items, worth, most = knapsack(0)
    assert shown(p.maximize(items, worth), tmp_path) == (most, most, True)


@pytest.mark.parametrize(
    ("name", "text", "line", "changes"),
    [
        ("f.wcnf", WCNF, "costs 8, and none less than 8", [("5 -2", "6 -2"), ("h 1 3", "h 1 -3")]),
        ("f.opb", OPB, "is worth 3, and none more than 3", [("max", "min"), ("<= 4", "<= 5")]),
        ("f.wbo", WBO, "costs 3, and none less than 3", [("[3] +1 ~", "[3] +1 "), ("x3", "x4")]),
    ],
)
def test_the_commands(tmp_path, capsys, name, text, line, changes):
    file, folder = tmp_path / name, str(tmp_path / "evidence")
    file.write_text(text)
    assert main(["relax", str(file), "--evidence", folder]) == 30
    for arguments in ([folder], [str(file), folder]):
        assert main(["check", *arguments]) == 0
        assert capsys.readouterr().out.endswith(f"{line}: it is optimal.\ns VERIFIED\n")
    for old, new in changes:
        file.write_text(text.replace(old, new))
        assert "are not those of the formula" in check(file, folder).reason


def test_the_command_without_a_solution_or_with_a_clash_of_files(tmp_path, capsys):
    (file := tmp_path / "models.txt").write_text("h 1 0\nh -1 0\n")
    assert main(["relax", str(file), "--evidence", str(tmp_path / "none")]) == 20
    assert "no evidence" in capsys.readouterr().err
    assert main(["relax", str(file), "--evidence", str(tmp_path)]) == 1
    assert os.listdir(tmp_path) == ["models.txt"]


def test_no_changed_byte_and_no_cut_gives_another_result(folder):
    whole = (folder / "transcript.bin").read_bytes()
    for place in range(len(whole)):
        (folder / "transcript.bin").write_bytes(whole[:place])
        assert not check(folder)
        damaged = whole[:place] + bytes([whole[place] ^ 1 << place % 8]) + whole[place + 1 :]
        (folder / "transcript.bin").write_bytes(damaged)
        verdict = check(folder)
        assert (verdict.value, verdict.bound) == ((8, 8) if verdict else (None, None))


@pytest.mark.parametrize("seed", range(3))
def test_no_changed_calls_prove_too_much(tmp_path, seed):
    p, items, worth, most = knapsack(seed, 6)
    p._options["_structure_wait"] = 0
    p.maximize(items, worth).write_evidence(tmp_path)
    rng, (*calls, (_, claim, _)) = Random(seed), records(tmp_path)
    for _ in range(150):
        changed, place = list(calls), rng.randrange(len(calls))
        call, data, channel = calls[place]
        data = bytearray(data)
        if data:
            data[rng.randrange(len(data))] = rng.choice((0, 1, 2, 127, 128, 255))
        other = rng.choice(list(Call)), rng.choice(calls)[1], rng.randrange(4)
        changed[place : place + rng.randrange(2)] = rng.choice(
            ([], [rng.choice(calls)], [(call, bytes(data), channel)], [other])
        )
        rewrite(tmp_path, [*changed, (Call.CLAIM, claim.split()[0] + b" 0")])
        verdict = check(tmp_path)
        assert not verdict or verdict.value <= most <= verdict.bound


def literals(*numbers):
    return array("i", numbers).tobytes()


ASK, END, ASIDE = (Call.ASK_WITHIN,), (Call.END,), (Call.ASK_ASIDE,)


@pytest.mark.parametrize(
    ("calls", "reason"),
    [
        ([], "cut short"),
        ([(Call.CLAIM, b"inf 0")], "no solution"),
        ([(Call.CLAIM, b"8 0")], "cost that it claims"),
        ([(Call.SOLUTION, literals(1, 2, -3)), (Call.CLAIM, b"8 8")], "bound that it claims"),
        ([(Call.SOLUTION, literals(1, 2, -3)), (Call.CLAIM, b"8 0"), END], "goes on"),
        ([(Call.SOLUTION, literals(-1, -2, -3))], "breaks a hard"),
        ([(Call.SOLUTION, literals(2**31 - 1))], "literal that the problem lacks"),
        ([(Call.ASK_WITHOUT, literals(-(2**31)))], "literal that the problem lacks"),
        ([(Call.CHARGE,)], "clash is not of costs"),
        ([END], "outside a question"),
        ([ASK, (Call.HARDEN,)], "within a question"),
        ([ASK, *[ASIDE] * 5000], "within a question"),
        ([ASK, (Call.STEPS, b"", 1)], "put aside"),
        ([ASK, (Call.STEPS, b"1234", 2)], "inside a number"),
        ([ASK, (Call.REFUTATION, literals(1, 0))], "not live"),
        ([ASK, (Call.REFUTATION, literals(1, 0), 2)], "not live"),
    ],
)
def test_calls_that_are_refused(folder, calls, reason):
    rewrite(folder, calls)
    verdict = check(folder)
    assert (verdict.verified, verdict.optimal, verdict.explanation) == (False, None, None)
    assert reason in verdict.reason
    assert "please report" not in verdict.reason


def test_a_damaged_record(folder):
    (folder / "transcript.bin").write_bytes(HEADER.pack(b"s", 0, 4) + b"junk")
    assert "damaged" in check(folder).reason


def test_few_bytes_cannot_ask_for_much_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(replay, "_SPARE_TERMS", 1000)
    proofsat.relax([[var] for var in range(1, 500)]).write_evidence(tmp_path)
    channels = [(Call.HAND_OVER, b"", channel) for channel in range(2, 256)]
    for calls in ([(Call.TIGHTEN,)] * 99, [(Call.ASK_WITHIN, b"1"), END] * 99, channels):
        rewrite(tmp_path, calls)
        with pytest.raises(CheckError, match="the transcript"):
            check(tmp_path)


def test_a_record_is_not_unpacked_beyond_its_limit(folder, monkeypatch):
    monkeypatch.setattr(transcript, "LONGEST_RECORD", 1000)
    body = zlib.compress(bytes(2400))
    for size in (len(body), 2**32 - 1):
        (folder / "transcript.bin").write_bytes(HEADER.pack(b"p", 2, size) + body)
        assert "too long" in check(folder).reason


@pytest.mark.parametrize(
    ("key", "value", "reason"),
    [
        ("hard", [1], "lacks its 0"),
        ("hard", [99, 0], "unknown variable"),
        ("soft", [[-1, [1, 0]]], "negative"),
        ("soft", [[1, []]], "no clause"),
        ("soft", [[1]], "problem.json"),
        ("weights", [1], "problem.json"),
        ("objective", [2, [0], [1]], "needs a sign"),
        ("objective", [1, [0, 1], [1]], "needs a sign"),
        ("objective", [1, [0], [1]], "transcript.bin"),
        ("requirements", [], "transcript.bin"),
    ],
)
def test_a_changed_problem_is_refused(tmp_path, key, value, reason):
    p, items, worth, _ = knapsack(0, 6)
    p.maximize(items, worth).write_evidence(tmp_path)
    stored = json.loads((tmp_path / "problem.json").read_text())
    (tmp_path / "problem.json").write_text(json.dumps({**stored, key: value}))
    assert reason in check(tmp_path).reason


@pytest.mark.parametrize("name", ["problem.json", "transcript.bin", "models.txt"])
def test_a_pipe_is_not_waited_for(folder, name):
    (folder / name).unlink()
    os.mkfifo(folder / name)
    with pytest.raises(CheckError, match="regular file"):
        check(folder)


def test_what_gives_no_verdict(folder):
    for flag in ("kernel", "cross_check", "rup_only"):
        with pytest.raises(CheckError, match="transcript"):
            check(folder, **{flag: True})
    with pytest.raises(proofsat.CheckTimeoutError):
        check(folder, timeout=0)
    (folder / "models.txt").write_text("p evidence 5\n")
    with pytest.raises(CheckError, match="upgrade"):
        check(folder)
