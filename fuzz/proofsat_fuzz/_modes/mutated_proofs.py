"""Damaged proofs, on which the checkers may differ only in the documented ways.

A backward check skips the lemmas that the conflict does not need, and drat-trim also tries every
RAT pivot, so either may accept what the forward check refuses. The reverse is a fault, and so is
any acceptance of a satisfiable formula.
"""

import io
from random import Random

import proofsat
from proofsat import Formula

from .._case import Case
from .._faults import FaultError
from .._judges import Judges


def examine_mutant(case: Case, judges: Judges) -> None:
    """`case` is unsatisfiable."""
    judges.saw("mutated-proof")
    rng = Random(case.seed)
    written = io.BytesIO()
    proofsat.solve(case.clauses, proof=written, options=case.options)
    steps = [line.split()[:-1] for line in written.getvalue().splitlines()]
    clauses = list(case.clauses)
    if rng.random() < 0.4:
        del clauses[rng.randrange(len(clauses))]
    for _ in range(rng.randint(1, 2)):
        _mutate(steps, case, rng)
    proof = b"".join(b" ".join([*step, b"0\n"]) for step in steps)

    formula = Formula(clauses)
    honour = rng.random() < 0.3
    forward, backward = (
        proofsat.check(formula, proof, proof_format="drat", forward=way, honour_deletions=honour)
        for way in (True, False)
    )
    if forward and not backward:
        raise FaultError("checkers-disagree", "backward refuses what forward verifies")
    if backward and len(clauses) < len(case.clauses) and proofsat.solve(formula):
        raise FaultError("checkers-disagree", "our checker refuted a satisfiable formula")
    if forward and not honour:
        judges.require_drat_trim_to_agree(formula, proof, forward, "drat-trim-on-mutants")


def _mutate(steps: list[list[bytes]], case: Case, rng: Random) -> None:
    place = rng.randrange(len(steps) + 1)
    step = steps[place] if place < len(steps) else []
    clause = [b"%d" % lit for lit in dict.fromkeys(rng.choice(case.clauses))]
    literal_places = [i for i, word in enumerate(step) if word != b"d"]
    match rng.choice(("drop", "shorten", "flip", "advance", "delete", "invent")):
        case "drop":
            del steps[place : place + 1]
        case "shorten" if len(literal_places) > 1:
            del step[rng.choice(literal_places)]
        case "flip" if literal_places:
            chosen = rng.choice(literal_places)
            step[chosen] = b"%d" % -int(step[chosen])
        case "advance" if step:
            steps.insert(rng.randint(0, place), steps.pop(place))
        case "delete" if clause:
            steps.insert(place, [b"d", *clause])
        case _:
            steps.insert(place, clause[1:])
