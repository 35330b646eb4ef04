"""What is not proved of the kernel: its readers, and that the compiled one is the same."""

import re
from array import array
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofsat_checker import _compiled_kernel, kernel

SQUARE = b"p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0"
GOOD = b"5 2 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0"


@pytest.fixture(params=[kernel, _compiled_kernel], ids=["plain", "compiled"])
def each(request):
    return request.param


def verdict(module, formula, proof, is_lsr=False):
    try:
        module.verify(formula.split(b"\n"), proof.split(b"\n"), is_lsr)
    except module.RefusalError as error:
        return str(error)
    return "yes"


@pytest.mark.parametrize(
    "proof",
    [
        GOOD,
        GOOD.replace(b" ", b" \t ").replace(b"\n", b"\r\nc a comment\n\n"),
        GOOD.replace(b"5", b"%d" % (2**63 - 2)).replace(b"\n6", b"\n%d" % (2**63 - 1)),
        b"5 2 0 1 2 99 0\n6 0 5 3 4 0\nnot read",
        b"5 4000000000 0 0\n6 -4000000000 2 0 1 2 0\n7 0 5 6 3 4 0",
        b"900000000 2 0 1 2 0\n1 d 900000000 0\n900000001 2 0 1 2 0\n900000002 0 900000001 3 4 0",
    ],
)
def test_valid_proofs_in_any_spelling(each, proof):
    assert verdict(each, SQUARE, proof) == "yes"


@pytest.mark.parametrize(
    ("proof", "cause"),
    [
        (b"5 2 0 1 2", "line 1: expected a list that ends at its 0"),
        (b"5 2 0", "lacks its 0"),
        (b"5 2 0 1 2 0 0", "expected one 0 after the hints"),
        (b"5 02 0 1 2 0", "only integers"),
        (b"5 2 -0 1 2 0", "only integers"),
        (b"5 d1 0", "only integers"),
        (b"%d 2 0 1 2 0" % 2**63, "too large"),
        (b"5 d 1 1 0", "clause 1 is not live"),
        (b"5 d 1 0\n5 2 0 1 2 0", "line 2: the hints do not show the lemma"),
        (b"5 0 1 0\nx", "line 1: the hints do not show the empty clause"),
        (b"5 2 0 1 2 0", "none adds the empty clause"),
    ],
)
def test_refusals_name_the_first_fault(each, proof, cause):
    assert cause in verdict(each, SQUARE, proof)


def test_only_a_yes_of_the_proved_part_counts(monkeypatch):
    monkeypatch.setattr(kernel, "refutes", lambda *arguments: False)
    assert verdict(kernel, SQUARE, GOOD) != "yes"


TOKENS = st.sampled_from([b"0", b"0", b"d", b"-", b"", *(b"%d" % n for n in range(-5, 8))])
LINES = st.lists(st.lists(TOKENS, max_size=9).map(b" ".join), max_size=4)


@settings(max_examples=300)
@given(LINES, st.booleans())
def test_no_lines_refute_a_satisfiable_formula(lines, is_lsr):
    proof = b"\n".join(b"%d %s 0" % each for each in enumerate(lines, 4))
    formula = b"p cnf 2 3\n1 2 0\n-1 2 0\n1 -2 0"
    said = {verdict(module, formula, proof, is_lsr) for module in (kernel, _compiled_kernel)}
    assert len(said) == 1
    assert said != {"yes"}


@pytest.mark.parametrize(
    ("model", "cause"),
    [(b"v -1 2 0", None), (b"v 2", None), (b"v 1 2 0", "false"), (b"v -1 2 -2 0", "both ways")],
)
def test_models(each, model, cause):
    lines = [b"p cnf 2 2", b"1 2 0", b"-1 0"], [b"s SATISFIABLE", model]
    if cause is None:
        assert each.verify_model(*lines) is None
    else:
        with pytest.raises(each.RefusalError, match=cause):
            each.verify_model(*lines)


def test_the_room_of_a_deleted_clause_is_used_again(each):
    reader = each.Reader(literals := each.Literals(), False)
    reader.note_clauses(each.read_formula(SQUARE.split(b"\n"), literals), 1)
    lines = (line for n in range(5, 9000) for line in (b"%d 2 0 1 2 0" % n, b"1 d %d 0" % n))
    assert max(batch[0] for batch in reader.batches(lines)) < 20


def test_compiled_arithmetic_does_not_wrap():
    with pytest.raises(OverflowError):
        _compiled_kernel.is_model(array("q"), array("q", [0, -(2**63), 0]))
    steps = array("q", [0, 0, 7, 0, 2**63 - 1, 0, 0, 0, 0])
    with pytest.raises(OverflowError):
        _compiled_kernel.apply_steps(steps, True, *(array("q") for _ in range(6)))


def test_the_docs_show_the_theorem_as_it_is():
    page = (Path(__file__).parents[2] / "docs" / "checking.md").read_text()
    shown = re.search(r"```text\n(#@.*?)```", page, re.DOTALL)[1].split("\n\n")
    assert len(shown) == 3
    assert all(part in Path(kernel.__file__).read_text() for part in shown)
