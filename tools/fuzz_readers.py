"""Coverage-guided fuzzing of the formula or the proof readers. `make fuzz-readers` runs it.

Usage: fuzz_readers.py formula|proof CORPUS_DIR [libFuzzer flags]. Any exception other than the
readers' own errors is a fault, and so is a refutation of a satisfiable formula.
"""

import gzip
import io
import sys
import warnings
from pathlib import Path

import atheris  # type: ignore[import-not-found, import-untyped, unused-ignore]  # optional, untyped

with atheris.instrument_imports(include=["proofsat_checker"]):
    from proofsat_checker import CheckError, check
    from proofsat_checker._check.verdict import FORMATS
    from proofsat_checker._errors import FormulaError
    from proofsat_checker._formula import read, read_document, write_dimacs

import proofsat

UNSATISFIABLE = [[a, 2 * b, 3 * c] for a in (1, -1) for b in (1, -1) for c in (1, -1)]
SATISFIABLE = [*UNSATISFIABLE[:-1], [1, 4]]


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


def try_proof(data: bytes) -> None:
    """The first byte picks the formula, the mode and the format."""
    choice = data[0] if data else 0
    formats = (None, None, None, *FORMATS)
    try:
        verdict = check(
            SATISFIABLE if choice & 1 else UNSATISFIABLE,
            data[1:],
            forward=bool(choice & 2),
            honour_deletions=bool(choice & 4),
            proof_format=formats[(choice >> 3) % len(formats)],
        )
    except CheckError:
        return
    if verdict.proof_format == "lidrup":  # its queries may have assumptions, and see few clauses
        is_false = verdict.answers[-1:] == ("SAT",) and not choice & 1
    else:
        is_false = bool(choice & 1) != (verdict.proof_format == "model")
    if verdict.verified and is_false:
        raise AssertionError("a false claim was verified")


def formula_seeds() -> list[bytes]:
    text = "c a comment\np cnf 3 2\n1 -2 0\n+3 2\n0\n%\n0\n"
    dialects = [b"p inccnf\n1 2 0\na -1 0\n", b"c 1 name\np gcnf 2 2 1\n{0} 1 0\n{1} -2 0\n"]
    return [text.encode(), text.encode("utf-16"), gzip.compress(text.encode()), *dialects]


def proof_seeds() -> list[bytes]:
    seeds = [b"\1s SATISFIABLE\nv 1 2 3 4 0\n", b"\0005 0\nd 5 0\n", b"\09 5 1 0 -1 0\n9 d 9 0\n"]
    for proof_format in FORMATS:
        if proof_format != "model":
            proof = io.BytesIO()
            proofsat.solve(UNSATISFIABLE, proof=proof, proof_format=proof_format)
            seeds += [bytes([choice]) + proof.getvalue() for choice in range(4)]
    return seeds


def main() -> None:
    readers = {"formula": (try_formula, formula_seeds), "proof": (try_proof, proof_seeds)}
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
