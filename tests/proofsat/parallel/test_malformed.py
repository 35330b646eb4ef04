"""A damaged checkpoint or a malformed result ends the run with the error that names its source."""

import json
import shutil
import zlib

import pytest

import proofsat
from proofsat import CheckpointError, WorkerError
from proofsat._parallel.messages import Part
from tests.formulas import pigeons
from tests.proofsat.parallel.doubles import SPLIT, Meddling

UNSAT, OPTIONS = pigeons(5), SPLIT | {"_cube_interval": 10}
FIELDS = [
    "query",
    "shared_bytes",
    *sorted({*Part._fields} - {"steps", "counts", "lemmas", "vouched"}),
]


@pytest.fixture(scope="module")
def finished(tmp_path_factory, threads):
    folder = tmp_path_factory.mktemp("finished")
    assert not proofsat.solve(UNSAT, executor=threads, checkpoint=folder, options=OPTIONS)
    return folder


@pytest.fixture
def first(finished, tmp_path):
    """The first part of a copy of a checkpoint."""
    return shutil.copytree(finished, tmp_path / "saved") / "00000000.part"


def resume(part, threads, **keywords):
    return proofsat.solve(
        UNSAT, executor=threads, checkpoint=part.parent, options=OPTIONS, timeout=60, **keywords
    )


def without_checksum(data, **changes):
    """As the first release wrote it."""
    line, _, body = data.partition(b"\n")
    head = json.loads(line) | changes
    del head["crc32"]
    return json.dumps(head).encode() + b"\n" + body


@pytest.mark.parametrize("field", FIELDS)
def test_a_header_field_out_of_shape_is_damage(first, threads, field):
    data = first.read_bytes()
    for value in [None, -1, 1.5, True, 2**70, [0], [[1]], [-(2**31)], {"a": 1}]:
        first.write_bytes(without_checksum(data, **{field: value}))
        with pytest.raises(CheckpointError, match=r"00000000\.part is damaged"):
            resume(first, threads)


@pytest.mark.parametrize(
    "changes",
    [{"query": 1}, {"number": 1}, {"cube": [1, -1]}, {"cube": [1], "split": 1}, {"extra": 0}],
    ids=str,
)
def test_a_header_that_does_not_fit_the_run_is_damage(first, threads, changes):
    first.write_bytes(without_checksum(first.read_bytes(), **changes))
    with pytest.raises(CheckpointError, match="is damaged"):
        resume(first, threads)


def test_any_flipped_bit_is_noticed_even_without_the_checker(first, threads):
    data = first.read_bytes()
    for place in [*range(data.index(b"\n") + 2), len(data) - 9, len(data) - 1]:
        first.write_bytes(data[:place] + bytes([data[place] ^ 1]) + data[place + 1 :])
        with pytest.raises(CheckpointError, match="is damaged"):
            resume(first, threads, certify=False)


def test_a_part_that_cannot_be_parsed_is_damage(first, threads):
    line = without_checksum(first.read_bytes(), shared_bytes=0).partition(b"\n")[0] + b"\n"
    bodies = [b"", zlib.compress(bytes(3)), zlib.compress(bytes(8))]
    for data in [b"", b"[]\n", b"{}\n", b"[" * 100_000, *(line + body for body in bodies)]:
        first.write_bytes(data)
        with pytest.raises(CheckpointError, match="is damaged"):
            resume(first, threads)


def test_a_false_part_is_blamed_on_its_checkpoint(first, threads):
    first.write_bytes(without_checksum(first.read_bytes(), status="UNSAT"))
    with pytest.raises(CheckpointError, match="checkpoint is damaged"):
        resume(first, threads)


def solve_with(threads, change):
    return proofsat.solve(
        UNSAT,
        executor=Meddling(threads, change),
        jobs=2,
        central_check=True,
        options=OPTIONS,
        timeout=60,
    )


@pytest.mark.parametrize("field", Part._fields)
def test_a_worker_s_field_out_of_shape_is_its_fault(threads, field):
    for value in [None, -1, 1.5, 2**70, b"x", [1], {"conflicts": "many"}][field == "vouched" :]:
        with pytest.raises(WorkerError, match=field):
            solve_with(threads, lambda part, value=value: part._replace(**{field: value}))


@pytest.mark.parametrize(
    "change",
    [
        lambda part: part._replace(number=part.number + 1),
        lambda part: part._replace(number=0),
        lambda part: part._replace(steps=part.steps[:-8]),
        lambda part: part._replace(literals=bytes(4)),
        lambda part: None,
        tuple,
    ],
    ids=["too high", "repeated", "a cut step", "literal 0", "nothing", "no part"],
)
def test_a_malformed_part_is_not_retried_without_end(threads, change):
    with pytest.raises(WorkerError):
        solve_with(threads, change)
