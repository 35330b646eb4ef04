"""The methods follow a dialogue as it grows."""

import pytest

from proofsat import Status
from proofsat._arguments.limits import Limits
from proofsat._arguments.options import resolve_options
from proofsat._counts.local_search import LocalSearch
from proofsat._counts.program import Program
from proofsat._portfolio.hybrid import Hybrid
from proofsat_checker._interface import LinearDialogue, Record, Row, largest_var, packed


@pytest.mark.parametrize("how", ["assumed", "a unit", "in a model"])
def test_local_search_is_given_no_variable_that_it_has_no_room_for(monkeypatch, how):
    improve, calls = LocalSearch.improve, []

    def watched(local, best, assumptions, *rest):
        calls.append(how)
        assert largest_var((best or b"") + assumptions) <= local._program.last_var
        return improve(local, best, assumptions, *rest)

    monkeypatch.setattr(LocalSearch, "improve", watched)
    dialogue = LinearDialogue(Record(max_var=99), [Row({1: 1, 2: 1, 3: 1}, 2)])
    hybrid = Hybrid(dialogue.offers(), resolve_options({"_structure_wait": 0}))

    def search(assumptions):
        if calls:
            hybrid._assumptions = assumptions
            hybrid._walk(1000)
        hybrid.solve(assumptions, Limits())
        hybrid._walk(1000)

    for var in range(10, 20):
        if how == "a unit":
            dialogue.add_clause([var])
        elif how == "in a model":
            hybrid._model = packed([1, 2, 3, var])
        answer = dialogue.ask(packed([var] if how == "assumed" else []), search)
        assert answer.status is Status.SAT
    assert calls


@pytest.mark.parametrize("place", range(4), ids=["clauses", "costs", "best", "assumptions"])
def test_local_search_refuses_such_a_variable(place):
    clause, cost, best, assumed = (9 if each == place else 1 for each in range(4))
    local = LocalSearch(Program(packed([clause, 2, 0]), [], {cost: 1}, 2), 0)
    with pytest.raises(ValueError, match="no room for the literal 9"):
        local.improve(packed([best]), packed([assumed]), 100, lambda: None)
