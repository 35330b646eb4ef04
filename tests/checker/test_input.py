"""Sources become bounded chunks of their content, whatever holds it."""

import bz2
import gzip
import io
import lzma
import os
import subprocess
import sys

import pytest

from proofsat_checker._errors import InputError
from proofsat_checker._input import CHUNK_SIZE, Input, plain_text

each_compressor = pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])


def content(data):
    return b"".join(Input(io.BytesIO(data)).chunks())


@each_compressor
def test_chunks_are_bounded_and_progress_follows_the_file(compress, tmp_path):
    data = b"1 0\n" * CHUNK_SIZE
    path = tmp_path / "packed"
    size = path.write_bytes(compress(data))
    with Input(path) as source:
        assert (source.name, source.position, source.size) == (str(path), 0, size)
        chunks = list(source.chunks())
        assert source.position == size
    assert b"".join(chunks) == data
    assert all(0 < len(chunk) <= CHUNK_SIZE for chunk in chunks)


@each_compressor
def test_every_member_of_an_archive_is_read(compress):
    assert content(compress(b"1 ") + compress(b"") + bytes(4) + compress(b"0") + bytes(8)) == b"1 0"


@each_compressor
def test_text_appended_to_an_archive_is_not_ignored(compress):
    with pytest.raises(InputError, match="archive is"):
        content(compress(b"1 0\n") + b"-1 0\n")


def test_a_cut_archive_behind_a_file_object_is_an_input_error():
    with (
        gzip.open(io.BytesIO(gzip.compress(b"1 0\n")[:-3])) as file,
        pytest.raises(InputError, match="cut short"),
    ):
        list(Input(file).chunks())


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot wait on a pipe")
def test_polling_goes_on_while_a_pipe_is_silent():
    reading, writing = os.pipe()
    chances = [None] * 3

    def poll():
        if not chances:
            raise TimeoutError
        chances.pop()

    with open(reading, "rb") as pipe, open(writing, "wb"), pytest.raises(TimeoutError):
        list(Input(pipe, poll).chunks())


@pytest.mark.parametrize("proof", [b"a\0", b"a\0a\0", b"d\0a\x02\0", b"a\x02\0a\0"])
def test_a_binary_proof_is_not_taken_for_utf16(proof):
    assert b"".join(plain_text([proof])) == proof


def test_a_source_of_another_type_is_refused():
    with pytest.raises(TypeError, match="not list"):
        Input([[1, 2]])


def test_reading_a_plain_file_imports_nothing_heavy(tmp_path):
    (tmp_path / "f.cnf").write_text("p cnf 1 1\n1 0\n")
    root = os.path.dirname(os.path.dirname(sys.modules[Input.__module__].__file__))
    script = (
        f"import sys; sys.path.insert(0, {root!r}); from proofsat_checker._formula import read; "
        "read('f.cnf'); print(*sys.modules)"
    )
    environment = {**os.environ, "PROOFSAT_INTERPRETED": "0"}
    command = [sys.executable, "-S", "-c", script]
    loaded = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()
    assert {"dataclasses", "re", "pathlib", "typing", "gzip", "lzma", "tempfile"} & {
        *loaded
    } == set()


def test_a_header_cannot_ask_for_more_memory_than_xz_would():
    archive = bytearray(lzma.compress(b"1 0\n", lzma.FORMAT_ALONE))
    archive[1:5] = (3 << 29).to_bytes(4, "little")
    assert content(archive) == b"1 0\n"
    archive[1:5] = (3 << 30).to_bytes(4, "little")
    with pytest.raises(InputError, match=r"lzma archive is corrupt \(Memory usage limit"):
        content(archive)
