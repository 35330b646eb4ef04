"""PySAT's own tools run unchanged on proofsat, and answer as they do on PySAT's engines."""

import random
import subprocess
import sys

import pytest
from pysat import solvers
from pysat.examples import hitman, lbx, mcsls, models, musx, optux, rc2
from pysat.formula import WCNF, CNFPlus

from proofsat.compat import pysat as ours


def clauses(rng, count, size):
    picks = (rng.sample(range(1, 7), size) for _ in range(count))
    return [[rng.choice((var, -var)) for var in pick] for pick in picks]


def weighted(rng):
    """Its hard clauses can hold, and its soft ones cannot."""
    formula = WCNF()
    formula.extend(clauses(rng, 3, 3))
    soft = [[1], [-1, 2], [-2], *clauses(rng, 4, 1), *clauses(rng, 3, 2)]
    formula.extend(soft, weights=[rng.randint(1, 9) for _ in soft])
    return formula


def as_sets(found):
    return sorted(map(sorted, found))


def costs(tool, **keywords):
    def run(rng):
        with tool(weighted(rng), **keywords) as solver:
            return [solver.cost for _ in solver.enumerate(block=-1)]

    return run


def best_cost(rng):
    with rc2.RC2Stratified(weighted(rng), adapt=True, exhaust=True, minz=True, trim=2) as solver:
        solver.compute()
        return solver.cost


def hitting_sets(htype, solver):
    def run(rng):
        sets = [rng.sample("abcdefg", rng.randint(2, 3)) for _ in range(6)]
        with hitman.Hitman(bootstrap_with=sets, htype=htype, solver=solver) as tool:
            return as_sets(tool.enumerate())

    return run


def cores(rng):
    with optux.OptUx(weighted(rng)) as tool:
        return sorted((tool.cost, sorted(core)) for core in tool.enumerate())


def corrections(cls):
    def run(rng):
        found = []
        with cls(weighted(rng), use_cld=True) as tool:
            for correction in tool.enumerate():
                tool.block(correction)
                found.append(correction)
        return as_sets(found)

    return run


TOOLS = {
    "RC2": costs(rc2.RC2),
    "RC2Stratified": best_cost,
    "Hitman by RC2": hitting_sets("sorted", "g3"),
    "Hitman by LBX": hitting_sets("lbx", "m22"),
    "Hitman by phases": hitting_sets("sat", "mgh"),
    "OptUx": cores,
    "LBX": corrections(lbx.LBX),
    "MCSls": corrections(mcsls.MCSls),
}


@pytest.fixture
def on_proofsat(monkeypatch):
    """Runs a function after the switch, where making one of PySAT's solvers is an error."""

    def run(function, *arguments, **keywords):
        with monkeypatch.context() as patch, ours.switch_pysat():
            patch.delattr(solvers.Solver, "new")
            return function(*arguments, **keywords)

    return run


@pytest.mark.parametrize("name", TOOLS)
def test_a_tool_gives_pysat_s_answers(on_proofsat, name):
    for seed in range(6):
        expected = TOOLS[name](random.Random(seed))
        assert expected
        assert on_proofsat(TOOLS[name], random.Random(seed)) == expected


def test_musx_finds_one_of_the_cores_that_pysat_lists(on_proofsat):
    def find(formula):
        with musx.MUSX(formula, verbosity=0) as tool:
            return sorted(tool.compute())

    for seed in range(6):
        listed = [core for _, core in cores(random.Random(seed))]
        assert on_proofsat(find, weighted(random.Random(seed))) in listed


@pytest.mark.parametrize("projection", [[], [5, 2, 3]])
def test_the_enumerator_prints_pysat_s_models(on_proofsat, capsys, projection):
    def printed():
        models.enumerate_models(formula, -1, "g3", warm=True, projection=projection)
        return sorted(line for line in capsys.readouterr().out.splitlines() if line[0] == "v")

    formula = CNFPlus()
    formula.extend(clauses(random.Random(0), 8, 3))
    expected = printed()
    assert len(expected) > 3
    assert on_proofsat(printed) == expected


def test_a_block_switches_back():
    with ours.switch_pysat():
        with ours.switch_pysat():
            assert rc2.Solver is ours.Solver
        assert rc2.Solver is ours.Solver
    assert (rc2.Solver, sys.modules["pysat.solvers"]) == (solvers.Solver, solvers)


def test_a_plain_call_holds_for_later_imports_and_spares_the_preprocessor():
    script = """
from proofsat.compat.pysat import Solver, switch_pysat
switch_pysat()
import pysat.solvers
from pysat.examples import rc2
from pysat.process import Processor
print(rc2.Solver is pysat.solvers.Solver is Solver, Processor([[1], [-1]]).process().status)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "True False\n"
