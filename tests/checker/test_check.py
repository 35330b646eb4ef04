"""`check` reads what solvers write, explains its refusals and takes care with its outputs."""

import gzip
import io
import lzma
import os
import random
import subprocess
import sys

import pytest

from proofsat_checker import CheckError, CheckTimeoutError, check
from proofsat_checker._front import progress
from proofsat_checker._front.confirm._unit import kernel
from tests.checker import proof_cases as cases
from tests.checker.proof_cases import SQUARE

DRAT = [("d", [5, 6]), ("a", [2]), ("a", [])]
LRAT = [(None, [], [5]), (6, [2], [1, 2]), (7, [], [6, 3, 4])]
PADDED = [*SQUARE, [5, 6]]
ENCODED = {
    "drat": cases.drat_bytes(DRAT),
    "drat-binary": cases.drat_bytes(DRAT, binary=True),
    "lrat": cases.lrat_bytes(LRAT),
    "lrat-binary": cases.lrat_bytes(LRAT, binary=True),
}


class Trickle(io.BytesIO):
    """Gives one byte at a time, as a slow pipe may."""

    def read(self, size=-1):
        return super().read(1)


@pytest.mark.parametrize("name", ENCODED)
@pytest.mark.parametrize("wrap", [bytes, gzip.compress, lzma.compress, Trickle])
def test_each_format_is_detected_however_it_arrives(name, wrap):
    verdict = check(PADDED, wrap(ENCODED[name]))
    assert (verdict.verified, verdict.proof_format) == (True, name)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_text_may_have_comments_tabs_and_any_line_ends(encoding, newline):
    text = "c résumé 0 0\n\nd\t5 6 0 c why\n  7\n\t8 0\n5 -5 x".replace("\n", newline)
    verdict = check(PADDED, Trickle(text.encode(encoding)))
    assert (verdict.step, verdict.line) == (3, 6)
    assert check(PADDED, text.replace("5 -5 x", "2 0").encode(encoding))


def test_a_long_preamble_does_not_hide_the_format():
    assert check(PADDED, b"c filler\n" * 9000 + ENCODED["lrat"]).proof_format == "lrat"
    clauses = [*SQUARE, *[[5, 6]] * 9000]
    steps = [(None, [], list(range(5, 9005))), (9005, [2], [1, 2]), (9006, [], [9005, 3, 4])]
    assert check(clauses, cases.lrat_bytes(steps, binary=True))


def test_binary_proofs_that_look_like_other_formats_are_told_apart():
    assert check([*SQUARE, [16, 24, 5]], b"d 0\n\0a\4\0")
    assert check([[100 * lit for lit in c] for c in SQUARE], b"a\xc8\x01\0a\0")
    assert check([*[[7]] * 49, [1], [-1]], cases.lrat_bytes([(52, [], [50, 51])], binary=True))


def test_the_format_can_be_forced():
    assert check(SQUARE, b"2 0 0\n", proof_format="drat")
    assert "not 'a' or 'd'" in check(SQUARE, b"2 0\n", proof_format="drat-binary").reason
    assert not check([[1]], b"s SATISFIABLE\nv 1 0\n", proof_format="drat")
    with pytest.raises(ValueError, match="proof_format"):
        check(SQUARE, b"", proof_format="veripb")


def test_paths_files_lines_and_clauses_are_all_taken(tmp_path):
    (tmp_path / "f.cnf").write_bytes(cases.dimacs(SQUARE))
    (tmp_path / "f.drat").write_text("2 0\n0\n")
    assert check(tmp_path / "f.cnf", str(tmp_path / "f.drat"))
    with (tmp_path / "f.cnf").open() as formula, (tmp_path / "f.drat").open("rb") as proof:
        assert check(formula, proof)
    assert check(iter(SQUARE), ["2 0", "d 1 2 0", "0"])
    assert check(SQUARE, [(2,), ()])
    with pytest.raises(CheckError, match="a lemma is not a clause"):
        check(SQUARE, [[2, 0]])


@pytest.mark.parametrize("name", ENCODED)
def test_a_formula_with_an_empty_clause_needs_no_steps(name):
    assert check([[1], []], b"", proof_format=name, kernel=True)
    assert not check([], b"", proof_format=name)


@pytest.mark.parametrize("forward", [False, True])
def test_a_refusal_names_the_step_the_place_the_lemma_and_the_cause(forward):
    steps = [("a", [9, 8]), ("d", [9, 8]), ("a", [-2]), ("a", [])]
    text = check(SQUARE[:3], b"c one\n" + cases.drat_bytes(steps), forward=forward)
    assert (text.step, text.line, text.offset, text.lemma) == (3, 4, None, (-2,))
    assert text.reason.endswith(tuple(f"RAT on -2 fails for the clause ({x} 2)" for x in (1, -1)))
    binary = check(SQUARE[:3], cases.drat_bytes(steps, binary=True), forward=forward)
    assert (binary.step, binary.line, binary.offset) == (3, None, 8)


def test_an_lrat_refusal_counts_a_line_of_deletions_as_one_step():
    verdict = check(PADDED, b"5 d 5 2 0\n\n6 2 0 1 2 0\n")
    assert (verdict.step, verdict.line, verdict.lemma) == (2, 3, (2,))
    assert "hint 2 is not a live clause" in verdict.reason


@pytest.mark.parametrize(
    ("proof", "why"),
    [
        (b"1 2", "cut short"),
        (b"a\x82", "cut short"),
        (b"1 -0\n", "lacks its number"),
        (b"1-2 0\n", "'-' does not belong"),
        (b"p cnf 2 4\n", "'p' does not belong"),
        (b"-1 d 0\n", "inside a step"),
        (b"2147483648 0\n", "out of range"),
        (b"9" * 30, "too large"),
        (b"a" + b"\xff" * 30, "too large"),
        (b"a\1\0", "-0"),
        (b"4 d -1 0\n", "not a clause id"),
        (b"0\n", "the empty clause does not follow"),
    ],
)
def test_a_malformed_proof_is_refused_with_its_place(proof, why):
    verdict = check(SQUARE, proof)
    assert (verdict.verified, verdict.step) == (False, 1)
    assert why in verdict.reason


def test_a_proof_that_stops_short_of_a_conflict_is_not_verified():
    assert "never reaches a conflict" in check(PADDED, b"5 6 7 0\n").reason
    assert "every step holds" in check(PADDED, b"5 6 7 0\n", forward=True).reason
    assert "every step holds" in check(PADDED, b"6 2 0 1 2 0\n").reason


def test_only_a_forward_check_minds_an_unused_bad_lemma():
    clauses = [*SQUARE, [5, 6], [5, -6]]
    assert check(clauses, b"-5 0\n", proof_format="drat").lemma == (-5,)
    assert check([*SQUARE, [5, 6]], b"-5 0\n2 0\n0\n")
    assert check([*SQUARE, [5, 6]], b"-5 0\n2 0\n0\n", forward=True).lemma == (-5,)


def test_rup_only_refuses_rat():
    assert check(SQUARE, b"7 0\n2 0\n", forward=True).rat_lemmas == 1
    assert check(SQUARE, b"7 0\n2 0\n", forward=True, rup_only=True).lemma == (7,)


def test_deletions_of_units_and_reasons_are_counted_or_honoured():
    clauses = [[3], [-3, 4], *([-4, *clause] for clause in SQUARE)]
    proof = b"d 3 0\nd 4 -3 0\nd 8 9 0\n2 0\n0\n"
    verdict = check(clauses, proof)
    assert (verdict.verified, verdict.ignored_deletions, verdict.unmatched_deletions) == (
        True,
        2,
        1,
    )
    assert not check(clauses, proof, honour_deletions=True)


def test_a_deletion_removes_one_copy():
    assert check([*SQUARE, [2, 1, 1]], b"d 1 2 0\n2 0\n0\n", rup_only=True)
    assert not check([*SQUARE, [2, 1, 1]], b"d 1 2 0\nd 1 2 0\n2 0\n0\n", rup_only=True)


@pytest.mark.parametrize(
    ("output", "why"),
    [
        ("c hello\ns SATISFIABLE\nv 1\r\nv 2 -3 0\n", None),
        ("v 2 1", None),
        ("s SATISFIABLE\nv -1 2 0\n", "clause 3 (1 -2)"),
        ("s SATISFIABLE\nv 1 2 -1 0\n", "both true and false"),
        ("s SATISFIABLE\nv 1 0\nv 2 0\n", "after its final 0"),
        ("s SATISFIABLE\nv 1 2_0 0\n", "not a literal"),
        ("s SATISFIABLE\n", "no 'v' lines"),
        ("s SATISFIABLE\n1 2 0\n", "a line starts with"),
        ("s UNSATISFIABLE\n", "needs the proof file"),
    ],
)
def test_a_solvers_model_is_checked(output, why):
    verdict = check(SQUARE[:3], Trickle(output.encode()))
    assert (verdict.proof_format, verdict.verified) == ("model", why is None)
    assert why is None or why in verdict.reason


def test_the_core_keeps_the_numbers_of_the_input(tmp_path):
    clauses = [[7, -7], [1, 2, 1], [8, 9], *SQUARE[1:]]
    verdict = check(clauses, b"2 0\n", write_core=tmp_path / "core", write_lrat=tmp_path / "lrat")
    assert verdict.core == (2, 4, 5, 6)
    expected = b"c clauses 2 4 5 6\n" + cases.dimacs([[1, 2, 1], *SQUARE[1:]])
    assert (tmp_path / "core").read_bytes() == expected
    assert (tmp_path / "lrat").read_bytes().startswith(b"7 1 2 0 2 0\n7 d 2 0\n")


def test_a_failed_check_leaves_outputs_as_they_were(tmp_path):
    (tmp_path / "old").write_text("kept")
    outputs = {"write_core": tmp_path / "old", "write_lrat": tmp_path / "new"}
    assert not check(SQUARE, b"0\n", **outputs)
    with pytest.raises(CheckTimeoutError):
        check(SQUARE, b"2 0\n", timeout=0, **outputs)
    with pytest.raises(CheckError, match="needs a refutation"):
        check(SQUARE[:3], b"v 1 2 0\n", **outputs)
    with pytest.raises(CheckError, match="cut short"):
        check(SQUARE, gzip.compress(b"2 0\n")[:-4], **outputs)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old": "kept"}


def test_an_output_may_not_be_an_input_or_another_output(tmp_path):
    proof, link = tmp_path / "proof", tmp_path / "link"
    proof.write_text("2 0\n")
    os.link(proof, link)
    with pytest.raises(CheckError, match="also an input"):
        check(SQUARE, proof, write_drat=link)
    with proof.open() as file, pytest.raises(CheckError, match="also an input"):
        check(SQUARE, file, write_drat=proof)
    with pytest.raises(CheckError, match="another output"):
        check(SQUARE, proof, write_drat=tmp_path / "x", write_lrat=f"{tmp_path}/./x")
    assert proof.read_text() == "2 0\n"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        assert check([[1], [-1]], b"", write_lrat=tmp_path / "pipe")
        assert pipe.read() == b"3 0 1 2 0\n"


def test_the_kernel_can_overrule_the_fast_checker(monkeypatch, tmp_path):
    assert check(PADDED, ENCODED["lrat-binary"], kernel=True).confirmed_by == ("kernel",)
    verify = kernel.verify
    monkeypatch.setattr(kernel, "verify", lambda formula, *_: verify(formula, [b"5 0 1 0"]))
    verdict = check(SQUARE, b"2 0\n", kernel=True, write_core=tmp_path / "core")
    assert not verdict
    assert "the kernel refuses it: proof line 1" in verdict.reason
    assert list(tmp_path.iterdir()) == []


def test_the_kernel_confirms_a_model_or_overrules_it(monkeypatch):
    clauses = [[1, 2], [-1, 3], [4, -2]]
    assert check(clauses, b"s SATISFIABLE\nv 1 -2 3 9 0\n", kernel=True).confirmed_by == ("kernel",)
    verify = kernel.verify_model
    monkeypatch.setattr(kernel, "verify_model", lambda formula, _: verify(formula, []))
    verdict = check(clauses, b"v 1 -2 3 0\n", confirm="kernel")
    assert (verdict.verified, verdict.confirmed_by) == (False, ())
    assert "accepts the model, but the kernel refuses it" in verdict.reason


def test_confirm_names_a_second_checker(drat_trim):
    for name in ("kernel", "drat-trim"):
        assert check(SQUARE, b"2 0\n", confirm=name).confirmed_by == (name,)
    with pytest.raises(ValueError, match="confirm must be kernel or drat-trim"):
        check(SQUARE, b"2 0\n", confirm="cake_lpr")


def test_progress_is_drawn_only_on_a_terminal_and_then_erased(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "REDRAW_SECONDS", 0)
    check(SQUARE, b"2 0\n", progress=True)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    check(SQUARE, b"2 0\n", progress=True)
    *drawn, last, _ = capsys.readouterr().err.split("\r")
    assert any("reading the proof" in text for text in drawn)
    assert last.isspace()


@pytest.mark.parametrize("clause_id", [10**18 - 1, 10**18, 2**62 - 1])
def test_the_largest_lrat_ids_reach_the_kernel_whole(clause_id):
    proof = b"%d 0 1 2 0\n" % clause_id
    assert check([[1], [-1]], proof, kernel=True).confirmed_by == ("kernel",)


def test_compiled_and_interpreted_checkers_elaborate_alike(tmp_path):
    clauses = cases.pigeons(4)
    (tmp_path / "f.cnf").write_bytes(cases.dimacs(clauses))
    steps = cases.refutation(random.Random(3), clauses)
    (tmp_path / "f.drat").write_bytes(cases.drat_bytes(steps, binary=True))
    command = [sys.executable, "-m", "proofsat_checker", "f.cnf", "f.drat", "--honour-deletions"]
    for flag in "01":
        environment = {**os.environ, "PROOFSAT_INTERPRETED": flag}
        subprocess.run([*command, "--write-lrat", flag], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "0").read_bytes() == (tmp_path / "1").read_bytes()


@pytest.mark.parametrize("deleted", [[-4, -27, -4, 27], [16, 25, 16, 24], [16, 24]])
def test_a_binary_deletion_that_spells_digits_and_blanks_is_not_taken_for_text(deleted):
    proof = b"d" + bytes(2 * abs(lit) + (lit < 0) for lit in deleted) + b"\0a\4\0"
    verdict = check([*SQUARE, deleted], proof)
    assert (verdict.verified, verdict.proof_format) == (True, "drat-binary")
