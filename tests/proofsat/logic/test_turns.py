"""Methods share the effort."""

from proofsat._portfolio.turns import Turns


def test_a_method_that_joins_late_does_not_crowd_out_the_first():
    turns, order = Turns(), []
    first = turns.add(lambda ticks: ticks)
    turns.run(first, 10**12)
    turns.add(lambda ticks: ticks)
    for _ in range(10):
        turns.run(seat := turns.next(), 10**6)
        order.append(seat)
    assert 3 <= order.count(first) <= 7
