"""Runs on a real Dask cluster of worker processes, on the loopback interface."""

import asyncio
import json
import os
import signal
from contextlib import contextmanager

import dask
import pytest
from distributed import Client, LocalCluster

import proofsat
from proofsat import CertificationError, OptionError, Status, WorkerError
from proofsat._cli.main import main
from proofsat._parallel.run_state import RunState
from proofsat_fuzz import main as fuzz
from tests.formulas import dimacs, random_3sat
from tests.oracles import satisfies
from tests.proofsat.parallel.doubles import SPLIT, Meddling

SAT, UNSAT = random_3sat(120, 1, ratio=3.9), random_3sat(120, 1, ratio=4.8)
# Else, while a slow worker holds the cubes, the other may refute the whole formula.
BY_CUBES = SPLIT | {"_slice_interval": 1}


@contextmanager
def cluster_in(folder, **keywords):
    with (
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),  # a restart may be slow
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
            local_directory=folder,
            **keywords,
        ) as cluster,
        Client(cluster, set_as_default=False, timeout=5) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with cluster_in(tmp_path_factory.mktemp("dask")) as client:
        yield client


def after_three_cubes(monkeypatch, event):
    """Returns a list that is empty once the event has come."""
    waiting, enter = [event], RunState.enter

    def enter_later(self, node, part):
        if self.counts["cubes"] >= 3 and waiting:
            waiting.pop()()
        enter(self, node, part)

    monkeypatch.setattr(RunState, "enter", enter_later)
    return waiting


def test_a_model_is_found(client):
    assert satisfies(proofsat.solve(SAT, executor=client, options=BY_CUBES).model, SAT)


def test_drat_trim_accepts_the_merged_proof(client, tmp_path, drat_trim):
    proof = tmp_path / "p.drat"
    result = proofsat.solve(UNSAT, executor=client.get_executor(), proof=proof, options=BY_CUBES)
    assert (result.status, result.stats.cubes > 8) == (Status.UNSAT, True)
    assert proofsat.check(UNSAT, proof, cross_check=True).confirmed_by == ("drat-trim",)


@pytest.mark.parametrize("status", [Status.SAT, Status.UNSAT])
def test_a_false_model_or_proof_is_refused(client, status):
    liar = Meddling(client.get_executor(pure=False), lambda part: part._replace(status=status))
    with pytest.raises(CertificationError):
        proofsat.solve(UNSAT if status else SAT, executor=liar, options=BY_CUBES)


def test_the_command_resumes_a_stopped_run(client, tmp_path, capsys):
    folder, formula = tmp_path / "saved", tmp_path / "f.cnf"
    formula.write_text(dimacs(UNSAT))
    stopped = proofsat.solve(
        UNSAT, executor=client, checkpoint=folder, conflicts=300, options=BY_CUBES
    )
    assert stopped.status is Status.UNKNOWN
    saved = {path: path.read_bytes() for path in folder.iterdir()}
    flags = ["--cluster", client.scheduler.address, "--checkpoint", str(folder)]
    assert main([str(formula), str(tmp_path / "p.lrat"), *flags]) == 20
    assert proofsat.check(formula, tmp_path / "p.lrat")
    assert all(path.read_bytes() == data for path, data in saved.items())


def test_a_campaign_has_the_same_cases_as_on_one_core(client, capsys):
    reports = []
    for flags in ([], ["--cluster", client.scheduler.address]):
        assert fuzz(["--count", "300", "--drat-trim", "off", "--json", "-", *flags]) == 0
        reports.append(json.loads(capsys.readouterr().out) | {"seconds": 0})
    assert reports[0] == reports[1]


def test_a_killed_worker_costs_only_its_cubes(client, monkeypatch):
    victim, _ = client.run(os.getpid).values()
    waiting = after_three_cubes(monkeypatch, lambda: os.kill(victim, signal.SIGKILL))
    assert (
        proofsat.solve(UNSAT, executor=client, options=BY_CUBES, timeout=120).status is Status.UNSAT
    )
    assert waiting == []
    client.wait_for_workers(2, timeout=60)


@pytest.mark.parametrize("is_central", [False, True])
def test_a_restarted_cluster_gets_the_formula_again(client, monkeypatch, is_central):
    waiting = after_three_cubes(monkeypatch, client.restart)
    assert not proofsat.solve(
        UNSAT, executor=client, central_check=is_central, options=BY_CUBES, timeout=120
    )
    assert waiting == []


def test_a_large_formula_draws_no_warning(client):
    clauses = [[var, var + 1, var + 2] for var in range(1, 700_000)]
    assert proofsat.solve(clauses, executor=client, jobs=1, options=SPLIT)


def test_a_closed_scheduler_is_named(tmp_path, monkeypatch):
    with cluster_in(tmp_path, processes=False, protocol="tcp://") as client:
        after_three_cubes(monkeypatch, client.cluster.close)
        with pytest.raises(WorkerError, match="scheduler has closed"):
            proofsat.solve(UNSAT, executor=client, options=BY_CUBES, timeout=120)


@pytest.mark.parametrize("jobs", [None, 2])
@pytest.mark.parametrize("as_executor", [False, True])
def test_a_closed_client_is_named(client, as_executor, jobs):
    with Client(client.scheduler.address, set_as_default=False) as closed:
        executor = closed.get_executor() if as_executor else closed
    with pytest.raises(WorkerError, match="Dask client is closed"):
        proofsat.solve(UNSAT, executor=executor, jobs=jobs, options=BY_CUBES)
    with pytest.raises(WorkerError, match="Dask client is closed"):
        proofsat.solve_many(UNSAT, [[1]], executor=executor, jobs=jobs)


@pytest.mark.parametrize("call", ["nthreads", "submit"])
def test_a_client_that_closes_as_it_is_asked_is_named(client, monkeypatch, call):
    with Client(client.scheduler.address, set_as_default=False) as other:
        ask = getattr(other, call)

        def close_and_ask(*arguments, **keywords):
            other.close()
            return ask(*arguments, **keywords)

        monkeypatch.setattr(other, call, close_and_ask)
        with pytest.raises(WorkerError, match="scheduler has closed"):
            proofsat.solve(UNSAT, executor=other, options=BY_CUBES)


def test_a_cluster_in_place_of_its_client_is_refused(client):
    with pytest.raises(OptionError, match="get_client"):
        proofsat.solve(UNSAT, executor=client.cluster)


def test_an_asynchronous_client_is_refused(client):
    async def solve():
        address = client.scheduler.address
        async with Client(address, asynchronous=True, set_as_default=False) as other:
            proofsat.solve(UNSAT, executor=other, options=BY_CUBES)

    with pytest.raises(OptionError, match="asynchronous"):
        asyncio.run(solve())
