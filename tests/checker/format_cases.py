"""Writers of FRAT and binary LIDRUP, on top of `proof_cases`."""

from tests.checker.proof_cases import line, varints


def frat_segments(rng, clauses, steps):
    """DRAT steps as FRAT, with ids in any order, and hints that are random or absent."""
    fresh = iter(rng.sample(range(1, 10**6), len(clauses) + len(steps)))
    live = [(next(fresh), clause) for clause in clauses]
    segments = [["o", number, *clause] for number, clause in rng.sample(live, len(live))]
    for kind, lits in steps:
        if kind == "d":
            entry = next((entry for entry in live if set(entry[1]) == set(lits)), (1, lits))
            live = [other for other in live if other is not entry]
            segments.append(["d", entry[0], *lits])
        else:
            live.append((next(fresh), lits))
            segments.append(["a", live[-1][0], *lits])
            if rng.random() < 0.5:
                segments.append(["l", *(rng.choice([1, -1]) * rng.choice(live)[0] for _ in lits)])
    return segments + [["f", number, *clause] for number, clause in live]


def frat_bytes(segments, binary=False):
    if not binary:
        return b"".join(line(*segment, 0) for segment in segments)
    parts = []
    for letter, *numbers in segments:
        if letter in "oadf":  # the id is not doubled
            half, is_odd = divmod(numbers[0], 2)
            parts += [letter.encode(), varints([-half if is_odd else half]) if half else b"\1"]
            parts.append(varints([*numbers[1:], 0]))
        else:
            parts += [letter.encode(), varints([*numbers, 0])]
    return b"".join(parts)


def binary_lidrup(lines):
    return b"".join(
        str(letter).encode()
        + b"".join(word.encode() if isinstance(word, str) else varints([word]) for word in rest)
        for letter, *rest in lines
    )


def lidrup_lines(text):
    """Lines that end in `|`, as lists of letters and numbers."""
    rows = (row.split() for row in text.split("|"))
    return [[word if word.isalpha() else int(word) for word in row] for row in rows if row]
