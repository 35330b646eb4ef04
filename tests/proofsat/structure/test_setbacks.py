"""A look that fails or is stopped costs neither the answer nor the proof."""

import signal
import sys
import time
from types import SimpleNamespace

import highspy
import numpy as np
import pytest

import proofsat
from proofsat import Status
from proofsat._structure import counting, parity, plan, proving
from tests.oracles import assert_strict_lrat, satisfies
from tests.proofsat.structure.families import AT_ONCE, FAMILIES, seating, solve_at_once


def assert_search_refutes(clauses):
    result, proof = solve_at_once(clauses)
    assert result.stats.refuted_by_counting == result.stats.refuted_by_parity == 0
    assert_strict_lrat(clauses, proof)


def test_the_search_goes_on_without_highs(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    assert_search_refutes(seating(5, 4))


@pytest.mark.parametrize("method", ["addRows", "run", "getDualRay"])
@pytest.mark.parametrize("error", [None, RuntimeError, MemoryError])
def test_the_search_goes_on_if_highs_fails(monkeypatch, method, error):
    def fail(*_):
        if error is None:
            return highspy.HighsStatus.kError
        raise error

    monkeypatch.setattr(highspy.Highs, method, fail)
    assert_search_refutes(seating(5, 4))


@pytest.mark.parametrize("ray", [[], [0.0], [1.0, 0.5], [float("nan")], [1.0] * 9999])
def test_a_false_ray_is_not_believed(monkeypatch, ray):
    asked, answer = [], (highspy.HighsStatus.kOk, True, np.array(ray))
    monkeypatch.setattr(counting, "_NEAR_ENOUGH", -1)
    monkeypatch.setattr(counting, "_ROUNDING_ERROR", -1e9)
    monkeypatch.setattr(highspy.Highs, "getDualRay", lambda _: asked.append(1) or answer)
    verdict = SimpleNamespace(name="kInfeasible")
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: verdict)
    assert satisfies(solve_at_once(seating(4, 4))[0].model, seating(4, 4))
    assert asked
    assert_search_refutes(seating(5, 4))


@pytest.mark.parametrize(("look", "name"), [(counting, "one_by_one"), (parity, "tseitin")])
def test_an_oversize_proof_is_left_to_the_search(monkeypatch, look, name):
    monkeypatch.setattr(look, "LARGEST_PROOF", 10)
    assert_search_refutes(FAMILIES[name][1])


@pytest.mark.parametrize("is_ctrl_c", [False, True])
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(
    ("module", "step", "calls"),
    [(plan, "_cost", 1), (proving, "packed", 40)],
    ids=["looking", "proving"],
)
def test_a_stop_leaves_valid_steps(monkeypatch, tmp_path, module, step, calls, jobs, is_ctrl_c):
    original, seen, clock = getattr(module, step), [], time.monotonic

    def stop_in_time(*arguments):
        seen.append(step)
        if len(seen) == calls and is_ctrl_c:
            signal.raise_signal(signal.SIGINT)
        elif len(seen) == calls:
            monkeypatch.setattr(time, "monotonic", lambda: clock() + 1000)
        return original(*arguments)

    monkeypatch.setattr(module, step, stop_in_time)
    clauses, path = seating(13, 12), tmp_path / "p.lrat"
    keywords = {"proof": path, "options": AT_ONCE, "timeout": 500, "jobs": jobs}
    if is_ctrl_c:
        with pytest.raises(KeyboardInterrupt):
            proofsat.solve(clauses, **keywords)
    else:
        assert proofsat.solve(clauses, **keywords).status is Status.UNKNOWN
    text = path.read_text()
    assert text.endswith(" 0\n") or module is plan
    assert_strict_lrat(clauses, text, is_whole=False)
