"""Input past the limits, and a system that fails, end each command cleanly."""

import gzip
import os
import resource
import signal
import subprocess
import sys
import threading
from contextlib import suppress

import pytest

from tests.formulas import dimacs, pigeons

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and devices")
needs_true_memory = pytest.mark.skipif(
    "ASAN_OPTIONS" in os.environ,
    reason="AddressSanitizer reserves terabytes and holds freed memory",
)
MEMORY_CAP = 400 << 20
COMMANDS = [["solve"], ["core"]]


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_formula(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.cnf").write_text(dimacs([[1], [-1]]))
    (tmp_path / "open.cnf").write_text(dimacs([[1, 2]]))


def run_capped(arguments, chunks=()):
    """The exit status and both outputs, with `chunks` as standard input."""
    reader, writer = os.pipe()

    def feed():
        with suppress(BrokenPipeError), open(writer, "wb", buffering=0) as pipe:
            pipe.writelines(chunks)

    with subprocess.Popen(
        [sys.executable, "-m", "proofsat", *arguments],
        stdin=reader,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    ) as process:
        os.close(reader)
        resource.prlimit(process.pid, resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
        feeder = threading.Thread(target=feed)
        feeder.start()
        output, _ = process.communicate()
        feeder.join()
    assert "Traceback" not in output
    return process.returncode, output


def endless(chunk):
    return iter(lambda: chunk, None)


@needs_true_memory
@pytest.mark.parametrize("command", COMMANDS)
def test_a_huge_header_costs_nothing(command):
    text = b"p cnf 2147483647 99999999999999\n2147483647 0\n"
    assert run_capped([*command, "-"], [text])[0] == 10


@needs_true_memory
@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["solve", "-"], 1), (["core", "-"], 1), (["check", "open.cnf", "-"], 1)],
)
def test_an_endless_token_is_refused(arguments, status):
    assert run_capped(arguments, endless(b"1" * 65536))[0] == status


@needs_true_memory
@pytest.mark.parametrize(
    ("arguments", "status"), [(["solve", "-"], 1), (["check", "-", "f.cnf"], 2)]
)
def test_an_archive_of_endless_clauses_runs_out_of_memory_cleanly(arguments, status):
    result, output = run_capped(arguments, endless(gzip.compress(b"1 2 3 0\n" * 10**6)))
    assert (result, "out of memory" in output) == (status, True)


@needs_true_memory
def test_a_comment_larger_than_the_memory_is_read():
    chunks = [b"c ", *[b"x" * (1 << 20)] * 500, b"\np cnf 1 1\n1 0\n"]
    assert run_capped(["solve", "-"], chunks)[0] == 10


@needs_true_memory
@pytest.mark.parametrize(("clause_id", "status"), [(2**62 - 1, 0), (2**62, 1), (10**30, 1)])
def test_a_huge_lrat_id_costs_nothing(clause_id, status):
    assert run_capped(["check", "f.cnf", "-"], [b"%d 0 1 2 0\n" % clause_id])[0] == status


@needs_true_memory
def test_a_solver_that_runs_out_of_memory_raises_and_can_be_copied():
    script = f"""
import resource, numpy, proofsat
solver = proofsat.Solver([[1]])
solver.add_clauses(numpy.arange(1, 6_000_001, dtype="int32").reshape(-1, 2))
with open("/proc/self/statm") as file:
    cap = int(file.read().split()[0]) * 4096 + {MEMORY_CAP // 2}
resource.setrlimit(resource.RLIMIT_AS, (cap, -1))
try:
    solver.solve()
except MemoryError:
    resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
    print(solver.copy().max_var)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "6000000\n"


@needs_true_memory
def test_making_and_dropping_solvers_leaks_nothing():
    script = """
import gc, proofsat
def resident():
    with open("/proc/self/statm") as file:
        return int(file.read().split()[1]) * 4096
gc.disable()
for turn in range(12_000):
    if turn == 2_000:
        before = resident()
    proofsat.Solver([[1, 2], [-1, 2], [1, -2]]).solve([-1] * (turn % 2))
print(resident() - before)
"""
    assert int(subprocess.check_output([sys.executable, "-c", script])) < 300_000


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["proofsat", "solve", "f.cnf"], 1),
        (["proofsat", "core", "f.cnf"], 1),
        (["proofsat", "check", "f.cnf", "/dev/null"], 2),
        (["proofsat", "--help"], 1),
        (["proofsat_fuzz", "--count", "1", "--drat-trim", "off"], 2),
    ],
)
@pytest.mark.parametrize("target", ["a full disk", "a closed pipe"])
def test_output_that_fails_gives_no_traceback(arguments, status, target):
    reader, writer = os.pipe()
    os.close(reader)
    with open("/dev/full", "w") as full, open(writer, "w") as pipe:
        result = subprocess.run(
            [sys.executable, "-m", *arguments],
            stdout=full if target == "a full disk" else pipe,
            stderr=subprocess.PIPE,
            text=True,
        )
    assert result.returncode == status
    assert len(result.stderr.splitlines()) <= 1


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["proofsat", "core", "."], 1),
        (["proofsat", "core", "f.cnf", "-o", "."], 1),
        (["proofsat", "solve", "f.cnf", "--proof", "."], 1),
        (["proofsat", "solve", "f.cnf", "--checkpoint", "f.cnf"], 1),
        (["proofsat", "check", ".", "f.cnf"], 2),
        (["proofsat", "check", "f.cnf", "."], 2),
        (["proofsat_fuzz", "reduce", "."], 2),
    ],
)
def test_a_folder_in_place_of_a_file_is_named(arguments, status):
    result = subprocess.run([sys.executable, "-m", *arguments], capture_output=True, text=True)
    assert (result.returncode, len(result.stderr.splitlines())) == (status, 1)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["proofsat", "solve", "pipe"], 0),
        (["proofsat", "core", "pipe"], 0),
        (["proofsat", "check", "pipe", "f.cnf", "--write-lrat", "out.lrat"], 2),
        (["proofsat_fuzz", "replay", "pipe"], 2),
    ],
)
def test_sigterm_ends_a_command_and_leaves_no_file(arguments, status):
    os.mkfifo("pipe")
    with (
        subprocess.Popen(
            [sys.executable, "-m", *arguments], stderr=subprocess.PIPE, text=True
        ) as process,
        open("pipe", "w") as pipe,  # returns once the command is reading
    ):
        pipe.write(dimacs(pigeons(3))[:40])
        pipe.flush()
        process.send_signal(signal.SIGTERM)
        assert "Traceback" not in process.stderr.read()
    assert (process.returncode, sorted(os.listdir())) == (status, ["f.cnf", "open.cnf", "pipe"])
