"""Each rule of LIDRUP, and of its tie to the formula. A `|` stands for a line end."""

import io
import json
import subprocess
import sys

import pytest

from proofsat_checker import CheckError, check
from proofsat_checker._front.cli import check_command as main
from tests.checker.test_read import bytewise

CLAUSES = [[-1, 3], [-2, 3], [-2, -3]]
ICNF = "p inccnf\n-1 3 0\n-2 3 0\na 1 0\n-2 -3 0\na 1 2 0\n"
INPUTS = "i 1 -1 3 0|i 2 -2 3 0|i 3 -2 -3 0|"
FIRST = "p lidrup|i 1 -1 3 0|i 2 -2 3 0|q 1 0|s SATISFIABLE|m 1 -2 3 0|"
PROOF = FIRST + "i 3 -2 -3 0|q 1 2 0|l 4 -2 0 2 3 0|d 2 3 0|s UNSATISFIABLE|u 2 0 4 0"
REFUTE = "q 2 0|s UNSATISFIABLE|u 2 0 2 3 0|"


def run(formula, proof, **options):
    source = io.StringIO(formula) if isinstance(formula, str) else formula
    return check(source, proof.replace("|", "\n").encode(), **options)


@pytest.mark.parametrize("formula", [CLAUSES, ICNF])
def test_a_run_is_verified_with_its_answers(formula):
    verdict = run(formula, PROOF)
    assert (verdict.verified, verdict.proof_format) == (True, "lidrup")
    assert (verdict.answers, verdict.lemmas) == (("SAT", "UNSAT"), 1)


@pytest.mark.parametrize("end", ["\n", "\r", "\r\n", " \r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_proof_is_read_however_it_was_saved_and_split(end, encoding):
    text = ("c note||" + PROOF).replace(" ", " \t").replace("|", end)
    assert check(CLAUSES, bytewise(text.encode(encoding))).verified
    verdict = check(CLAUSES, bytewise(text.replace("u \t2", "u \t1").encode(encoding)))
    assert (verdict.verified, verdict.step, verdict.line) == (False, 11, 14)


@pytest.mark.parametrize(
    ("proof", "answers"),
    [
        (INPUTS + "q 5 -5 0|s UNSATISFIABLE|u 5 -5 0 0", ["UNSAT"]),
        (INPUTS + "q 0|s UNKNOWN|" + REFUTE + "q 0|s UNKNOWN", ["UNKNOWN", "UNSAT", "UNKNOWN"]),
        (INPUTS + "w 2 3 0|r 3 0|r 2 0|w 1 0|d 1 0|d 0|" + REFUTE, ["UNSAT"]),
        (INPUTS + "d 1 0|l 1 -2 0 2 3 0|q 2 0|s UNSATISFIABLE|u 2 0 1 0", ["UNSAT"]),
        (f"i {2**61} 3 -1 3 0|i 3 -3 -2 0|i 2 3 -2 0|i 9 3 -2 0|" + REFUTE, ["UNSAT"]),
        ("q 0|" + INPUTS + "s SATISFIABLE|m -2 3 0", ["SAT"]),
    ],
)
def test_what_the_format_allows_is_verified(proof, answers):
    verdict = run(CLAUSES, proof)
    assert (verdict.reason, verdict.verified, list(verdict.answers)) == (None, True, answers)


def test_an_input_may_hold_a_unit_of_the_formula():
    proof = "i 1 -9 1 0|i 2 -9 -1 0|q 9 0|s UNSATISFIABLE|u 9 0 1 2 0|i 3 -9 0|q 0|s SATISFIABLE|"
    assert run([[-9, -9]], proof + "m -9 0").answers == ("UNSAT", "SAT")
    assert run([[9]], proof).step == run([[-9, 2]], proof).step == 1


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("i 4 2 0", "input (2) is no clause of the formula"),
        ("i 4 -1 0", "no clause of the formula"),
        ("i 4 -1 3 4 0", "no clause of the formula"),
        ("i 3 -1 3 0", "id is that of a live clause"),
        ("w 3 0|l 3 -1 3 0 1 0", "id is that of a live clause"),
        ("l 4 7 0 0", "lemma 4 (7): its hints end without a conflict"),
        ("q 2 0|l 4 0 2 3 0", "neither unit nor false"),
        ("l 4 -2 0 2 4 0", "hint 4 is not a live clause"),
        ("d 2 0|l 4 -2 0 2 3 0", "hint 2 is not a live clause"),
        ("w 2 0|l 4 -2 0 2 3 0", "hint 2 is a clause that was set aside"),
        ("w 2 0|" + REFUTE[:-1], "set aside"),
        ("d 1 1 0", "not live"),
        ("w 1 1 0", "not active"),
        ("w 4 0", "not active"),
        ("w 1 0|d 1 0|r 1 0", "not set aside"),
        ("q 0|q 0", "query 1 has no answer"),
        ("s UNKNOWN", "belongs to no query"),
        ("q 0|m -2 3 0", "does not follow an 's' line"),
        ("q 0|s SAT", "'SAT' is not"),
        ("q 2 0|s SATISFIABLE|u 2 0 2 3 0", "its 'm' line"),
        ("q 0|s SATISFIABLE|d 1 0", "its 'm' line"),
        ("q 1 0|s SATISFIABLE|m -1 -2 0", "assumption 1"),
        ("d 3 0|q 0|s SATISFIABLE|m 2 3 0", "clause 3"),
        ("q 0|s SATISFIABLE|m 3 -3 0", "both true and false"),
        ("q 1 0|s UNSATISFIABLE|u 2 0 2 3 0", "does not assume it"),
        ("q 1 0|s UNSATISFIABLE|u 1 0 1 0", "assumptions (1): its hints end without"),
        ("l 4 -2 0 2 3", "lacks its final 0"),
        ("i", "lacks its final 0"),
        ("q 1 0 2 0", "goes on after"),
        ("l 4 -2 0 -2 0", "-2 is not a clause id"),
        ("i 0 -1 3 0", "0 is not a clause id"),
        (f"d {2**62} 0", "not a clause id"),
        (f"d {2**64 + 1} 0", "too large"),
        ("q -2147483648 0", "out of range"),
        ("q 1-2 0", "'-' does not belong"),
        ("q -0", "lacks its number"),
        ("q \0", "0x00"),
        ("1 2 0", "starts with one of"),
        ("s " + "x" * 300, "too long"),
        ("p lidrup", "header"),
    ],
)
def test_a_refusal_names_step_line_and_cause(lines, cause):
    verdict = run(CLAUSES, "p lidrup|" + INPUTS + lines)
    step = 4 + lines.count("|")
    assert (verdict.verified, verdict.step, verdict.line) == (False, step, step + 1)
    assert cause in verdict.reason


@pytest.mark.parametrize(
    ("formula", "proof", "cause"),
    [
        (CLAUSES, INPUTS + "q 0|s UNKNOWN", "no query is concluded"),
        (CLAUSES, PROOF + "|q 0", "ends inside query 3"),
        (CLAUSES, FIRST + "i 3 -2 -3 0|q 0|s UNKNOWN", "clause 3 (-2 -3) was not given"),
        (ICNF, "", "no query is concluded"),
        (ICNF, FIRST, "only 1 of the file's 2 queries"),
        (ICNF, "i 1 -2 3 0", "not the file's next, clause 1 (-1 3)"),
        (ICNF, "i 1 -1 3 0|q 1 0", "query 1 comes before the file's clause 2"),
        (ICNF, INPUTS, "before query 1 is concluded"),
        (ICNF, FIRST.replace("q 1 0|", "q 1 0|i 3 -2 -3 0|"), "before query 1 is concluded"),
        (ICNF, FIRST.replace("q 1 0", "q 0"), "assumes (), and the file's (1)"),
        (ICNF, PROOF + "|i 5 1 0", "after the file's last clause"),
        (ICNF, PROOF + "|q 0", "no query 3"),
    ],
)
def test_a_proof_must_answer_the_users_problem(formula, proof, cause):
    verdict = run(formula, proof)
    assert not verdict.verified
    assert cause in verdict.reason


def test_clauses_after_the_last_query_may_be_left_out():
    assert run(ICNF + "5 0\n", PROOF).verified
    assert run(ICNF + "5 0\n", PROOF + "|i 5 5 0").verified


@pytest.mark.parametrize("formula", [CLAUSES, ICNF])
def test_a_proof_cut_at_any_byte_is_not_verified(formula):
    assert [cut for cut in range(len(PROOF) + 1) if run(formula, PROOF[:cut])] == [len(PROOF)]


def test_options_that_do_not_fit_are_errors(tmp_path):
    for options in ({"kernel": True}, {"write_core": tmp_path / "core"}, {"proof_format": "drat"}):
        with pytest.raises(CheckError, match="LIDRUP"):
            run(ICNF, PROOF, **options)


def test_the_command_says_what_was_shown(tmp_path, capsys):
    (tmp_path / "f").write_text(ICNF)
    (tmp_path / "p").write_text(PROOF.replace("|", "\n"))
    arguments = [str(tmp_path / "f"), str(tmp_path / "p")]
    assert main(arguments, "check") == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[1] == "c queries: 1 SAT, 1 UNSAT, 0 UNKNOWN"
    assert "does not show that the formula is unsatisfiable" in lines[-2]
    assert main([*arguments, "--json", "--proof-format", "lidrup"], "check") == 0
    assert json.loads(capsys.readouterr().out)["answers"] == ["SAT", "UNSAT"]


@pytest.mark.parametrize(
    ("proof", "verified"),
    [
        ("i 1 1 2 0|i 2 -1 0|q 0|s SATISFIABLE|m -1 2 0", True),
        ("i 1 1 2 0|q 0|s SATISFIABLE|m 1 2 0", False),
        ("i 1 1 2 0|i 2 -1 0|q 1 0|s UNSATISFIABLE|u 1 0 2 0", False),
        ("i 1 1 2 0|i 2 -1 0", False),
    ],
)
def test_a_file_with_no_query_asks_about_all_its_clauses(proof, verified):
    assert run("p inccnf\n1 2 0\n-1 0\n", proof).verified == verified


@pytest.mark.parametrize(("body", "answer"), [("", "SAT"), ("1 0", "SAT"), ("1 0\n-1 0", "UNSAT")])
def test_our_own_proof_for_a_file_with_no_query_is_verified(tmp_path, body, answer):
    formula, proof = tmp_path / "run.icnf", tmp_path / "run.lidrup"
    formula.write_text(f"p inccnf\n{body}\n")
    command = [sys.executable, "-m", "proofsat", "solve", formula, "--proof", proof]
    subprocess.run(command, capture_output=True, check=False)
    verdict = check(formula, proof)
    assert (verdict.verified, verdict.answers) == (True, (answer,))
