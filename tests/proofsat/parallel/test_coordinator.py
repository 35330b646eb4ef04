"""Cube and conquer gives one checked proof, whatever the workers do."""

import hashlib
import io
import multiprocessing
import os
import signal
import subprocess
import sys
import time
import zlib
from array import array
from concurrent.futures import Executor, Future
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import proofsat
from proofsat import CertificationError, CheckpointError, OptionError, Status, WorkerError
from proofsat._parallel import dispatch
from proofsat._parallel.run_state import RunState
from tests.formulas import dimacs, hopeless, literals, pigeons, random_3sat, small_formulas
from tests.oracles import assert_strict_lrat, satisfiable, satisfies
from tests.proofsat.parallel.doubles import SPLIT, WITH_LEAD, Meddling

UNSAT = random_3sat(120, 1, ratio=4.8)


@given(small_formulas, st.lists(st.lists(literals, max_size=3), max_size=4))
def test_answers_agree_with_brute_force(threads, clauses, queries):
    options, proof = SPLIT | {"_cube_interval": 1}, io.StringIO()
    result = proofsat.solve(
        clauses, executor=threads, proof=proof, proof_format="lrat", options=options
    )
    assert bool(result) == satisfiable(clauses)
    if not result:
        assert_strict_lrat(clauses, proof.getvalue())
    results = proofsat.solve_many(clauses, queries, executor=threads, options=options)
    for query, result in zip(queries, results, strict=True):
        assert bool(result) == satisfiable(clauses, query)
        assert (
            satisfies(result.model, clauses) if result else not satisfiable(clauses, result.failed)
        )


@pytest.mark.parametrize("name", ["p.drat", "p.lidrup"])
def test_an_easy_formula_is_never_split(tmp_path, name):
    result = proofsat.solve(pigeons(4), executor=Executor(), proof=tmp_path / name)
    assert result.status is Status.UNSAT
    assert proofsat.check(pigeons(4), tmp_path / name)


def test_local_processes_give_one_proof_and_leave_nothing_behind(tmp_path, drat_trim, slow_lead):
    options = SPLIT | {"_solo_milliseconds": 1, "_breath_interval": 100}
    result = proofsat.solve(UNSAT, jobs=2, proof=tmp_path / "p.drat", options=options)
    assert (result.status, result.certified, result.stats.solves) == (Status.UNSAT, True, 1)
    assert result.stats.cubes > 8
    assert proofsat.check(UNSAT, tmp_path / "p.drat", forward=True, cross_check=True)
    assert proofsat.solve(hopeless(), jobs=2, timeout=0.2, options=SPLIT).status is Status.UNKNOWN
    assert multiprocessing.active_children() == []


@pytest.mark.parametrize("count", [1, 2])
@pytest.mark.usefixtures("only_cubes")
def test_a_killed_local_worker_costs_only_its_cubes(monkeypatch, count):
    enter, victims = RunState.enter, []

    def enter_and_kill(self, node, part):
        if self.counts["cubes"] >= 3 and not victims:
            victims.extend(multiprocessing.active_children()[:count])
            for victim in victims:
                victim.kill()
        enter(self, node, part)

    monkeypatch.setattr(RunState, "enter", enter_and_kill)
    assert proofsat.solve(UNSAT, jobs=2, options=SPLIT).status is Status.UNSAT
    assert [victim.exitcode for victim in victims] == [-signal.SIGKILL] * count


@pytest.mark.parametrize("options", [SPLIT, WITH_LEAD], ids=["no lead", "lead"])
@pytest.mark.parametrize("is_central", [False, True])
def test_a_lost_result_is_made_up_for(threads, slow_lead, options, is_central):
    lost = []

    def lose_one(part):
        if part.number == 5 and not lost:
            lost.append(part)
            raise ConnectionError
        return part

    executor = Meddling(threads, lose_one)
    assert not proofsat.solve(UNSAT, executor=executor, central_check=is_central, options=options)
    assert lost


class StallingCluster(Executor):
    """A Dask client and its executor in one. It soon loses its first copy of the formula."""

    def __init__(self, executor):
        self.executor, self.copies, self.tasks, self.stalled = executor, 0, 0, []
        self._client = SimpleNamespace(
            submit=self.share, nthreads=lambda: {"worker": 2}, status="running"
        )

    def share(self, function, *data, pure):
        self.copies += function is bytes
        return function(*data)

    def submit(self, *arguments):
        self.tasks += 1
        if self.tasks < 6 or self.copies > 1:
            return self.executor.submit(*arguments)
        self.stalled.append(Future())
        return self.stalled[-1]


def test_a_cluster_that_stalls_gets_the_formula_and_its_cubes_anew(threads, monkeypatch):
    monkeypatch.setattr(dispatch, "_PATIENCE", 0.5)
    cluster = StallingCluster(threads)
    assert not proofsat.solve(UNSAT, executor=cluster, options=SPLIT, timeout=120)
    assert cluster.copies > 1
    assert all(future.cancelled() for future in cluster.stalled)


def test_workers_that_always_fail_end_the_run(threads):
    with pytest.raises(WorkerError, match="ZeroDivisionError"):
        proofsat.solve(UNSAT, executor=Meddling(threads, lambda part: 1 / 0), options=SPLIT)


@pytest.mark.parametrize(
    "lie",
    [
        lambda part: part._replace(status=Status.UNSAT, literals=b"", clause_id=1),
        lambda part: part._replace(literals=part.literals[4:]),
        lambda part: part._replace(steps=part.steps[:-8]),
        lambda part: part._replace(steps=b""),
        lambda part: part._replace(split=part.split and 1),
        lambda part: part._replace(status=Status.SAT, literals=array("i", range(1, 121)).tobytes()),
    ],
    ids=["no proof", "too wide a cube", "a cut step", "no steps", "a bad split", "a false model"],
)
def test_the_central_check_refuses_a_lying_worker(threads, lie):
    with pytest.raises(CertificationError):
        proofsat.solve(UNSAT, executor=Meddling(threads, lie), central_check=True, options=SPLIT)


def test_a_checkpoint_is_for_one_formula_and_is_not_trusted(tmp_path, threads):
    keywords = {"executor": threads, "checkpoint": tmp_path, "options": SPLIT}
    assert not proofsat.solve(UNSAT, **keywords)
    assert not proofsat.solve(UNSAT, **keywords | {"executor": Executor()})
    with pytest.raises(CheckpointError, match="another formula"):
        proofsat.solve(UNSAT[1:], **keywords)
    first = min(tmp_path.glob("*.part"))
    first.write_bytes(first.read_bytes().replace(b"UNKNOWN", b"UNSAT"))
    with pytest.raises(CertificationError):
        proofsat.solve(UNSAT, **keywords)
    first.write_bytes(first.read_bytes()[:-3])
    with pytest.raises(CheckpointError, match="damaged"):
        proofsat.solve(UNSAT, **keywords)


def test_a_checkpoint_of_version_1_resumes(tmp_path):
    digest = hashlib.sha256(b"1 0\n-1 0\n[[]]").hexdigest()
    (tmp_path / "run.json").write_text(f'{{"version": 1, "sha256": "{digest}"}}')
    head = b'{"query": 0, "cube": [], "session": "a", "number": 0, "status": "UNSAT", '
    head += b'"literals": [], "clause_id": 3, "split": 0}\n'
    steps = b"".join(word.to_bytes(8, "little") for word in (3, 0, 2, 1, 2))
    (tmp_path / "00000000.part").write_bytes(head + zlib.compress(steps))
    assert not proofsat.solve([[1], [-1]], executor=Executor(), checkpoint=tmp_path)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_outlives_the_command(tmp_path, number):
    (tmp_path / "f.cnf").write_text(dimacs(hopeless()))
    folder = tmp_path / "saved"
    proofsat.solve(hopeless(), checkpoint=folder, conflicts=1, options=SPLIT)
    saved = len(os.listdir(folder))
    command = [
        sys.executable,
        "-m",
        "proofsat",
        tmp_path / "f.cnf",
        "--jobs=2",
        "--timeout=120",
        "--checkpoint",
        folder,
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        while len(os.listdir(folder)) < saved + 3:
            assert run.poll() is None
            time.sleep(0.01)
        run.send_signal(number)
        output, errors = run.communicate(timeout=60)  # the workers hold both pipes open too
    assert (errors, output.endswith("s UNKNOWN\n")) == ("", number == signal.SIGINT)


@pytest.mark.parametrize(
    "keywords", [{"jobs": 0}, {"executor": 3}, {"jobs": 2, "algorithm": "dpll"}]
)
def test_senseless_requests_are_refused(keywords):
    with pytest.raises(OptionError):
        proofsat.solve([[1]], **keywords)
