"""Coverage-guided fuzzing of the formula or the proof readers. `make fuzz-readers` runs it.

Usage: fuzz_readers.py READER CORPUS_DIR [libFuzzer flags]. Any exception other than the
readers' own errors is a fault, and so is a refutation of a satisfiable formula.

READER is formula, opb, proof (any format, mostly detected), frat, lidrup, model or trim (of
LRAT).
"""

import gzip
import io
import os
import re
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import takewhile
from pathlib import Path

import atheris  # type: ignore[import-not-found, import-untyped, unused-ignore]  # optional, untyped

with atheris.instrument_imports(include=["proofsat_checker"]):
    from proofsat_checker import CheckError, check
    from proofsat_checker._errors import FormulaError
    from proofsat_checker._foreign import model, trim  # noqa: F401  # else loaded unwatched
    from proofsat_checker._foreign.lidrup import check as lidrup  # noqa: F401  # as above
    from proofsat_checker._foreign.verdict import FORMATS
    from proofsat_checker._formula import read, read_document, write_dimacs
    from proofsat_checker._formula.reader import OpbFile
    from proofsat_checker._logic.expression import Expression
    from proofsat_checker._logic.opb import read_opb
    from proofsat_checker._logic.rules import Rules

import proofsat
from proofsat._writing.proof_file import PROOF_FORMATS

UNSATISFIABLE = [[a, 2 * b, 3 * c] for a in (1, -1) for b in (1, -1) for c in (1, -1)]
SATISFIABLE = [*UNSATISFIABLE[:-1], [1, 4]]
FRAT = b"o 1 1 2 3 0\na 9 1 2 0 l 1 2 0\nd 1 1 2 3 0\nr 9 1 0\na 10 1 0\na 11 2 0\na 12 0\nf 12 0\n"
MODELS = [b"SAT\n1 2 3 4 0\n", b"s cnf 1 4 8\nv 1\n", b"RESULT: SAT\nASSIGNMENT: 1=1 2=1 3=0\n"]
FOREIGN = [b"pseudo-Boolean proof\n", b"i 1 2 3 0\n", b"1 1 2 3 0 0\n9 * 1 0\n", b"o x 1 1 0\n"]


def try_formula(data: bytes) -> None:
    """What can be read must read the same once it is written out."""
    try:
        dialects = ("icnf", "gcnf", "wcnf")
        file = io.BytesIO(data)
        formula = read_document(file, False, lambda: None, dialects=dialects, places=True).formula
    except FormulaError:
        return
    written = io.BytesIO()
    write_dimacs(formula, written)
    if read(io.BytesIO(written.getvalue()), strict=True) != formula:
        raise AssertionError("a formula changed on its way through DIMACS")


def try_opb(data: bytes) -> None:
    """Each `;` outside a comment ends one statement, and rules read the same once written out."""
    try:
        read_document(io.BytesIO(data), False, lambda: None, dialects=("opb",))
    except OpbFile as file:
        with suppress(FormulaError):
            judge_opb(file.text, read_opb(file, False))
    except FormulaError:
        pass


def judge_opb(text: bytes, rules: Rules) -> None:
    lines = text.decode(errors="replace").replace("\r\n", "\n").replace("\r", "\n").split("\n")
    kept = [";".join(takewhile(lambda s: s.strip()[:1] != "*", x.split(";"))) for x in lines]
    relations = len(re.findall("[<>=!≥≤≠]+", "\n".join(kept)))
    if relations - len(rules.named) - len(rules.requirements) not in (0, -rules.is_weighted):
        raise AssertionError("a constraint was lost or made up")
    if not all(kept[line - 1].strip() for line in rules.lines.values()):
        raise AssertionError("a constraint is said to be on an empty line")
    if not rules.table.variables.keys() <= rules.variables.keys():
        raise AssertionError("a variable has no number")
    written, file = [as_opb(rule.expression) for rule in rules.named], OpbFile()
    file.text = "\n".join(["min: ;", *written]).encode()
    try:
        again = [as_opb(rule.expression) for rule in read_opb(file, True).named]
    except FormulaError as error:
        raise AssertionError("what was read cannot be read again") from error
    if again != written:
        raise AssertionError("a constraint changed on its way through OPB")


def as_opb(e: Expression) -> str:
    if e._op in ("var", "all_of"):
        return " ".join(map(as_opb, e._args)) or str(e._name)
    if e._op == "~":
        inner = as_opb(e._args[0])
        return inner.replace("=", "!=") if "=" in inner else f"~{inner}"
    terms = zip(e._weights or [1] * len(e._args), map(as_opb, e._args), strict=True)
    relation = {"at_least": ">=", "at_most": "<=", "exactly": "="}[e._op]
    return " ".join([*(f"{weight:+} {item}" for weight, item in terms), f"{relation} {e._number};"])


def try_proof(formats: tuple[str | None, ...], data: bytes, core: str | None = None) -> None:
    """The first byte picks the formula, the mode and the format."""
    choice = data[0] if data else 0
    try:
        verdict = check(
            SATISFIABLE if choice & 1 else UNSATISFIABLE,
            data[1:],
            forward=bool(choice & 2),
            honour_deletions=bool(choice & 4),
            proof_format=formats[(choice >> 3) % len(formats)],
            write_core=core,
            write_lrat=core,
        )
    except CheckError:
        return
    if verdict.verified and core and verdict.core != tuple(range(1, 9)):
        raise AssertionError("a satisfiable core was given")
    if verdict.proof_format.startswith("lidrup"):  # queries may assume, and see few clauses
        is_false = verdict.answers[-1:] == ("SAT",) and not choice & 1
    else:
        is_false = bool(choice & 1) != (verdict.proof_format == "model")
    if verdict.verified and is_false:
        raise AssertionError("a false claim was verified")


def formula_seeds() -> list[bytes]:
    text = "c a comment\np cnf 3 2\n1 -2 0\n+3 2\n0\n%\n0\n"
    dialects = [b"p inccnf\n1 2 0\na -1 0\n", b"c 1 name\np gcnf 2 2 1\n{0} 1 0\n{1} -2 0\n"]
    dialects.append(b"p icnf\ni 1 0\nq 0\ns SATISFIABLE\nm 1 0\nq -1 0\ns UNSATISFIABLE\nf -1 0\n")
    return [text.encode(), text.encode("utf-16"), gzip.compress(text.encode()), *dialects]


def opb_seeds() -> list[bytes]:
    text = "* #variable= 4 #constraint= 2\nmin: +2 x1 -1 ~x2 x3 +4;\n+1*x1 + 3 * x2\n>= 1 ; * so\n"
    weighted = b"* #variable= 2 #soft= 1\r\nsoft: 3 ;\r\n[4] 1 a*b != 1;\r\n-2x1 < 0;\r\n"
    return [text.encode(), text.encode("utf-16"), gzip.compress(text.encode()), weighted]


def proof_seeds() -> list[bytes]:
    seeds = [b"\1s SATISFIABLE\nv 1 2 3 4 0\n", b"\0005 0\nd 5 0\n", b"\09 5 1 0 -1 0\n9 d 9 0\n"]
    seeds += [b"\0" + proof for proof in FOREIGN]
    for proof_format in PROOF_FORMATS:
        seeds += [bytes([choice]) + solved(proof_format) for choice in range(4)]
    return seeds


def solved(proof_format: str) -> bytes:
    proof = io.BytesIO()
    proofsat.solve(UNSATISFIABLE, proof=proof, proof_format=proof_format)
    return proof.getvalue()


def in_both_forms(text: bytes) -> list[bytes]:
    """Lines of letters and small numbers, as text and then in binary."""
    binary = b"".join(
        word if word.isalpha() else bytes([2 * abs(int(word)) + word.startswith(b"-")])
        for word in text.removeprefix(b"p lidrup").split()
    )
    return [b"\0" + text, b"\1" + text, b"\x08" + binary, b"\x09" + binary]


def sr_seeds() -> list[bytes]:
    """A refutation with a witness, in each format, for both formulas and passes."""
    steps = [b"1 1 2 1 3 -3 0", b"2 0", b"0"]
    hints = [b"-3 2 4 -4 1 3 -7 2 4 -8 1 3 0", b"9 5 6 0", b"9 10 7 8 0"]
    hinted = [b"%d %s %s" % (i + 9, step, hints[i]) for i, step in enumerate(steps)]
    seeds = []
    for choice, rows, tag in ((0, steps, b"\1"), (16, hinted, b"\3")):
        binary = b"".join(tag + in_both_forms(row)[2][1:] for row in rows)
        for mode in range(4):
            seeds.append(bytes([choice + mode]) + b"\n".join(rows))
            seeds.append(bytes([choice + 8 + mode]) + binary)
    return seeds


def main() -> None:
    readers: dict[str, tuple[Callable[[bytes], None], Callable[[], list[bytes]]]] = {
        "formula": (try_formula, formula_seeds),
        "opb": (try_opb, opb_seeds),
        "proof": (partial(try_proof, (None, None, None, *FORMATS)), proof_seeds),
        "frat": (partial(try_proof, ("frat", "frat-binary")), lambda: in_both_forms(FRAT)),
        "lidrup": (
            partial(try_proof, ("lidrup", "lidrup-binary")),
            lambda: in_both_forms(solved("lidrup")),
        ),
        "sr": (
            partial(try_proof, ("dsr", "dsr-binary", "lsr", "lsr-binary", None), core=os.devnull),
            sr_seeds,
        ),
        "model": (partial(try_proof, ("model",)), lambda: [b"\1" + model for model in MODELS]),
        "trim": (
            partial(try_proof, ("lrat",), core=os.devnull),
            lambda: [b"\0" + solved("lrat")],
        ),
    }
    target, seeds = readers[sys.argv.pop(1)]
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)
    warnings.simplefilter("ignore", proofsat.FormulaWarning)
    atheris.Setup(sys.argv, target)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
