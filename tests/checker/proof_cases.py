"""Small formulas and proofs, and slow plain judges that share nothing with the checkers.

A DRAT step is `(kind, lits)` with kind "a" or "d". An LRAT step is `(id, lits, hints)`, or
`(None, [], ids)` for a deletion.
"""

import itertools

SQUARE = [[1, 2], [-1, 2], [1, -2], [-1, -2]]


def satisfiable(clauses):
    if not all(clauses):
        return False
    if not clauses:
        return True
    lit = min(clauses, key=len)[0]
    return any(
        satisfiable([[x for x in clause if x != -true] for clause in clauses if true not in clause])
        for true in (lit, -lit)
    )


def conflicts(clauses, false):
    """Whether unit propagation finds a conflict once these literals are false."""
    false = set(false)
    while not any(-lit in false for lit in false):
        open_parts = [set(clause) - false for clause in clauses]
        if not all(open_parts):
            return True
        implied = {-min(part) for part in open_parts if len(part) == 1} - false
        if not implied:
            return False
        false |= implied
    return True


def is_tautology(clause):
    return any(-lit in clause for lit in clause)


def is_rat(clauses, lemma, pivot):
    return all(
        conflicts(clauses, [*lemma, *(set(other) - {-pivot})])
        for other in clauses
        if -pivot in other and not is_tautology(other)
    )


def redundant(clauses, lemma, pivots=None):
    """RUP, or RAT on one of the first `pivots` literals, by default on any."""
    return conflicts(clauses, lemma) or any(is_rat(clauses, lemma, lit) for lit in lemma[:pivots])


def refutes(clauses, steps):
    """Check every DRAT step in order, with every deletion applied."""
    live = [set(clause) for clause in clauses]
    for kind, lits in steps:
        if conflicts(live, []):
            break
        if kind == "a":
            if not redundant(live, lits):
                return False
            live.append(set(lits))
        elif set(lits) in live:
            live.remove(set(lits))
    return conflicts(live, [])


def random_clause(rng, variables, sizes):
    return [rng.choice([1, -1]) * rng.randint(1, variables) for _ in range(rng.choice(sizes))]


def borderline(rng, variables=6):
    """A satisfiable formula and an unsatisfiable one that has one more clause at its end."""
    clauses = []
    while satisfiable(clauses):
        clauses.append(random_clause(rng, variables, [2, 3, 3, 3, 3, 4]))
    return clauses[:-1], clauses


def wander(rng, clauses, variables=8, length=25, faults=0.0, deletions=0.2, pivots=None):
    """Random DRAT steps, and the clauses after them. A lemma is valid but for a chance fault."""
    live, steps = list(clauses), []
    for _ in range(length):
        lemma = random_clause(rng, variables, [1, 1, 2, 2, 3])
        if live and rng.random() < deletions:
            victim = live.pop(rng.choice([-1, rng.randrange(len(live))]))
            steps.append(("d", rng.sample(victim, len(victim))))
        elif rng.random() < faults or redundant(live, lemma, pivots):
            live.append(lemma)
            steps.append(("a", lemma))
    return steps, live


def search_proof(clauses, path=()):
    """A RUP refutation that follows a search tree. Each lemma negates a path."""
    steps = []
    if not conflicts(clauses, path):
        var = min({abs(lit) for clause in clauses for lit in clause} - set(map(abs, path)))
        for lit in (var, -var):
            steps += search_proof(clauses, (*path, lit))
        return [*steps, ("a", list(path)), ("d", [*path, var]), ("d", [*path, -var])]
    return [("a", list(path))]


def refutation(rng, clauses):
    """A valid proof of an unsatisfiable formula, with RAT steps and deletions."""
    while True:
        steps, live = wander(rng, clauses, length=12, deletions=0.1)
        if not satisfiable(live):
            return steps + search_proof(live)


def pigeons(holes):
    places = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    pairs = itertools.combinations(places, 2)
    return places + [[-x, -y] for one, other in pairs for x, y in zip(one, other, strict=True)]


def varints(numbers):
    data = bytearray()
    for number in numbers:
        code = 2 * abs(number) + (number < 0)
        while code > 127:
            data.append(code & 127 | 128)
            code >>= 7
        data.append(code)
    return bytes(data)


def line(*tokens):
    return " ".join(map(str, tokens)).encode() + b"\n"


def drat_bytes(steps, binary=False):
    if binary:
        return b"".join(kind.encode() + varints([*lits, 0]) for kind, lits in steps)
    return b"".join(line(*(["d"] if kind == "d" else []), *lits, 0) for kind, lits in steps)


def lrat_bytes(steps, binary=False):
    parts = []
    for number, lits, hints in steps:
        if number is None:
            parts.append(b"d" + varints([*hints, 0]) if binary else line(1, "d", *hints, 0))
        else:
            numbers = [number, *lits, 0, *hints, 0]
            parts.append(b"a" + varints(numbers) if binary else line(*numbers))
    return b"".join(parts)


def lrat_steps(text):
    steps = []
    for first, *tokens in map(bytes.split, text.splitlines()):
        if tokens[0] == b"d":
            steps.append((None, [], [int(token) for token in tokens[1:-1]]))
        else:
            numbers = [int(token) for token in tokens]
            end = numbers.index(0)
            steps.append((int(first), numbers[:end], numbers[end + 1 : -1]))
    return steps


def dimacs(clauses):
    variables = max((abs(lit) for clause in clauses for lit in clause), default=0)
    return line("p cnf", variables, len(clauses)) + b"".join(line(*c, 0) for c in clauses)
