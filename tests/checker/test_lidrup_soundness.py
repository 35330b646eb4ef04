"""Honest LIDRUP proofs pass. Whatever else passes has the answers that brute force gives."""

import io
import itertools
import random

import pytest

from proofsat_checker import check

VARIABLES = range(1, 5)
LITERALS = [sign * var for var in VARIABLES for sign in (1, -1)]
MODELS = [set(model) for model in itertools.product(*((var, -var) for var in VARIABLES))]


def model_of(clauses, assumptions):
    fitting = (model for model in MODELS if model >= set(assumptions))
    return next((m for m in fitting if all(m.intersection(c) for c in clauses)), None)


def answer(clauses, assumptions):
    return "UNSAT" if model_of(clauses, assumptions) is None else "SAT"


class Run:
    """A random incremental problem and its proof by splitting, with ids in any order."""

    def __init__(self, rng):
        self.ids = iter(rng.sample([*range(1, 401), *range(2**40, 2**40 + 400)], 800))
        self.inputs, self.lines, self.answers, self.icnf = {}, [], [], "p inccnf\n"
        for _ in range(rng.randint(1, 3)):
            for _ in range(rng.randint(0, 5)):
                self.add(rng.choices(LITERALS, k=rng.choice([1, 2, 2, 3, 3])))
            self.solve(rng.choices(LITERALS, k=rng.randint(0, 2)))

    def add(self, clause):
        clause_id = next(self.ids)
        self.inputs[clause_id] = clause
        self.icnf += text([[*clause, 0]])
        self.lines.append(["i", clause_id, *reversed(clause), 0])

    def solve(self, assumptions):
        self.icnf += text([["a", *assumptions, 0]])
        self.lines.append(["q", *assumptions, 0])
        self.answers.append(answer(self.inputs.values(), assumptions))
        if model := model_of(self.inputs.values(), assumptions):
            self.lines += [["s", "SATISFIABLE"], ["m", *sorted(model), 0]]
        else:
            hints = self.refute(assumptions)
            self.lines += [["w", *hints, 0], ["r", *hints, 0], ["s", "UNSATISFIABLE"]]
            self.lines.append(["u", *assumptions, 0, *hints, 0])

    def refute(self, true):
        """Hints that reach a conflict under these literals."""
        if any(-literal in true for literal in true):
            return []
        for clause_id, clause in self.inputs.items():
            if all(-literal in true for literal in clause):
                return [clause_id]
        var = next(var for var in VARIABLES if var not in true and -var not in true)
        return [self.learn([*true, var]), self.learn([*true, -var])]

    def learn(self, true):
        hints, clause_id = self.refute(true), next(self.ids)
        self.lines.append(["l", clause_id, *(-literal for literal in true), 0, *hints, 0])
        self.lines.append(["d", *(hint for hint in hints if hint not in self.inputs), 0])
        return clause_id


def text(lines):
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def mutated(lines, rng):
    lines = [list(line) for line in lines]
    for _ in range(rng.randint(1, 2)):
        line = rng.choice(lines)
        place = rng.randrange(len(line))
        match rng.randrange(5):
            case 0 if len(lines) > 1:
                lines.remove(line)
            case 1:
                lines.remove(line)
                lines.insert(rng.randint(0, len(lines)), line)
            case 2 if place:
                del line[place]
            case 3:
                line[place] = rng.choice(rng.choice(lines))
            case _:
                line.insert(place + 1, rng.choice(LITERALS))
    return lines


def forged(run, rng):
    """The run with one conclusion replaced by a random one of the opposite kind."""
    at = rng.choice([i for i, line in enumerate(run.lines) if line[0] == "s"])
    query = next(line for line in reversed(run.lines[:at]) if line[0] == "q")
    hints = rng.choices(list(run.inputs) or [1], k=rng.randint(0, 3))
    lie = [["s", "SATISFIABLE"], ["m", *sorted(rng.choice(MODELS)), 0]]
    if run.lines[at] == lie[0]:
        lie = [["s", "UNSATISFIABLE"], ["u", *query[1:], *hints, 0]]
    return run.lines[:at] + lie + run.lines[at + 2 :]


def require_true_of_formula(clauses, lines, answers):
    queries = [line[1:-1] for line in lines if line[0] == "q"]
    truth = [answer(clauses, assumptions) for assumptions in queries]
    assert answers[-1] == truth[-1]
    assert all(said == "SAT" or said == true for said, true in zip(answers, truth, strict=True))


@pytest.mark.parametrize("seed", range(8))
def test_a_changed_proof_is_verified_only_if_its_answers_are_true(seed):
    rng = random.Random(seed)
    survivors = 0
    for run in (Run(rng) for _ in range(12)):
        clauses, honest = list(run.inputs.values()), text(run.lines).encode()
        for formula in (clauses, io.StringIO(run.icnf)):
            verdict = check(formula, honest)
            assert (verdict.reason, list(verdict.answers)) == (None, run.answers)
        for lines in (mutated(run.lines, rng) for _ in range(25)):
            proof = text(lines).encode()
            if verdict := check(io.StringIO(run.icnf), proof):
                assert list(verdict.answers) == run.answers
            if verdict := check(clauses, proof, proof_format="lidrup"):
                require_true_of_formula(clauses, lines, verdict.answers)
                survivors += 1
    assert 0 < survivors < 150


@pytest.mark.parametrize("seed", range(4))
def test_a_false_conclusion_is_never_verified(seed):
    rng = random.Random(seed)
    for run in (Run(rng) for _ in range(25)):
        for _ in range(10):
            assert not check(list(run.inputs.values()), text(forged(run, rng)).encode())


@pytest.mark.parametrize("seed", range(4))
def test_a_proof_of_another_formula_is_verified_only_if_it_is_true_of_that_too(seed):
    rng = random.Random(seed)
    for run in (Run(rng) for _ in range(100)):
        clauses = [clause for clause in run.inputs.values() if rng.random() < 0.9]
        clauses += [[rng.choice(LITERALS)] for _ in range(rng.randint(0, 1))]
        if verdict := check(clauses, text(run.lines).encode()):
            require_true_of_formula(clauses, run.lines, verdict.answers)


@pytest.mark.parametrize("seed", range(4))
def test_a_cut_proof_never_answers_an_icnf_file(seed):
    run = Run(random.Random(seed))
    proof = text(run.lines).encode().rstrip()
    passed = [cut for cut in range(len(proof) + 1) if check(io.StringIO(run.icnf), proof[:cut])]
    assert passed == [len(proof)]
