"""A small LRAT and LSR checker for those who will not trust fast code.

    python kernel.py FORMULA.cnf PROOF.lrat

It needs only the standard library, so this file can be copied out and read alone. It prints
`s VERIFIED` and exits with 0 only if the proof shows that the formula is unsatisfiable.

Why that is so: the live clauses start as the formula. Deleting one keeps them satisfiable, and so
does adding a lemma that passes `check_lemma`. If the empty clause is ever among them they are not
satisfiable, so neither was the formula.

Both files are plain text with one clause or step a line. Nothing irregular is tolerated.
In LSR a repeat of a lemma's first literal begins a witness, and in LRAT it means nothing. Either
reading is sound, so both are tried.
"""

import io
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import BinaryIO

Clause = frozenset[int]

NUMBERS = re.compile(rb"(?:(?:0|-?[1-9][0-9]{0,18}) )*")
TRUE = 10**20  # a literal that always holds, and that is too long to be in a file


class RefusalError(Exception):
    """The files do not show that the formula is unsatisfiable."""


def require(condition: bool, why: str) -> None:
    if not condition:
        raise RefusalError(why)


# Reading


def rows(lines: Iterable[bytes]) -> Iterator[tuple[int, list[bytes]]]:
    """The number and the tokens of each line that is not blank or a comment."""
    for number, line in enumerate(lines, 1):
        require(b"\r" not in line.rstrip(), f"line {number} holds a lone carriage return")
        tokens = line.split()
        if tokens and not tokens[0].startswith(b"c"):
            yield number, tokens


def integers(tokens: list[bytes]) -> list[int]:
    text = b" ".join([*tokens, b""])
    require(NUMBERS.fullmatch(text) is not None, "expected only integers")
    return [int(token) for token in tokens]


def terminated(numbers: list[int]) -> list[int]:
    """The numbers before a 0 that must be the last and the only one."""
    require(numbers[-1:] == [0] and numbers.count(0) == 1, "expected a list that ends at its 0")
    return numbers[:-1]


def read_formula(lines: Iterable[bytes]) -> list[Clause]:
    """DIMACS CNF with a header that is exact about the clauses and bounds the variables."""
    header: list[int] = []
    clauses: list[Clause] = []
    for number, tokens in rows(lines):
        try:
            if not header:
                require(len(tokens) == 4 and tokens[:2] == [b"p", b"cnf"], "expected the header")
                header = integers(tokens[2:])
            else:
                clause = frozenset(terminated(integers(tokens)))
                require(all(abs(lit) <= header[0] for lit in clause), "a variable is too large")
                clauses.append(clause)
        except RefusalError as error:
            raise RefusalError(f"formula line {number}: {error}") from None
    require(header[1:] == [len(clauses)], "the formula's header is missing or miscounts")
    return clauses


# Reasoning


class Database:
    """The live clauses by id, and for each literal the ids of those that hold it."""

    def __init__(self) -> None:
        self.clauses: dict[int, Clause] = {}
        self.holding: defaultdict[int, set[int]] = defaultdict(set)
        self.last_id = 0

    def get(self, clause_id: int) -> Clause:
        if clause_id not in self.clauses:
            raise RefusalError(f"clause {clause_id} is not live")
        return self.clauses[clause_id]

    def add(self, clause_id: int, clause: Clause) -> None:
        require(clause_id > self.last_id, "ids must increase")
        self.last_id = clause_id
        self.clauses[clause_id] = clause
        for lit in clause:
            self.holding[lit].add(clause_id)

    def delete(self, clause_id: int) -> None:
        for lit in self.get(clause_id):
            self.holding[lit].remove(clause_id)
        del self.clauses[clause_id]


def reaches_conflict(database: Database, false: set[int], hints: list[int]) -> bool:
    """Whether the hints show that no model of the live clauses makes all of `false` false.

    If not, `false` has grown by literals that each such model must also make false.
    """
    for hint in hints:
        left = database.get(hint) - false
        if not left:
            return True
        if len(left) > 1:
            raise RefusalError(f"hint {hint} is neither unit nor false")
        false.add(-min(left))
    return False


def split_hints(hints: list[int]) -> tuple[list[int], dict[int, list[int]]]:
    """The hints before the first negative one, and those after each, by its clause id."""
    shared: list[int] = []
    by_candidate: dict[int, list[int]] = {}
    current = shared
    for hint in hints:
        if hint > 0:
            current.append(hint)
        else:
            current = by_candidate[-hint] = []
    return shared, by_candidate


def cut(numbers: list[int]) -> tuple[list[int], list[int]]:
    """The numbers before the first one comes again, and those from there on."""
    end = numbers.index(numbers[0], 1) if numbers and numbers[0] in numbers[1:] else len(numbers)
    return numbers[:end], numbers[end:]


def read_witness(numbers: list[int]) -> dict[int, int]:
    """`pivot true-literals [pivot variable image ...]` as a map that respects negation."""
    true, rest = cut(numbers)
    pairs = rest[1:]
    require(len(pairs) % 2 == 0, "the witness lacks an image")
    witness = {}
    for lit, image in [*((lit, TRUE) for lit in true), *zip(pairs[::2], pairs[1::2], strict=False)]:
        witness[lit], witness[-lit] = image, -image
    return witness


def check_lemma(
    database: Database, lemma_id: int, lemma: list[int], witness: dict[int, int], hints: list[int]
) -> None:
    """Require that the live clauses, if satisfiable, are so with the lemma too.

    RUP: no model falsifies the lemma.

    SR: take a model that falsifies the lemma, and give each literal the value that its image under
    the witness has there. If the model satisfies the images of the lemma and of the clauses that
    change, the new one satisfies everything. RAT is SR whose witness makes the first literal true.
    """
    shared, by_candidate = split_hints(hints)
    false = {*lemma, -TRUE}
    if any(-lit in false for lit in false) or reaches_conflict(database, false, shared):
        return
    require(len(lemma) > 0, "the hints for the empty clause end without a conflict")
    changed = {
        i for lit, to in witness.items() if to not in (lit, TRUE) for i in database.holding[lit]
    }
    for candidate, clause in [(lemma_id, lemma), *((i, database.get(i)) for i in changed)]:
        image = {witness.get(lit, lit) for lit in clause}
        if any(-lit in false or -lit in image for lit in image):
            continue
        require(
            reaches_conflict(database, false | image, by_candidate.get(candidate, [])),
            f"the hints end without a conflict, and RAT or SR fails for clause {candidate}",
        )


def apply_step(database: Database, tokens: list[bytes], is_lsr: bool) -> bool:
    """Apply `id d ids 0` or `id lits 0 hints 0`. Return whether it adds the empty clause."""
    if tokens[1:2] == [b"d"]:
        integers(tokens[:1])
        for clause_id in terminated(integers(tokens[2:])):
            database.delete(clause_id)
        return False
    clause_id, *numbers = integers(tokens)
    require(0 in numbers, "the lemma lacks its 0")
    end = numbers.index(0)
    lemma, witness = cut(numbers[:end]) if is_lsr else (numbers[:end], [])
    hints = terminated(numbers[end + 1 :])
    check_lemma(database, clause_id, lemma, read_witness(witness or lemma[:1]), hints)
    database.add(clause_id, frozenset(lemma))
    return not lemma


def verify(
    formula_lines: Iterable[bytes], proof_lines: Iterable[bytes], is_lsr: bool = False
) -> None:
    """Return if the proof refutes the formula, else raise RefusalError."""
    database = Database()
    formula = read_formula(formula_lines)
    for clause_id, clause in enumerate(formula, 1):
        database.add(clause_id, clause)
    for number, tokens in rows(proof_lines):
        try:
            if apply_step(database, tokens, is_lsr):
                return
        except RefusalError as error:
            raise RefusalError(f"proof line {number}: {error}") from None
    require(frozenset() in formula, "every step holds, but none adds the empty clause")


def verify_either(formula_lines: list[bytes], proof: BinaryIO) -> None:
    """Read the proof as LRAT, and failing that as LSR."""
    if not proof.seekable():
        proof = io.BytesIO(proof.read())
    try:
        verify(formula_lines, proof)
    except RefusalError:
        proof.seek(0)
        verify(formula_lines, proof, is_lsr=True)


def main(arguments: list[str]) -> int:
    if len(arguments) != 2:
        print("usage: python kernel.py FORMULA.cnf PROOF.lrat", file=sys.stderr)
        return 2
    try:
        with open(arguments[0], "rb") as formula, open(arguments[1], "rb") as proof:
            verify_either(list(formula), proof)
    except OSError as error:
        print(error, file=sys.stderr)
        return 2
    except RefusalError as error:
        print(f"c {error}\ns NOT VERIFIED")
        return 1
    print("s VERIFIED")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
