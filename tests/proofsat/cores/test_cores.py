"""Cores and correction sets against brute force."""

import io
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import proofsat
from proofsat import CertificationError, FormulaError, OptionError, TimeLimitError, unsat_core
from proofsat._cores import find, shrink
from tests.formulas import hopeless, pigeons
from tests.oracles import satisfiable

literals = st.sampled_from([1, -1, 2, -2, 3, -3, 2**31 - 1, 1 - 2**31])
clauses = st.lists(literals, min_size=1, max_size=2) | st.lists(literals, max_size=3)
groups = st.lists(st.lists(clauses, max_size=3), min_size=3, max_size=7).map(
    lambda found: {f"rule {number}": group for number, group in enumerate(found)}
)
hard_clauses = st.lists(clauses, max_size=2)


def brute_force(groups, hard):
    """All minimal cores and all minimal correction sets, as lists in input order."""
    names = list(groups)
    subsets = [set(c) for size in range(len(names) + 1) for c in combinations(names, size)]

    def holds(chosen):
        return satisfiable(hard + [clause for name in chosen for clause in groups[name]])

    def minimal(has):
        found = [s for s in subsets if has(s) and not any(has(s - {name}) for name in s)]
        return sorted([name for name in names if name in subset] for subset in found)

    return minimal(lambda s: not holds(s)), minimal(lambda s: holds(set(names) - s))


@settings(max_examples=200)
@given(groups, hard_clauses)
def test_every_kind_of_core_agrees_with_brute_force(groups, hard):
    cores, corrections = brute_force(groups, hard)
    assert sorted(core.members for core in proofsat.unsat_cores(groups, hard=hard)) == cores
    assert sorted(proofsat.correction_sets(groups, hard=hard)) == corrections
    core, quick, smallest = (
        unsat_core(groups, hard=hard, **goal)
        for goal in ({}, {"minimal": False}, {"smallest": True})
    )
    if not cores:
        assert (core, quick, smallest) == (None, None, None)
        return
    assert core.members in cores
    assert (core.minimal, core.certified, smallest.smallest) == (True, True, True)
    assert any(set(members) <= set(quick.members) for members in cores)
    assert (quick.members == []) == (cores == [[]])
    assert smallest.members in cores
    assert len(smallest.members) == min(map(len, cores))


@given(groups, hard_clauses, st.randoms())
def test_the_preferred_core_avoids_the_least_suspect(groups, hard, rng):
    order = rng.sample(list(groups), len(groups))
    cores, _ = brute_force(groups, hard)
    best = min(cores, key=lambda core: sorted(map(order.index, core), reverse=True), default=None)
    core = unsat_core(groups, hard=hard, prefer=order)
    assert (core and core.members) == best


def test_a_partial_preference_picks_among_separate_clashes():
    clauses = [[1], [-1], [2], [-2], [3], [-3]]
    assert [unsat_core(clauses, prefer=p).members for p in ([1, 0], [2, 3])] == [[0, 1], [2, 3]]


def test_a_smallest_core_among_larger_ones():
    triangles = [[a + 100, b + 100] for a, b in combinations(range(1, 4), 2)]
    clauses = [*pigeons(3), *triangles, [-101], [-102, -103], [-102, 101], [-103, 101]]
    assert len(unsat_core(clauses, smallest=True).members) == 3


def test_files_give_positions_or_group_numbers():
    assert unsat_core(io.StringIO("p cnf 2 3\n2 0\n1 0\n-1 0\n")).members == [1, 2]
    gcnf = "p gcnf 2 4 7\n{0} 1 2 0\n{7} -1 0\n{3} -2 0\n{5} 1 -1 0\n"
    assert unsat_core(io.StringIO(gcnf)).members == [3, 7]
    assert unsat_core(io.StringIO(gcnf), hard=[[-2]]).members == [7]


def test_a_timeout_gives_the_best_so_far_or_an_error(monkeypatch):
    with pytest.raises(TimeLimitError):
        unsat_core(hopeless(), timeout=0.05)
    with pytest.raises(TimeLimitError):
        next(proofsat.unsat_cores(hopeless(), timeout=0.05))

    def run_out(self):
        raise TimeLimitError

    monkeypatch.setattr(shrink.Shrinker, "run", run_out)
    core = unsat_core([[50], *pigeons(3)])
    assert (core.members, core.minimal, core.certified) == (list(range(1, 23)), False, True)


def test_enumeration_is_lazy_and_takes_a_limit():
    many = [[sign * var] for var in range(1, 40) for sign in (1, -1)]
    assert len(list(proofsat.correction_sets(many, limit=5))) == 5
    assert len(next(proofsat.unsat_cores(many)).members) == 2


@pytest.mark.parametrize(
    "spoil",
    [
        lambda found: found[:-1],
        lambda found: [*found, (1, [])],
        lambda found: [(g, []) for g, _ in found],
    ],
    ids=["a member too few", "a member too many", "wrong models"],
)
def test_a_wrong_core_is_not_handed_out(monkeypatch, spoil):
    honest = shrink.Shrinker.run

    def run(self):
        core, witnesses = honest(self)
        return core, spoil(witnesses)

    monkeypatch.setattr(find.Shrinker, "run", run)
    with pytest.raises(CertificationError):
        unsat_core([[50], *pigeons(2)])


@pytest.mark.parametrize(
    ("error", "cause", "arguments"),
    [
        (FormulaError, "constraint 'a'", {"constraints": {"a": [1, 2]}}),
        (OptionError, "does not exist", {"constraints": [[1]], "prefer": [1]}),
        (OptionError, "a list", {"constraints": {"ab": []}, "prefer": "ab"}),
        (OptionError, "minimal", {"constraints": [], "smallest": True, "minimal": False}),
    ],
)
def test_bad_arguments_name_their_cause(error, cause, arguments):
    with pytest.raises(error, match=cause):
        unsat_core(**arguments)


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: proofsat.unsat_core([[1], [-1]], prefer={0: 1, 1: 9}),
        lambda: proofsat.unsat_core([[1], [-1]], prefer=[False, True]),
        lambda: proofsat.unsat_core([[1], [-1]], prefer=b"\0"),
        lambda: proofsat.unsat_core([[1], [-1]], minimal="false"),
        lambda: proofsat.relax({(1,), (-1,)}, weights=[5, 1]),
    ],
)
def test_what_could_be_taken_two_ways_is_refused(mistake):
    with pytest.raises(proofsat.OptionError):
        mistake()
