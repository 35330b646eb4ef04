"""What other tools write is read, or else named. A `|` stands for a line end."""

import io
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofsat_checker import CheckError, check
from proofsat_checker._errors import FormulaError
from proofsat_checker._front.cli import check_command
from tests.checker import proof_cases as cases
from tests.checker.format_cases import binary_lidrup, lidrup_lines
from tests.checker.proof_cases import SQUARE
from tests.checker.test_check import ENCODED, PADDED, Trickle
from tests.checker.test_lidrup import CLAUSES, FIRST, ICNF, INPUTS, PROOF, REFUTE, run
from tests.checker.test_lidrup_soundness import Run, forged, mutated

RECORDED = "p icnf|i -1 3 0|-2 3 0|q 1 0|s SATISFIABLE|{}|i -2 -3 0|q 1 2 0|s UNSATISFIABLE|{}|"


@pytest.mark.parametrize("proof", ["2 0 0", "2 0 1 0", "1 2 0 2 0|0", "%RUPD32 2 4   |2 0|0"])
def test_drat_may_have_two_steps_on_a_line_or_picosats_header(proof):
    verdict = run(SQUARE, proof)
    assert (verdict.verified, verdict.proof_format) == (True, "drat")
    assert run([[10 * lit for lit in clause] for clause in SQUARE], "20 0 0|")


@pytest.mark.parametrize(
    "output",
    [
        "SAT|1 {}2 0|",
        "sat|1|{}2",
        "SATISFIABLE|v 1 {}2 0",
        "s cnf 1 2 3|v 1|v {}2",
        "s SAT|V 1 {}2",
    ],
)
def test_each_dialect_of_models_is_checked(output):
    assert run(SQUARE[:3], output.format("")).verified
    assert "does not satisfy clause" in run(SQUARE[:3], output.format("-")).reason


@pytest.mark.parametrize(
    ("output", "why"),
    [
        ("RESULT: SAT|ASSIGNMENT: 1=1 2=1 3=0", None),
        ("RESULT: SAT|ASSIGNMENT: 1=1 2=0", "does not satisfy"),
        ("RESULT: SAT|ASSIGNMENT: 1=1 2=2", "'=0' or '=1'"),
        ("RESULT: UNSAT", "needs the proof file"),
        ("UNSAT|1 2 0", "needs the proof file"),
        ("INDET", "comes with no model"),
    ],
)
def test_assignments_and_answers_without_a_model(output, why):
    verdict = run(SQUARE[:3], output)
    assert (verdict.proof_format, verdict.verified) == ("model", why is None)
    assert why is None or why in verdict.reason


def test_bare_literals_are_a_model_only_if_the_user_says_so():
    assert "looks like the format model" in run(CLAUSES, "-1 -2 3 0").reason
    assert run(CLAUSES, "-1 -2 3 0", proof_format="model")


@pytest.mark.parametrize(
    ("proof", "tool"),
    [
        (b"pseudo-Boolean proof version 2.0\nf 4\n", "veripb"),
        (b"p idrup\n", "idrup-check"),
        (b"i 1 2 0\ni -1 2 0\nl 2 0\n", "idrup-check"),
        (b"i\2\4\0i\3\4\0l\4\0", "idrup-check"),
        (b"1 1 2 0 0\n2 -1 2 0 0\n5 2 0 1 2 0\n", "tracecheck"),
        (b"5 * 1 2 0\n", "tracecheck"),
        (b"o x 1 1 2 0\n", "cake_xlrup"),
        (b"5 2 0 1 2 0\ni x 1 1 2 0 1 4 0\n", "cake_xlrup"),
    ],
)
def test_a_format_that_we_do_not_check_is_named_with_its_tool(proof, tool, tmp_path, capsys):
    (tmp_path / "f").write_bytes(cases.dimacs(SQUARE))
    (tmp_path / "p").write_bytes(proof)
    assert check_command([str(tmp_path / "f"), str(tmp_path / "p")], "check") == 2
    assert tool in capsys.readouterr().err
    with pytest.raises(CheckError, match=tool):
        check(SQUARE, Trickle(proof), proof_format="lrat-binary")


@pytest.mark.parametrize("name", ENCODED)
@pytest.mark.parametrize("told", ["frat", "lidrup-binary", "lidrup"])
def test_a_wrong_format_says_what_the_file_looks_like(name, told):
    verdict = check(PADDED, Trickle(ENCODED[name]), proof_format=told)
    assert verdict.reason.endswith(f"looks like the format {name}, not {told}")


def test_a_right_format_or_plain_junk_gets_no_such_advice():
    assert "looks like" not in check(SQUARE, b"0\n", proof_format="drat").reason
    assert "looks like" not in check(SQUARE, b"junk\n", proof_format="lrat").reason


@settings(max_examples=30)
@given(st.integers(0, 2**32))
def test_binary_lidrup_is_verified_only_with_true_answers(seed):
    rng = random.Random(seed)
    honest = Run(rng)

    def answers(lines):
        proof = Trickle(binary_lidrup(lines))
        verdict = check(io.StringIO(honest.icnf), proof, proof_format="lidrup-binary")
        return list(verdict.answers) if verdict else None

    assert check(io.StringIO(honest.icnf), binary_lidrup(honest.lines))
    assert answers(honest.lines) == honest.answers
    for _ in range(5):
        assert answers(forged(honest, rng)) is None
        assert answers(mutated(honest.lines, rng)) in (None, honest.answers)


@pytest.mark.parametrize(
    ("tail", "why"),
    [(b"q\2", "cut short"), (b"q" + b"\xff" * 30, "too large"), (b"c", "no binary LIDRUP step")],
)
def test_a_binary_lidrup_refusal_names_its_byte(tail, why):
    proof = binary_lidrup(lidrup_lines(INPUTS + "q 0|s UNKNOWN|e 1 0|" + REFUTE))
    assert check(CLAUSES, proof).answers == ("UNKNOWN", "UNSAT")
    verdict = check(CLAUSES, Trickle(proof + tail))
    assert (verdict.verified, verdict.offset) == (False, len(proof))
    assert why in verdict.reason


def test_a_query_may_be_left_unknown():
    verdict = run(ICNF, FIRST + "i 3 -2 -3 0|q 2 1 1 0|s UNKNOWN")
    assert (verdict.verified, verdict.answers) == (True, ("SAT", "UNKNOWN"))


@pytest.mark.parametrize("formula", ["p inccnf\n1 2 0\n-1 2 0\na -2 0\na 1 0\n", [[1, 2], [-1, 2]]])
def test_a_clause_just_proved_may_be_an_input_and_no_other(formula):
    start = "i 1 1 2 0|i 2 -1 2 0|"
    proof = start + "q -2 0|s UNSATISFIABLE|u -2 0 1 2 0|i 3 {} 0|q 1 0|s SATISFIABLE|m 1 2 0"
    assert run(formula, proof.format(2)).answers == ("UNSAT", "SAT")
    for clause in ("-2", "1", ""):
        assert run(formula, proof.format(clause)).step == 6
    assert run(formula, start + "i 3 0|q -2 0|s UNSATISFIABLE|u 0 3 0").step == 3


@pytest.mark.parametrize(
    ("model", "core", "why"),
    [
        ("m 1 -2 3 0", "u 2 0", None),
        ("v 3 0", "f -1 2 0", None),
        ("", "u 2 1 0", None),
        ("m 1 0", "", "own model is wrong"),
        ("v 2 0", "", "both true and false"),
        ("", "u 1 0", "core lacks"),
        ("", "u 2 3 0", "not assumed"),
        ("", "f 1 -2 0", "did not fail"),
    ],
)
def test_the_answers_in_an_icnf_file_must_agree_with_the_proof(model, core, why):
    verdict = run(RECORDED.format(model, core).replace("|", "\n"), PROOF)
    assert verdict.verified == (why is None)
    assert why is None or why in verdict.reason


def test_clauses_may_come_until_the_recorded_answer(tmp_path):
    path = tmp_path / "headerless.icnf"
    path.write_text("i 1 2 0\nq 0\ni -1 0\ns SATISFIABLE\ni -2 0\n")
    assert run(path, "i 1 1 2 0|q 0|i 2 -1 0|s SATISFIABLE|m -1 2 0")
    assert "before the file's clause 2" in run(path, "i 1 1 2 0|q 0|s SATISFIABLE|m 1 0").reason
    assert run(path, "i 1 1 2 0|q 0|i 2 -1 0|i 3 -2 0|s UNKNOWN").step == 4


def test_a_recorded_answer_cannot_be_the_opposite_one():
    formula = RECORDED.format("", "").replace("UNSAT", "SAT").replace("|", "\n")
    assert "and the file's 'SATISFIABLE'" in run(formula, PROOF).reason


@pytest.mark.parametrize(
    ("lines", "why"),
    [
        ("s UNKNOWN", "answers no query"),
        ("q 0|s UNKNOWN|s UNKNOWN", "answers no query"),
        ("q 0|s YES", "an answer is"),
        ("q 0|s SATISFIABLE|u 0", "must follow 's UNSATISFIABLE'"),
        ("i 1|q 0", "lacks its 0"),
    ],
)
def test_a_malformed_icnf_file_is_an_error(lines, why):
    with pytest.raises(FormulaError, match=why):
        run(f"p icnf|{lines}|".replace("|", "\n"), PROOF)
