"""A relaxation with many disjoint clashes does not put a long question for each."""

from random import Random

import proofsat
from proofsat_checker._interface import Relaxer


def test_clashes_that_hard_clauses_state_take_short_questions(monkeypatch):
    lengths, ask = [], Relaxer.ask_without

    def noting(self, costs, conflicts):
        lengths.append(len(costs))
        return ask(self, costs, conflicts)

    monkeypatch.setattr(Relaxer, "ask_without", noting)
    order = Random(0).sample(range(1, 1801), 1800)
    hard = [[-var for var in order[start : start + 3]] for start in range(0, 1800, 3)]
    fix = proofsat.relax([[var] for var in range(1, 1801)], hard=hard)
    assert (fix.cost, fix.optimal) == (600, True)
    assert sum(length > 3 for length in lengths) < 150
