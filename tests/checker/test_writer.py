"""Proof steps become the bytes that the formats define."""

from array import array

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from proofsat_checker._foreign.syntax import ProofWriter

WIDE_LITERALS = [-1, 2, 0, -63, -8193, 9, 2, 1, 129, -8191, 4]
HINTED = [5, 1, 2, 2, 1, 2, -1, 1, 0, 7]


def encoded(steps, *arguments, **keywords):
    return ProofWriter(*arguments, **keywords).encode(array("q", steps).tobytes())


@pytest.mark.parametrize(
    ("proof_format", "steps", "expected"),
    [
        ("drat", WIDE_LITERALS, b"d -63 -8193 0\n129 -8191 0\n"),
        ("drat-binary", WIDE_LITERALS, bytes.fromhex("647f83800100 618202ff7f00")),
        ("drat", HINTED, b"2 0\nd 7 0\n"),
        ("lrat", HINTED, b"5 2 0 1 2 0\n5 d 1 0\n"),
        ("lrat-binary", HINTED, bytes.fromhex("610a0400020400 640200")),
        ("lidrup", HINTED, b"l 5 2 0 1 2 0\nd 1 0\n"),
    ],
)
def test_steps_are_encoded_as_the_formats_define(proof_format, steps, expected):
    assert encoded(steps, proof_format) == expected


def test_deletions_of_units_can_be_left_out():
    assert encoded(HINTED, "drat", delete_units=False) == b"2 0\n"


def test_a_first_deletion_follows_the_last_input_clause():
    assert encoded([-1, 0, 0], "lrat", input_count=4) == b"4 d 1 0\n"


@given(st.integers(1, 2**63 - 1))
@example(10**18)
@example(2**63 - 1)
def test_any_id_is_written_as_python_writes_it(number):
    assert encoded([number, 0, 1, -number], "lrat") == b"%d 0 -%d 0\n" % (number, number)
