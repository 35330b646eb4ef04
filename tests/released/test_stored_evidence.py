"""Folders with several sums, or with a transcript. Never change or remake one: add another."""

import shutil
from io import BytesIO
from pathlib import Path

import pytest

import proofsat
from proofsat_checker._front.evidence.transcript import Call, read_records

HERE = Path(__file__).parent
SHOWN = {  # the value, the bound, and the members that are needed
    "clauses": (30, 30, 0),
    "encoded": (4, 4, 0),
    "cutting": (114, 114, 0),
    "root": (48, 48, 0),
    "aside": (None, None, 3),
    "adders": (None, None, 1),
}


def transcript_of(name):
    return bytes.fromhex((HERE / "transcripts" / name / "transcript.bin.hex").read_text())


def test_several_sums():
    verdict = proofsat.check(HERE / "evidence-2-sums", kernel=True)
    assert (verdict.verified, verdict.needed_members) == (True, 3)


@pytest.mark.parametrize("name", SHOWN)
def test_a_transcript(tmp_path, name):
    shutil.copytree(HERE / "transcripts" / name, tmp_path, dirs_exist_ok=True)
    (tmp_path / "transcript.bin").write_bytes(transcript_of(name))
    verdict = proofsat.check(tmp_path)
    assert verdict, verdict.reason
    assert (verdict.value, verdict.bound, verdict.needed_members) == SHOWN[name]


def test_the_transcripts_make_every_call_on_every_kind_of_channel():
    records = [each for name in SHOWN for each in read_records(BytesIO(transcript_of(name)))]
    assert {call for call, _, _ in records} == set(Call)
    assert {bool(data) for call, data, _ in records if call is Call.ASK_WITHIN} == {False, True}
    for wanted in (Call.HAND_OVER, Call.STEPS, Call.REFUTATION):
        assert {min(channel, 2) for call, _, channel in records if call is wanted} == {0, 1, 2}
