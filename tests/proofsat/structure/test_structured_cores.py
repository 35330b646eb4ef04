"""Cores of formulas that the search alone cannot refute."""

import pytest

import proofsat
from proofsat._cores import shrink
from tests.proofsat.structure.families import seating, shuffled


def test_a_count_has_a_minimal_core_with_evidence(tmp_path):
    needed = shuffled(seating(12, 11))
    core = proofsat.unsat_core([*needed, [500, 1], [-500, 2]], timeout=60)
    assert (core.members, core.minimal, core.certified) == (list(range(len(needed))), True, True)
    core.write_evidence(tmp_path)
    assert proofsat.check(needed, tmp_path)


@pytest.mark.parametrize("birds", [6, 7])
def test_a_hard_question_goes_to_a_one_shot_search(monkeypatch, birds):
    """With two birds too many, the first such question is unsatisfiable."""
    asked, decide = [], shrink.Shrinker._decide

    def give_up_at_first(self, selector):
        if selector not in asked:
            asked.append(selector)
            raise shrink.TooHardError
        decide(self, selector)

    monkeypatch.setattr(shrink.Shrinker, "_decide", give_up_at_first)
    clauses = seating(birds, 5)
    core = proofsat.unsat_core(clauses, prefer=range(len(clauses)))
    assert asked
    assert (len(core.members), core.minimal, core.certified) == (len(seating(6, 5)), True, True)
