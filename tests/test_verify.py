"""What `make verify` gives to Why3 is the kernel itself. These tests need no verifier."""

import pytest

from tools.verify import source

TEXT = source.KERNEL.read_text()


def test_the_proved_lines_reach_why3_unchanged():
    lines = [TEXT.splitlines()[number - 1] for number in source.proved_lines(TEXT)]
    expected = [line.replace("reader: Reader", "reader: int") for line in lines if line]
    assert [line for line in source.for_why3(TEXT).splitlines()[2:] if line] == expected
    assert {"refutes", "is_model", "apply_steps"} <= source.functions(TEXT).keys()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("    outcome = 0\n", "    #@ assume False\n    outcome = 0\n"),
        ("# fmt: on\n", "#@ axiom a: False\n# fmt: on\n"),
        ("# fmt: on\n", "def f() -> int:\n    pass\n# fmt: on\n"),
        ("# fmt: on\n", "# fmt: on\ndef refutes(): return True\n"),
        ("# fmt: on\n", "# fmt: on\nlen = id\n"),
    ],
)
def test_nothing_is_taken_on_trust(old, new):
    with pytest.raises(source.SourceError):
        source.for_why3(TEXT.replace(old, new))
