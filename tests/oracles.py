"""Judges that share nothing with the product."""

from collections import defaultdict
from functools import cache
from itertools import pairwise


@cache
def _truth_tables(count):
    """For each of `count` variables, a bit for every assignment that makes it true."""
    tables = []
    for place in range(count):
        width = 1 << place
        tables = [table | table << width for table in tables] + [((1 << width) - 1) << width]
    return tables


def satisfiable(clauses, assumptions=()):
    """By trying every assignment."""
    clauses = [*clauses, *([lit] for lit in assumptions)]
    variables = sorted({abs(lit) for clause in clauses for lit in clause})
    tables = dict(zip(variables, _truth_tables(len(variables)), strict=True))
    models = (1 << (1 << len(variables))) - 1
    for clause in clauses:
        allowed = 0
        for lit in clause:
            allowed |= tables[lit] if lit > 0 else ~tables[-lit]
        models &= allowed
    return models != 0


def satisfies(model, clauses):
    true = set(model)
    return not any(-lit in true for lit in true) and all(true.intersection(c) for c in clauses)


def assert_strict_lrat(clauses, text, is_whole=True):
    """The rules of the strictest LRAT checkers."""
    live = dict(enumerate(clauses, 1))
    holders = defaultdict(list)  # by literal, with deleted clauses too
    for clause_id, clause in live.items():
        for lit in set(clause):
            holders[lit].append(clause_id)
    last_id = len(clauses)
    lemma = None
    for line in text.splitlines():
        assert lemma != [], "a step follows the empty clause"
        words = line.split(" ")
        assert words[-1] == "0"
        if words[1] == "d":
            for word in words[2:-1]:
                del live[int(word)]
            continue
        clause_id, *numbers = map(int, words[:-1])
        assert clause_id > last_id
        last_id = clause_id
        lemma = numbers[: numbers.index(0)]
        assert len({abs(lit) for lit in lemma}) == len(lemma)
        hints = numbers[len(lemma) + 1 :]
        if hints and hints[0] > 0:
            _assert_conflict(live, set(lemma), hints)
        else:
            _assert_rat(live, lemma, hints, holders[-lemma[0]])
        live[clause_id] = lemma
        for lit in lemma:
            holders[lit].append(clause_id)
    assert (lemma == []) == is_whole


def _assert_rat(live, lemma, hints, holders):
    """Every candidate is named. One needs no hints only if its resolvent is a tautology."""
    starts = [place for place, hint in enumerate(hints) if hint < 0]
    assert [-hints[start] for start in starts] == [i for i in holders if i in live]
    for start, end in pairwise([*starts, len(hints)]):
        false = {*lemma, *live[-hints[start]]} - {-lemma[0]}
        if end > start + 1:
            _assert_conflict(live, false, hints[start + 1 : end])
        else:
            assert any(-lit in false for lit in false)


def _assert_conflict(live, false, hints):
    *units, conflict = hints
    for hint in units:
        (unit,) = [lit for lit in live[hint] if lit not in false]
        false.add(-unit)
    assert false.issuperset(live[conflict])
