"""Answers and errors that the first release pickled, as caches and `multiprocessing` do."""

import proofsat
from proofsat import Result, Stats, Status
from tests.released.stored import unpickled


def test_statuses():
    assert set(unpickled("answers")["statuses"]) == {Status.SAT, Status.UNSAT, Status.UNKNOWN}


def test_statistics():
    stats = unpickled("answers")["stats"]
    assert type(stats) is Stats
    assert (stats.solves, stats.conflicts, (stats + stats).as_dict()["lemmas"]) == (1, 7, 38)


def test_results():
    results = [unpickled("answers")[name] for name in ("sat", "unsat", "unchecked", "unknown")]
    assert {(type(result), result.stats.solves) for result in results} == {(Result, 1)}
    assert [(r.status, r.certified, r.model, r.failed) for r in results] == [
        (Status.SAT, True, [-1, 2], []),
        (Status.UNSAT, True, None, [-2]),
        (Status.UNSAT, False, None, []),
        (Status.UNKNOWN, False, None, []),
    ]


def test_errors():
    errors = unpickled("answers")["errors"]
    assert len(errors) == 11
    for error in errors:
        assert type(error) is getattr(proofsat, type(error).__name__)
        assert str(error) == "it went wrong"


def test_a_core(tmp_path):
    core = unpickled("core")
    assert (core.members, core.certified, core.minimal) == (["a", "c"], True, True)
    core.write_evidence(tmp_path)
    assert proofsat.check([[1], [2], [-1]], tmp_path).needed_members == 2
