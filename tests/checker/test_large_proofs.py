"""The shortcuts that keep checking near linear change no verdict."""

import random

import pytest

from proofsat_checker import check


def line(clause):
    return " ".join(map(str, [*clause, 0]))


def conflicts(clauses, lemma=()):
    """Unit propagation, the slow way."""
    false, size = set(lemma), -1
    while size < len(false):
        size = len(false)
        for clause in clauses:
            if not (left := set(clause) - false):
                return True
            if len(left) == 1:
                false.add(-left.pop())
    return False


def churn(rng):
    """A formula, and steps that delete and derive its units and reasons, ending in any lemma."""

    def draw(sizes):
        return [rng.choice((var, var, -var)) for var in rng.sample(range(3, 13), rng.choice(sizes))]

    live = []
    while len(live) < 30:
        if not conflicts([*live, clause := draw((1, 2, 2, 2, 2, 3, 3))]):
            live.append(clause)
    formula, steps = list(live), []
    for _ in range(60):
        if rng.random() < 0.25 and live:
            steps.append("d " + line(live.pop(rng.randrange(len(live)))))
        elif conflicts(live, clause := draw((1, 1, 2, 3))) and not conflicts([*live, clause]):
            live.append(clause)
            steps.append(line(clause))
    implied = [lit for lit in range(-12, 13) if lit and conflicts(live, [lit])]
    guard = [-lit for lit in implied if -lit not in implied] + draw((0, 0, 0, 1))
    square = [[a, b] for a in (1, -1) for b in (2, -2)]
    ending = [[*dict.fromkeys([*clause, *guard])] for clause in square]
    live += ending
    holds = conflicts(live, [1]) and conflicts([*live, [1]])
    return formula + ending, [*steps, "1 0", "0"], holds


@pytest.mark.parametrize("forward", [False, True])
def test_honoured_deletions_leave_exactly_what_is_still_implied(forward):
    rng, seen = random.Random(1), set()
    for _ in range(150):
        formula, proof, holds = churn(rng)
        options = {"forward": forward, "honour_deletions": True, "rup_only": True}
        assert check(formula, proof, kernel=holds, **options).verified == holds
        seen.add(holds)
    assert seen == {False, True}


@pytest.mark.parametrize("forward", [False, True])
@pytest.mark.parametrize("deleted", [None, 10, 500, 1000])
def test_a_clause_deleted_from_a_long_watch_list_is_gone(forward, deleted):
    others = range(10, 1001)
    square = [[-1, a, b] for a in (2, -2) for b in (3, -3)]
    formula = [*([1, var] for var in others), [-var for var in others], *square]
    proof = [f"d 1 {deleted} 0"] * bool(deleted) + ["1 0", "2 0", "0"]
    verdict = check(formula, proof, forward=forward, rup_only=True, kernel=True)
    assert verdict.verified == (deleted is None)


def test_clauses_that_return_to_a_long_watch_list_are_used():
    others = range(10, 1001)
    square = [[-1, a, b] for a in (2, -2) for b in (3, -3)]
    formula = [*([1, var] for var in others), [-var for var in others], *square]
    deletions = [f"d 1 {var} 0" for var in others]
    assert check(formula, ["1 2 0", "1 -2 0", *deletions, "2 0", "0"], kernel=True, forward=True)


def test_unnamed_candidates_are_exactly_the_live_clauses():
    """Through additions, deletions and the moves that those cause, a step holds iff blocked."""
    rng = random.Random(2)
    for _ in range(100):
        live, steps, last = {1: [20], 2: [-20]}, [], 2
        while True:
            lemma = [rng.choice((var, -var)) for var in rng.sample(range(1, 7), 4)]
            opposing = [clause for clause in live.values() if -lemma[0] in clause]
            blocked = all(any(-lit in clause for lit in lemma[1:]) for clause in opposing)
            if blocked or rng.random() < 0.05:
                last += 1
                live[last] = lemma
                steps.append(f"{last} {line(lemma)} 0")
                if not blocked:
                    break
            elif len(live) > 8:
                gone = rng.choice(list(live)[2:])
                del live[gone]
                steps.append(f"{last} d {gone} 0")
        verdict = check([[20], [-20]], steps, proof_format="lrat")
        assert (verdict.verified, verdict.line) == (False, len(steps))
        assert "omits clause" in verdict.reason
