"""Methods get effort by their shares, more while they pay, and none is starved."""

from collections import Counter

import pytest

from proofsat._portfolio.turns import Turns


def play(turns, count, ticks=100_000):
    """By place: how many turns each seat had."""
    had = Counter()
    for _ in range(count):
        had[turns.seats.index(seat := turns.next())] += 1
        turns.run(seat, ticks)
    return had


def turns_of(*shares):
    turns = Turns()
    for share in shares:
        turns.add(lambda ticks: ticks, share)
    return turns


def test_effort_follows_the_shares():
    turns = turns_of(1, 2, 0.5)
    assert play(turns, 700) == {0: 200, 1: 400, 2: 100}
    assert turns.ticks == 700 * 100_000


def test_a_method_that_overdraws_or_does_nothing_starves_no_other():
    turns = turns_of(1)
    turns.add(lambda ticks: 10 * ticks)
    turns.add(lambda ticks: 0)
    had = play(turns, 10_000)
    assert had[0] == pytest.approx(10 * had[1], abs=10)
    assert had[1] > 0


def test_a_method_waits_for_its_time():
    turns = turns_of(1)
    turns.add(lambda ticks: ticks, wait=950_000)
    assert play(turns, 10) == {0: 10}
    assert play(turns, 1) == {1: 1}


def test_pay_raises_a_share_within_limits_and_for_a_while():
    turns = turns_of(1, 1)
    for _ in range(100):
        turns.seats[0].reward(2)
    had = play(turns, 50)
    assert had[0] > had[1] > 0
    play(turns, 5000)
    had = play(turns, 100)
    assert had[0] == pytest.approx(had[1], abs=2)


def test_a_method_can_be_put_first():
    turns = turns_of(1, 1, 1)
    turns.charge(last := turns.seats[2], 10**9)
    turns.put_first(last)
    assert turns.next() is last


def test_turns_grow_with_the_question_and_are_bounded():
    turns, lengths = turns_of(1), []
    for _ in range(200):
        lengths.append(turns.length(0))
        turns.run(turns.next(), lengths[-1])
    assert lengths == sorted(lengths)
    assert 0 < lengths[0] == turns.length(turns.ticks) < lengths[-2] == lengths[-1]
