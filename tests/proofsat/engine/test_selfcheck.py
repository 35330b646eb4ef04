"""The self-checks notice broken invariants. They run interpreted here, to reach the state."""

from array import array

import pytest

from proofsat._arguments.options import resolve_options
from proofsat._engine.engine import Engine
from proofsat._engine.search.selfcheck import check_invariants


def drop_a_watch(s):
    lit = s.arena.lit(s.arena.clauses.at[0], 0)
    s.watches.set_end(lit, s.watches.start(lit))


def lose_a_value(s):
    s.trail.values.at[s.trail.lits.at[0]] = 0


def misplace_a_level(s):
    s.trail.records.at[4] += 1


def leave_a_mark(s):
    s.trail.set_marks(1, 1)


def keep_watches_of_garbage(s):
    s.arena.set_garbage(s.arena.clauses.at[0])


@pytest.mark.parametrize(
    "damage", [drop_a_watch, lose_a_value, misplace_a_level, leave_a_mark, keep_watches_of_garbage]
)
def test_damage_is_noticed(damage):
    engine = Engine(resolve_options({}), False)
    engine.add_clauses(array("i", [1, 2, 3, 0, -3, -2, 0, -1, -2, 4, 0]).tobytes())
    assert engine.solve(array("i", [3]).tobytes(), None, lambda: True) == 10
    check_invariants(engine.s)
    damage(engine.s)
    with pytest.raises(AssertionError):
        check_invariants(engine.s)
