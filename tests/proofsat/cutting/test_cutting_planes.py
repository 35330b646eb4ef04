"""The engine of cutting planes alone, checked, against brute force and the main engine."""

import os
import subprocess
import sys
from array import array
from hashlib import sha256
from itertools import compress, product
from random import Random

import pytest

from proofsat import Status
from proofsat._arguments.limits import Limits
from proofsat._arguments.options import resolve_options
from proofsat._incremental.session import Session
from proofsat._portfolio.branching import Branching
from proofsat._portfolio.cutting import Cutting
from proofsat.logic import Problem, at_most, exactly
from proofsat_checker._interface import LinearDialogue, Record, Row, packed, unpacked

KEEP, DROP = 4, 5


class Alone:
    def __init__(self, variables, rows=()):
        self.dialogue = LinearDialogue(Record(max_var=variables), rows)
        offers, self.steps = self.dialogue.offers(), bytearray()
        self.cutting = Cutting(offers, offers.offer_model)
        add_steps = self.cutting._offers.add_steps
        self.cutting._offers.add_steps = lambda steps: (self.steps.extend(steps), add_steps(steps))

    def ask(self, assumed=(), ticks=10**9):
        return self.dialogue.ask(
            packed(assumed), lambda a: self.cutting.run(a, ticks, lambda: None)
        )


def by_main_engine(variables, rows, assumed):
    dialogue = LinearDialogue(Record(max_var=variables), rows)
    session = Session(dialogue.offers(), resolve_options({}))
    return dialogue.ask(packed(assumed), lambda a: session.solve(a, Limits())).status


def holds(row, true):
    return sum(weight for lit, weight in row.weights.items() if lit in true) >= row.bound


def some_literals(rng, variables, count):
    return [rng.choice((1, -1)) * rng.randint(1, variables) for _ in range(count)]


def knapsack(rng, variables, size, heaviest, share):
    weights = {lit: rng.randint(1, heaviest) for lit in some_literals(rng, variables, size)}
    return Row(weights, sum(weights.values()) * share // 100)


def equality(weights, total):
    opposite = {-lit: weight for lit, weight in weights.items()}
    return [Row(weights, total), Row(opposite, sum(weights.values()) - total)]


def pigeons(count, holes):
    places = [[1 + pigeon * holes + hole for hole in range(holes)] for pigeon in range(count)]
    return [
        *(Row(dict.fromkeys(each, 1), 1) for each in places),
        *(Row({-var: 1 for var in hole}, count - 1) for hole in zip(*places, strict=True)),
    ]


@pytest.mark.parametrize("heaviest", [1, 5, 1000, 2**31, 2**55])
def test_growing_rows_under_assumptions_agree_with_brute_force(heaviest):
    rng, seen = Random(heaviest), set()
    for _ in range(40):
        alone, models = Alone(8), [*map(set, product(*((v, -v) for v in range(1, 9))))]
        while models:
            row = knapsack(rng, 8, rng.randint(1, 8), heaviest, rng.randint(20, 60))
            if rng.random() < 0.2:
                row = Row(dict.fromkeys(row.weights, 1), 1)
                alone.dialogue.add_clause(row.weights)
            else:
                alone.dialogue.add_rows([row])
            models = [model for model in models if holds(row, model)]
            answer = alone.ask(assumed := some_literals(rng, 8, rng.randint(0, 3)))
            seen.add(answer.status)
            if answer.status is Status.SAT:
                assert any({*unpacked(answer.model), *assumed} <= model for model in models)
            else:
                assert answer.status is Status.UNSAT
                assert set(answer.failed) <= set(assumed)
                assert not any(model.issuperset(answer.failed) for model in models)
    assert seen == {Status.SAT, Status.UNSAT}


@pytest.mark.parametrize("bits", [8, 30, 54, 58])
@pytest.mark.parametrize("seed", range(4))
def test_an_equality_holds_just_for_a_total_that_some_choice_has(bits, seed):
    """A row is divided from 2^59 on. Then the engine may give up, but not be wrong."""
    rng = Random(seed)
    weights, totals = {var: rng.randint(1, 2**bits) for var in range(1, 13)}, [0]
    for weight in weights.values():
        totals += [total + weight for total in totals]
    for total in (reached := rng.choice(totals), reached + 1):
        alone = Alone(12, equality(weights, total))
        expected = Status.SAT if total in totals else Status.UNSAT
        assert alone.ask().status is expected or (bits == 58 and alone.cutting.has_failed)


@pytest.mark.parametrize("heaviest", [1, 20, 2**40])
def test_harder_knapsacks_agree_with_the_main_engine(heaviest):
    rng, seen = Random(heaviest), set()
    for share in (38, 44, 50, 62):
        rows = [knapsack(rng, 40, 9, heaviest, share) for _ in range(30)]
        alone = Alone(40, rows)
        for _ in range(3):
            assumed = some_literals(rng, 40, 2)
            seen.add(status := alone.ask(assumed).status)
            assert status is by_main_engine(40, rows, assumed)
    assert seen == {Status.SAT, Status.UNSAT}


@pytest.mark.parametrize(("count", "status"), [(30, Status.SAT), (31, Status.UNSAT)])
def test_pigeons_are_counted(count, status):
    assert Alone(count * 30, pigeons(count, 30)).ask(ticks=10**8).status is status


def oldest_drop(steps):
    """In rows kept since. Only a reduction drops a row of some age."""
    words, newest, oldest = array("q", steps), 0, 0
    for kind, row_id in zip(words[::3], words[1::3], strict=True):
        newest = row_id if kind == KEEP else newest
        oldest = max(oldest, newest - row_id) if kind == DROP else oldest
    return oldest


def test_what_is_learnt_across_many_reductions_is_checked_and_spares_a_hidden_solution():
    rng, hidden = Random(0), range(1, 201)
    drawn = (knapsack(rng, 200, 12, 9, 42) for _ in range(700))
    alone = Alone(200, [row for row in drawn if holds(row, hidden)][:420])
    for _ in range(10):
        alone.ask(some_literals(rng, 200, 3), 10**6)
    assert oldest_drop(alone.steps) > 1000
    assert alone.ask(hidden[:150]).status is Status.SAT
    assert alone.ask([-var for var in hidden]).status is Status.UNSAT


def digest_of_proofs():
    rng, digest = Random(0), sha256()
    for heaviest in (3, 2**20, 2**54):
        alone = Alone(20, [knapsack(rng, 20, 12, heaviest, 48) for _ in range(16)])
        digest.update(repr([alone.ask([1, -2]), alone.ask(), alone.cutting.ticks]).encode())
        assert alone.steps
        digest.update(alone.steps)
    return digest.hexdigest()


def test_compiled_and_interpreted_give_the_same_proof():
    code = f"import runpy; print(runpy.run_path({__file__!r})['digest_of_proofs']())"
    run = subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | {"PROOFSAT_INTERPRETED": "1"},
        capture_output=True,
        text=True,
        check=True,
        timeout=120,
    )
    assert run.stdout.strip() == digest_of_proofs()


def test_even_weights_never_reach_an_odd_total():
    p = Problem()
    p.require(exactly(1801, [*map(p.var, range(60))], range(2, 122, 2)))
    assert p.solve().status is Status.UNSAT


def test_cuts_at_the_root_keep_the_optimum(monkeypatch):
    cut, added = Branching._cut, []
    monkeypatch.setattr(Branching, "_cut", lambda *given: added.append(cut(*given)) or added[-1])
    for seed in range(12):
        rng, p = Random(seed), Problem()
        p._options |= {"_structure_wait": 0, "_local_search": 0, "_cutting": 0}
        x, points = [*map(p.var, range(11))], list(product((0, 1), repeat=11))
        gains, *sizes = ([rng.randint(5, 40) for _ in x] for _ in range(4))
        for weights in sizes:
            p.require(at_most(sum(weights) // 2, x, weights))
            points = [each for each in points if 2 * sum(compress(weights, each)) <= sum(weights)]
        assert p.maximize(x, gains).value == max(sum(compress(gains, each)) for each in points)
    assert any(added)
