"""The queue that schedules elimination and factoring, as source, against a dictionary."""

from hypothesis import given
from hypothesis import strategies as st

from proofsat._engine.state.buckets import LAST_RANK, Buckets

RANKS = st.integers(0, 3) | st.integers(LAST_RANK - 1, LAST_RANK + 2)


@given(st.lists(st.none() | st.tuples(st.integers(1, 6), RANKS), max_size=40))
def test_the_latest_item_of_the_lowest_rank_comes_first(moves):
    buckets, ranks = Buckets(), {}
    buckets.grow(6)
    for move in [*moves, *[None] * 6]:
        if move is not None:
            buckets.put(*move)
            item, rank = move[0], min(move[1], LAST_RANK)
            if ranks.get(item) != rank:
                ranks.pop(item, None)
                ranks[item] = rank
        elif ranks:
            first = min(reversed(ranks), key=ranks.get)
            assert buckets.pop() == first
            del ranks[first]
        assert buckets.size == len(ranks)
        assert {item for item in range(1, 7) if buckets.has(item)} == set(ranks)
