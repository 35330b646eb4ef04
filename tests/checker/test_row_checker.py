"""The checker of cutting planes, against the same rules in Python's integers and brute force."""

from array import array
from itertools import chain, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proofsat_checker._errors import ProofError
from proofsat_checker._formula.literals import packed
from proofsat_checker._inference import RowChecker
from proofsat_checker._inference.sums import Row, RowList, clauses_as_rows, packed_rows

ADD, WEAKEN, DIVIDE, KEEP, DROP = range(1, 6)
LARGEST = 2**62 - 1
VARIABLES = (1, 2, 2**31 - 1)
LITERALS = [sign * var for var in VARIABLES for sign in (1, -1)]
MODELS = list(product(*((var, -var) for var in VARIABLES)))
PARTIAL = [[*filter(None, lits)] for lits in product(*((0, var, -var) for var in VARIABLES))]


def words(*items):
    return array("q", chain.from_iterable(items)).tobytes()


def checker_of(*rows):
    checker = RowChecker()
    checker.add_inputs(words(*(chain(*row.weights.items(), (0, row.bound)) for row in rows)), 1)
    return checker


def holds(row, true):
    return sum(weight for lit, weight in row.weights.items() if lit in true) >= row.bound


def is_confirmed(checker, row_id, assumed):
    try:
        checker.confirm(row_id, packed(assumed))
    except ProofError:
        return False
    return True


class Exact:
    """Raises `OverflowError` where a number would reach 2^62, and `KeyError` for a dead row."""

    def __init__(self, inputs):
        self.rows, self.weights, self.bound = {}, dict.fromkeys(LITERALS, 0), 0
        for row_id, row in enumerate(inputs, 1):
            self.add(row, 1)
            self.keep(row_id)

    def step(self, kind, subject, times):
        if kind == ADD:
            row = self.rows[subject]
            self.limit(times * row.bound)
            self.add(row, times)
            self.cap([sign * lit for lit in row.weights for sign in (1, -1)])
        elif kind == WEAKEN:
            self.add(Row({-subject: 1}, 0), times)
        elif kind == DIVIDE:
            self.weights = {lit: -(-weight // subject) for lit, weight in self.weights.items()}
            self.bound = -(-max(self.bound, 0) // subject)
            self.cap(LITERALS)
        elif kind == KEEP:
            self.keep(subject)
        else:
            del self.rows[subject]

    def add(self, row, times):
        self.bound = self.limit(self.bound + times * row.bound)
        for lit, weight in row.weights.items():
            net = self.weights[lit] + times * weight - self.weights[-lit]
            self.bound -= min(self.weights[lit] + times * weight, self.weights[-lit])
            self.weights[lit], self.weights[-lit] = self.limit(max(net, 0)), max(-net, 0)
            self.limit(-self.bound)

    def cap(self, literals):
        self.weights |= {lit: min(self.weights[lit], max(self.bound, 0)) for lit in literals}

    def keep(self, row_id):
        self.cap(LITERALS)
        kept = {lit: weight for lit, weight in self.weights.items() if weight}
        self.rows[row_id] = Row(kept, max(self.bound, 0))
        self.weights, self.bound = dict.fromkeys(LITERALS, 0), 0

    def limit(self, number):
        if number > LARGEST:
            raise OverflowError
        return number


def near(*powers):
    return st.builds(lambda p, less: 2**p - less, st.sampled_from(powers), st.integers(1, 3))


def rows_of(numbers):
    return st.builds(Row, st.dictionaries(st.sampled_from(LITERALS), numbers), numbers)


SMALL = st.integers(1, 6)
TIMES = st.one_of(SMALL, SMALL, st.just(0), near(5, 31, 59, 60, 61, 62))
STEPS = st.one_of(
    st.tuples(st.just(ADD), st.integers(1, 2), TIMES),
    st.tuples(st.just(ADD), st.integers(1, 4), SMALL),
    st.tuples(st.just(WEAKEN), st.sampled_from(LITERALS), TIMES),
    st.tuples(st.just(DIVIDE), TIMES.filter(bool), st.just(0)),
    st.tuples(st.sampled_from((KEEP, KEEP, KEEP, DROP)), st.integers(3, 5), st.just(0)),
)


@settings(max_examples=400)
@given(
    st.lists(rows_of(SMALL) | rows_of(SMALL | near(31, 32, 57)), min_size=3, max_size=3),
    st.lists(STEPS, min_size=3, max_size=12),
)
def test_steps_give_the_exact_row_and_it_follows_from_the_inputs(inputs, steps):
    checker, exact = checker_of(*inputs), Exact(inputs)
    solutions = [model for model in MODELS if all(holds(row, model) for row in inputs)]
    last_id = len(inputs)
    for kind, subject, times in [*steps, (KEEP, 0, 0)]:
        last_id += kind == KEEP
        step = kind, last_id if kind == KEEP else subject, times
        try:
            exact.step(*step)
        except (OverflowError, KeyError):
            with pytest.raises(ProofError, match=r"too large|not live"):
                checker.check_steps(words(step))
            return
        checker.check_steps(words(step))
    for row_id, row in exact.rows.items():
        assert all(holds(row, model) for model in solutions)
        for assumed in PARTIAL:
            can_hold = any(holds(row, model) for model in MODELS if set(assumed) <= set(model))
            assert is_confirmed(checker, row_id, assumed) != can_hold


CLAUSE = Row({1: 1, 2: 1}, 1)


@pytest.mark.parametrize(
    ("steps", "why"),
    [
        ([(ADD, 1, -1)], "multiplier -1"),
        ([(WEAKEN, 1, -(2**63))], "multiplier"),
        ([(WEAKEN, 1, 2**62)], "multiplier"),
        ([(ADD, 2, 2**61)], "a row times"),
        ([(ADD, 2, LARGEST)], "a row times"),
        ([(ADD, 3, LARGEST), (ADD, 3, 1)], "number .* is too large"),
        ([(WEAKEN, 1, LARGEST), (WEAKEN, 1, 1)], "number .* is too large"),
        ([(WEAKEN, 1, LARGEST), (WEAKEN, -1, LARGEST)] * 2, "number .* is too large"),
        *(([(DIVIDE, by, 0)], "divisor") for by in (0, -1, 2**62, 2**63 - 1)),
        *(([(KEEP, row_id, 0)], "must be above 3") for row_id in (3, 0, -1, 2**62)),
        *(([(ADD, row_id, 1)], "not live") for row_id in (4, 0, -1, 2**62, -(2**63))),
        ([(DROP, 1, 0), (DROP, 1, 0)], "not live"),
        ([(DROP, 1, 0), (ADD, 1, 1)], "not live"),
        *(([(WEAKEN, lit, 1)], "not a literal") for lit in (0, 2**31, -(2**31), -(2**63))),
    ],
)
def test_a_bad_step_is_refused(steps, why):
    with pytest.raises(ProofError, match=why):
        checker_of(CLAUSE, Row({1: 4}, 4), Row({}, 1)).check_steps(words(*steps))


@pytest.mark.parametrize(
    ("row", "steps", "refuted", "spared"),
    [
        (Row({1: 3, 2: 3}, 3), [(DIVIDE, 2, 0)], [-1, -2], [-1]),
        (Row({1: 2, 2: 2}, 3), [(DIVIDE, 2, 0)], [-1], []),
        (Row({1: 2, 2: 2}, 2), [(DIVIDE, 2, 0)], [-1, -2], [-1]),
        (Row({1: 5, 2: 1}, 2), [], [-1], [-2]),
        (Row({1: 1, -1: 1, 2: 1}, 2), [], [-2], []),
        (Row({1: 1, 2: 1}, 2), [(WEAKEN, 1, 1)], [-2], [-1]),
    ],
    ids=["weights up", "bound up", "no further", "capped", "both ways", "weakened"],
)
def test_each_rule_gives_what_it_should_and_no_more(row, steps, refuted, spared):
    checker = checker_of(row)
    checker.check_steps(words((ADD, 1, 1), *steps, (KEEP, 2, 0)))
    assert is_confirmed(checker, 2, refuted)
    assert not is_confirmed(checker, 2, spared)


def test_a_stored_weight_is_capped_so_that_its_multiples_fit():
    checker = checker_of(Row({1: 2**59}, 1))
    checker.check_steps(words((ADD, 1, 2**61), (KEEP, 2, 0)))
    assert (is_confirmed(checker, 2, [-1]), is_confirmed(checker, 2, [])) == (True, False)


def test_inputs_do_not_join_an_unfinished_total():
    checker = checker_of(CLAUSE)
    checker.check_steps(words((WEAKEN, 3, 5)))
    checker.add_inputs(clauses_as_rows(packed([4, 4, 0, 5, -5, 0, 0])), 2)
    cases = [(2, [-4]), (2, []), (3, [5]), (3, [-5]), (4, [])]
    assert [is_confirmed(checker, *case) for case in cases] == [True, False, False, False, True]


@given(rows_of(SMALL | near(58, 59, 60, 64, 200)), st.sampled_from(MODELS), st.integers(-1, 1))
def test_a_huge_row_is_evaluated_exactly_and_never_made_stronger(row, edge, off):
    row = row._replace(bound=sum(row.weights.get(lit, 0) for lit in edge) + off)
    checker, listed = RowChecker(), RowList([Row({}, 0), row])
    checker.add_inputs(packed_rows([row]), 1)
    for model in MODELS:
        assert set(listed.broken(packed(model))) == (set() if holds(row, model) else {1})
        assert not (holds(row, model) and is_confirmed(checker, 1, model))


def test_numbers_that_are_no_literals_make_nothing_true():
    assert RowList([CLAUSE]).broken(packed([-1, 0, -(2**31)])) == [0]
