"""A plain reference for SR steps, and symmetric formulas to try them on."""

from itertools import combinations


def spelled(clause, true, mapping):
    """A step's numbers. `true` holds the witness's true literals besides the pivot."""
    pairs = [lit for pair in mapping.items() for lit in pair]
    return [*clause, clause[0], *true, *([clause[0], *pairs] if pairs else [])]


def image_of(clause, true, mapping):
    """None if the witness satisfies the clause. The mapping overrides `true`."""
    images = {**mapping, **{-lit: -image for lit, image in mapping.items()}}
    if any(lit in true and lit not in images for lit in clause):
        return None
    return [images.get(lit, lit) for lit in clause if lit in images or -lit not in true]


def propagate(live, false):
    """Hints that falsify a live clause, or None."""
    false, hints = set(false), []
    if any(-lit in false for lit in false):
        return []
    while True:
        for clause_id, clause in live.items():
            left = set(clause) - false
            if not left:
                return [*hints, clause_id]
            if len(left) == 1 and -min(left) not in false:
                false.add(-min(left))
                hints.append(clause_id)
                break
        else:
            return None


def hints_for(live, lemma_id, clause, true, mapping):
    """The hints that can be found, and whether they prove the step."""
    hints, is_whole = [], True
    for clause_id, other in {**live, lemma_id: clause}.items():
        image = image_of(other, [clause[0], *true], mapping)
        if image is not None and (image != other or clause_id == lemma_id):
            found = propagate(live, [*clause, *image])
            is_whole &= found is not None
            hints += [] if found is None else [-clause_id, *found]
    return hints, is_whole


def pigeons(count, holes):
    seats = [range(p * holes + 1, (p + 1) * holes + 1) for p in range(count)]
    apart = [[-a[h], -b[h]] for h in range(holes) for a, b in combinations(seats, 2)]
    return [*map(list, seats), *apart]


def pigeon_steps(count, holes):
    """Hole h is kept for pigeon h, by swapping any other pigeon there with that one."""
    for h in range(min(holes, count - 1)):
        for p in range(count - 1, h, -1):
            mine, theirs = h * holes + 1, p * holes + 1
            swap = {mine + k: theirs + k for k in range(holes) if k != h}
            yield [-(theirs + h)], [mine + h], swap | {b: a for a, b in swap.items()}


def random_step(rng, variables):
    def signed(names):
        return [rng.choice((name, -name)) for name in names]

    names = range(1, variables + 1)
    clause = signed(rng.sample(names, rng.randint(1, 2)))
    others = [name for name in names if name != abs(clause[0])]
    true = signed(rng.sample(others, rng.randint(0, 2)))
    mapped = rng.sample(names, rng.randint(0, 3))
    return clause, true, dict(zip(signed(mapped), signed(rng.choices(names, k=3)), strict=False))


def random_formula(rng, variables):
    return [
        [rng.choice((v, -v)) for v in rng.sample(range(1, variables + 1), rng.randint(1, 3))]
        for _ in range(rng.randint(1, 7))
    ]


def symmetric_formula(rng, variables, count):
    """Clauses, most of which a random exchange of literals keeps, and that exchange."""
    names = rng.sample(range(1, variables + 1), 2 * rng.randint(1, variables // 2))
    swap = {}
    for a, b in zip(names[::2], names[1::2], strict=True):
        sign = rng.choice((1, -1))
        swap |= {a: sign * b, b: sign * a}
    clauses = []
    for size in rng.choices((1, 2, 3), (1, 5, 30), k=count):
        clauses.append([rng.choice((v, -v)) for v in rng.sample(range(1, variables + 1), size)])
        if size > 1 or rng.random() < 0.5:
            clauses.append(image_of(clauses[-1], [], swap))
    return clauses, swap


def breaking_step(rng, swap):
    """Of two exchanged literals, the first is not the only true one."""
    a = rng.choice(list(swap))
    rest = {lit: image for lit, image in swap.items() if a not in (lit, abs(image))}
    return rng.choice([([-a, swap[a]], [swap[a]], rest), ([-a, swap[a]], [], swap)])


def refutation(rng, clauses, swap, variables):
    """Steps of (id, numbers, hints): random SR lemmas that hold, then a tree of RUP lemmas."""
    live, steps = dict(enumerate(clauses, 1)), []

    def learn(clause, numbers, hints):
        live[len(live) + 1] = clause
        steps.append((len(live), numbers, hints))

    def refute(false):
        if propagate(live, false) is None:
            refute([*false, len(false) + 1])
            refute([*false, -len(false) - 1])
        learn(false, false, propagate(live, false))

    for attempt in range(12):
        step = random_step(rng, variables) if attempt % 3 else breaking_step(rng, swap)
        if propagate(live, step[0]) is None:
            hints, holds = hints_for(live, len(live) + 1, *step)
            if holds:
                learn(step[0], spelled(*step), hints)
    refute([])
    return steps


def written(steps, proof_format, clause_count):
    """As dsr-trim writes them: binary steps begin with 1 or 3, and LSR with a deletion."""
    is_lsr = proof_format.startswith("lsr")
    rows = [[i, *lits, 0, *hints, 0] if is_lsr else [*lits, 0] for i, lits, hints in steps]
    if not proof_format.endswith("-binary"):
        return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()
    opening = b"\4" + varint(clause_count) + b"\0" if is_lsr else b""
    return opening + b"".join(bytes([1 + 2 * is_lsr]) + b"".join(map(varint, r)) for r in rows)


def varint(number):
    code = 2 * abs(number) + (number < 0)
    return bytes([code]) if code < 128 else bytes([code & 127 | 128, code >> 7])
