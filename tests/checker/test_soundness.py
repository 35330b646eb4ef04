"""No proof refutes a satisfiable formula, and valid proofs pass, in every format and mode."""

import contextlib
import io
import random
from itertools import product

import pytest

from proofsat_checker import CheckError, check, kernel
from proofsat_checker._errors import FormulaWarning
from proofsat_checker._formula import read
from tests.checker import proof_cases as cases

MODES = [
    {"forward": forward, "honour_deletions": honour, "rup_only": rup_only}
    for forward in (False, True)
    for honour in (False, True)
    for rup_only in (False, True)
]
SEEDS = range(6)


def kernel_accepts(clauses, text):
    try:
        kernel.verify(cases.dimacs(clauses).splitlines(), text.splitlines())
    except kernel.RefusalError:
        return False
    return True


def drat_verdicts(clauses, steps):
    return [
        check(clauses, cases.drat_bytes(steps, binary), proof_format=name, **mode).verified
        for name, binary in (("drat", False), ("drat-binary", True))
        for mode in MODES
    ]


def lrat_verdicts(clauses, steps):
    return [
        kernel_accepts(clauses, cases.lrat_bytes(steps)),
        *(
            check(
                clauses, cases.lrat_bytes(steps, binary), proof_format=name, rup_only=rup
            ).verified
            for name, binary in (("lrat", False), ("lrat-binary", True))
            for rup in (False, True)
        ),
    ]


def elaborate(clauses, steps, folder):
    path = folder / "proof.lrat"
    assert check(clauses, cases.drat_bytes(steps), honour_deletions=True, write_lrat=path)
    return cases.lrat_steps(path.read_bytes())


def mutate(rng, steps):
    """Drop, repeat or move a step, or change one number in one of its lists."""
    steps = [[list(part) if isinstance(part, list) else part for part in step] for step in steps]
    index = rng.randrange(len(steps))
    numbers = steps[index][rng.randrange(1, len(steps[index]))]
    choice = rng.randrange(6)
    if choice < 3:
        step = steps[index] if choice == 0 else steps.pop(index)
        if choice < 2:
            steps.insert(rng.randint(0, len(steps)), step)
    elif choice == 3 or not numbers:
        numbers.insert(rng.randint(0, len(numbers)), rng.choice([1, -1]) * rng.randint(1, 30))
    else:
        place = rng.randrange(len(numbers))
        numbers[place : place + 1] = [-numbers[place]] if choice == 4 else []
    return steps


@pytest.mark.parametrize("seed", SEEDS)
def test_the_proof_of_a_neighbour_and_its_mutants_refute_no_satisfiable_formula(seed, tmp_path):
    rng = random.Random(seed)
    for _ in range(8):
        sat, unsat = cases.borderline(rng)
        neighbour = [*sat, [*unsat[-1], 20]]  # the same clause numbers, but satisfiable
        drat = cases.refutation(rng, unsat)
        lrat = elaborate(unsat, drat, tmp_path)
        for turn in range(4):
            assert not any(drat_verdicts(neighbour, mutate(rng, drat) if turn else drat))
            assert not any(lrat_verdicts(neighbour, mutate(rng, lrat) if turn else lrat))


@pytest.mark.parametrize("seed", SEEDS)
def test_random_drat_steps_refute_no_satisfiable_formula(seed):
    rng = random.Random(seed)
    for _ in range(25):
        sat, _ = cases.borderline(rng)
        steps, live = cases.wander(rng, sat, length=40, faults=0.06)
        ending = [("a", [])] if cases.satisfiable(live) else cases.search_proof(live)
        assert not any(drat_verdicts(sat, steps + ending))


@pytest.mark.parametrize("seed", SEEDS)
def test_random_lrat_steps_keep_a_formula_satisfiable(seed):
    """A proof grows by each random step that the checker lets pass, so a bad one would show."""
    rng = random.Random(seed)
    accepted = 0
    for _ in range(6):
        sat, _ = cases.borderline(rng, variables=3)
        live, steps = dict(enumerate(sat, 1)), []
        for number in range(len(sat) + 1, len(sat) + 60):
            lemma = cases.random_clause(rng, 4, [0, 1, 1, 2])
            hints = [
                rng.choice([1, 1, -1]) * rng.choice(list(live)) for _ in range(rng.randrange(4))
            ]
            longer = [*steps, (number, lemma, hints)]
            verdict = check(sat, cases.lrat_bytes(longer), proof_format="lrat")
            assert not verdict
            if verdict.step is None:
                live[number], steps, accepted = lemma, longer, accepted + 1
                assert cases.satisfiable(list(live.values()))
                victim = rng.choice(list(live))
                steps.append((None, [], [victim]))
                del live[victim]
        assert not any(lrat_verdicts(sat, [*steps, (number + 1, [], list(live))]))
    assert accepted > 10


@pytest.mark.parametrize("seed", SEEDS)
def test_forward_checking_agrees_with_the_definition_and_backward_accepts_as_much(seed):
    rng = random.Random(seed)
    outcomes = set()
    for _ in range(40):
        _, unsat = cases.borderline(rng)
        steps = cases.refutation(rng, unsat)
        for proof in (steps, mutate(rng, steps), [*cases.wander(rng, unsat)[0], *steps]):
            valid = cases.refutes(unsat, proof)
            outcomes.add(valid)
            data = cases.drat_bytes(proof)
            assert check(unsat, data, forward=True, honour_deletions=True).verified == valid
            assert check(unsat, data, honour_deletions=True).verified >= valid
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_literal_outlives_its_deleted_reason_if_it_has_another(seed, tmp_path):
    rng = random.Random(seed)
    outcomes = set()
    for _ in range(20):
        _, unsat = cases.borderline(rng)
        chains = [[x] for x in (11, 12, 13)] + [[-x, y] for x in (11, 12, 13) for y in (14, 15)]
        clauses = rng.sample(chains, 9) + [[*clause, -rng.randint(14, 15)] for clause in unsat]
        steps = cases.search_proof(unsat)
        for victim in rng.sample(chains, 4):
            steps.insert(rng.randint(0, len(steps) // 2), ("d", victim))
        valid = cases.refutes(clauses, steps)
        outcomes.add(valid)
        data = cases.drat_bytes(steps)
        assert check(clauses, data, forward=True, honour_deletions=True).verified == valid
        if valid:
            assert all(lrat_verdicts(clauses, elaborate(clauses, steps, tmp_path))[:2])
    assert True in outcomes


@pytest.mark.parametrize("seed", SEEDS)
def test_the_outputs_of_a_verified_proof_are_valid(seed, tmp_path):
    rng = random.Random(seed)
    paths = {f"write_{kind}": tmp_path / kind for kind in ("core", "drat", "lrat")}
    rat_lemmas = 0
    for _ in range(30):
        _, unsat = cases.borderline(rng, variables=8)
        mode = {"forward": rng.random() < 0.3, "honour_deletions": rng.random() < 0.5}
        verdict = check(unsat, cases.drat_bytes(cases.refutation(rng, unsat)), **mode, **paths)
        if not verdict:  # RAT may depend on a deletion that was ignored
            assert not mode["honour_deletions"]
            continue
        rat_lemmas += verdict.rat_lemmas
        core = [unsat[number - 1] for number in verdict.core]
        assert list(read(tmp_path / "core", strict=True)) == core
        assert not cases.satisfiable(core)
        rows = [row.split() for row in (tmp_path / "drat").read_text().splitlines()]
        trimmed = [
            ("d" if r[0] == "d" else "a", [int(x) for x in r[:-1] if x != "d"]) for r in rows
        ]
        assert cases.refutes(unsat, trimmed)
        if len({frozenset(clause) for clause in unsat}) == len(unsat):
            assert cases.refutes(core, trimmed)
        lrat = cases.lrat_steps((tmp_path / "lrat").read_bytes())
        assert lrat_verdicts(unsat, lrat) == [True, *[True, not verdict.rat_lemmas] * 2]
        assert check(unsat, cases.lrat_bytes(lrat, binary=True)).proof_format == "lrat-binary"
    assert rat_lemmas > 0


@pytest.mark.parametrize(
    "steps",
    [
        pytest.param([(4, [], [])], id="an empty clause with no hints"),
        pytest.param([(4, [], [-1])], id="an empty clause by RAT"),
        pytest.param([(4, [], [4])], id="a hint to itself"),
        pytest.param([(4, [], [5]), (5, [], [4])], id="a hint to a future clause"),
        pytest.param(
            [(None, [], [1]), (4, [-1], []), (5, [], [4, 1])], id="a hint to a deleted clause"
        ),
        pytest.param([(4, [-1], []), (5, [], [4, 1])], id="RAT with no candidate"),
        pytest.param([(4, [-2], [-3]), (5, [], [4, 1, 2])], id="RAT that omits a candidate"),
        pytest.param([(4, [-2], [-3, -3]), (5, [], [4, 1, 2])], id="RAT with a candidate twice"),
        pytest.param([(1, [-1], []), (5, [], [1])], id="an id used again"),
    ],
)
def test_known_lrat_tricks_fail(steps):
    assert not any(lrat_verdicts([[1], [-1, 2], [2, 1]], steps))


@pytest.mark.parametrize(
    "steps",
    [
        [("a", [])],
        [("d", [1]), ("a", [-1]), ("a", [])],
        [("d", [-1, 2]), ("a", [-2]), ("a", [])],
        [("a", [3]), ("d", [3]), ("a", [-3]), ("a", [])],
    ],
)
def test_deleting_a_unit_or_a_reason_gives_no_false_conflict(steps):
    assert not any(drat_verdicts([[1], [-1, 2]], steps))


@pytest.mark.parametrize("instead", [[("a", [1, 2, 3]), ("d", [1, 2, 3])], [("a", [1, 2, 5, 3])]])
def test_the_lemma_before_is_of_no_help_if_it_is_deleted_or_too_weak(instead):
    def signs(count):
        return [list(lits) for lits in product(*((var, -var) for var in range(1, count + 1)))]

    def verdict(last):
        steps = [("a", lits) for count in (3, 2, 1, 0) for lits in signs(count)]
        proof = cases.drat_bytes([*steps[2:8], *last, *steps[8:]])
        return check(signs(4), proof, proof_format="drat", rup_only=True)

    assert verdict([("a", [1, 2, 3])]).verified
    assert verdict(instead).lemma == (1, 2)


@pytest.mark.parametrize("proof", [b"", b"0\n", b"a\0", b"6 0 5 0\n", b"3 0 0\n"])
def test_a_header_that_overcounts_adds_no_empty_clause(proof):
    text = b"p cnf 2 5\n1 2 0\n-1 0\n"
    with pytest.warns(FormulaWarning):
        assert not check(io.BytesIO(text), proof)
    with pytest.raises(kernel.RefusalError, match="miscounts"):
        kernel.verify(text.splitlines(), proof.splitlines())


@pytest.mark.parametrize("name", ["drat", "drat-binary", "lrat", "lrat-binary"])
def test_a_proof_cut_at_any_byte_is_verified_only_once_it_is_whole(name, tmp_path):
    clauses = [[lit * 1000 for lit in clause] for clause in cases.pigeons(3)]
    steps = cases.search_proof(clauses)
    if name.startswith("lrat"):
        data = cases.lrat_bytes(elaborate(clauses, steps, tmp_path), name.endswith("binary"))
    else:
        data = cases.drat_bytes(steps, name.endswith("binary"))
    verified = []
    for size in range(len(data) + 1):
        verdict = check(clauses, data[:size], proof_format=name if size % 2 else None)
        assert verdict.verified == (verdict.reason is None)
        verified.append(verdict.verified)
    assert verified == sorted(verified)
    assert verified[-1]
    assert not verified[len(data) // 4]


@pytest.mark.parametrize("name", [None, "drat", "drat-binary", "lrat", "lrat-binary"])
def test_random_bytes_are_refused_with_a_reason(name):
    rng = random.Random(name)
    alphabets = [range(256), b"ad\0\0\1\2\3\4\5\x08\x80\xff", b"0001234--d  \n\n\r\tc", b"9999 0\n"]
    for _ in range(400):
        data = bytes(rng.choices(rng.choice(alphabets), k=rng.randrange(80)))
        with contextlib.suppress(CheckError):  # it began like an archive
            verdict = check(cases.SQUARE[1:], data, proof_format=name, **rng.choice(MODES))
            assert not verdict
            assert verdict.reason
        assert not kernel_accepts(cases.SQUARE[1:], data)
