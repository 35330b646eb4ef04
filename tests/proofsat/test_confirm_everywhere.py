"""`confirm=` on `Solver`, `unsat_core` and `Problem`."""

import copy
import os
import pickle
import random
from itertools import combinations

import pytest

import proofsat
from proofsat import CertificationError, OptionError, Solver, Status, unsat_core
from proofsat.logic import Problem, any_of, at_least, at_most
from proofsat_checker._front.confirm._unit import kernel
from proofsat_checker._front.confirm.kernel_session import KernelSession
from tests.formulas import pigeons
from tests.oracles import satisfiable

KERNEL = ("kernel",)
CHAIN = [[1, 2], [-1, 3], [-3, 4]]
COPIES = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


@pytest.fixture
def refusing(monkeypatch):
    """The kernel is shown no input clause, so it has to refuse."""
    add_inputs, verify = KernelSession.add_inputs, kernel.verify
    monkeypatch.setattr(KernelSession, "add_inputs", lambda it, _, at: add_inputs(it, [], at))
    monkeypatch.setattr(kernel, "verify", lambda _, *rest: verify([b"p cnf 0 0"], *rest))
    return pytest.raises(CertificationError, match="the kernel refuses it")


def clauses_problem(clauses, confirm="kernel", **options):
    p = Problem(confirm=confirm)
    p._options.update(options)
    for place, clause in enumerate(clauses):
        p.rule(place, any_of(p.var(x) if x > 0 else ~p.var(-x) for x in clause))
    return p


def counts_problem(**options):
    p = Problem(confirm="kernel")
    p._options.update(options)
    x = [p.var(name) for name in range(8)]
    p.rule("many", at_least(5, x))
    p.rule("few", p.var("on").implies(at_most(3, x)))
    return p, p.var("on")


@pytest.mark.parametrize("seed", range(10))
def test_a_changing_solver_has_each_refutation_confirmed(seed):
    rng, clauses = random.Random(seed), []

    def some(count):
        return [rng.choice((1, -1)) * rng.randint(1, 12) for _ in range(count)]

    with Solver([[12, -12]], confirm="kernel", options={"_self_check": 1}) as solver:
        for _ in range(70):
            clauses.append(some(3))
            solver.add_clause(clauses[-1])
            on, extra, assumed = solver.activation_lit(), some(2), some(3)
            solver.add_clause(extra, when=on)
            is_sat = satisfiable([*clauses, extra, *([lit] for lit in assumed)])
            assert bool(solver.solve([on, *assumed])) == is_sat
            if not is_sat:
                solver.why(minimal=True)
            assert solver.confirmed_by == (() if is_sat else KERNEL)
            solver.deactivate(on)
            assert solver.confirmed_by == ()


@pytest.mark.parametrize("many", [False, True])
def test_many_queries_feed_each_step_once(monkeypatch, many):
    seen, add_steps = [], KernelSession.add_steps

    def note(session, lines):
        seen.extend(line.split()[0] for line in lines if b"d" not in line)
        add_steps(session, lines)

    monkeypatch.setattr(KernelSession, "add_steps", note)
    monkeypatch.setattr(kernel, "verify", None)
    clauses = [[*clause, 100] for clause in pigeons(5)]
    queries = [[-100, lit] for lit in range(1, 9)]
    if many:
        results = proofsat.solve_many(clauses, queries, jobs=2, confirm="kernel")
        assert {result.confirmed_by for result in results} == {KERNEL}
    else:
        solver = Solver(clauses, confirm="kernel")
        assert {(solver.solve(q), solver.confirmed_by) for q in queries} == {(Status.UNSAT, KERNEL)}
    assert len(seen) == len(set(seen)) > 0


@pytest.mark.parametrize(
    "ask",
    [
        lambda: proofsat.solve(pigeons(3), confirm="kernel"),
        lambda: proofsat.solve_many(CHAIN, [[1, -4]], jobs=2, confirm="kernel"),
        lambda: Solver(CHAIN, confirm="kernel").solve([1, -4]),
        lambda: list(Solver(CHAIN, confirm="kernel").models()),
        lambda: unsat_core(pigeons(2), confirm="kernel"),
        lambda: unsat_core(pigeons(2), minimal=False, confirm="kernel"),
        lambda: clauses_problem(pigeons(2)).solve(),
        lambda: clauses_problem(pigeons(4), _structure_wait=0).solve(),
        lambda: clauses_problem(pigeons(2)).explain(),
        lambda: list(clauses_problem(pigeons(2)).explanations()),
        lambda: clauses_problem([[1, 2], [1, -2]]).forced(),
        lambda: list(clauses_problem(CHAIN).solutions()),
    ],
)
def test_a_kernel_that_refuses_leaves_no_answer(refusing, ask):
    with refusing:
        ask()


def test_another_program_can_confirm_them_too(drat_trim):
    solver = Solver(CHAIN, confirm="drat-trim")
    assert not solver.solve([1, -4])
    p = clauses_problem(pigeons(4), "drat-trim", _structure_wait=0)
    for answer in (solver, unsat_core(pigeons(2), confirm="drat-trim"), p.solve(), p.explain()):
        assert answer.confirmed_by == ("drat-trim",)


@pytest.mark.parametrize(
    "make",
    [Solver, Problem, lambda **k: unsat_core("none", **k), lambda **k: Problem.read("none", **k)],
)
def test_an_unknown_name_is_refused_at_once(make):
    with pytest.raises(OptionError, match="no second checker"):
        make(confirm="colonel")


@pytest.mark.parametrize("twin_of", COPIES)
def test_copies_keep_their_second_checker(twin_of):
    solver = twin_of(Solver(CHAIN, confirm="kernel"))
    assert (solver.solve([1, -4]), solver.confirmed_by) == (Status.UNSAT, KERNEL)
    p = twin_of(clauses_problem(pigeons(2)))
    for answer in (p.solve(), p.explain(), unsat_core(pigeons(2), confirm="kernel")):
        assert twin_of(answer).confirmed_by == KERNEL
    assert twin_of(clauses_problem(pigeons(2), None)).solve().confirmed_by == ()


def test_a_solver_is_usable_after_ctrl_c_in_the_kernel(monkeypatch):
    add_inputs = KernelSession.add_inputs

    def interrupted(*arguments):
        add_inputs(*arguments)
        os.kill(os.getpid(), 2)

    monkeypatch.setattr(KernelSession, "add_inputs", interrupted)
    solver = Solver(pigeons(4), confirm="kernel")
    with pytest.raises(KeyboardInterrupt):
        solver.solve()
    assert (solver.solve(), solver.confirmed_by) == (Status.UNSAT, KERNEL)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_solver_leaves_its_parents_proof_alone():
    solver = Solver(pigeons(6), confirm="kernel")
    assert solver.solve(conflicts=50) is Status.UNKNOWN
    if (child := os.fork()) == 0:
        try:
            os._exit(solver.solve([1]).value)
        finally:
            os._exit(1)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == Status.UNSAT.value
    assert (solver.solve(), solver.confirmed_by) == (Status.UNSAT, KERNEL)


def test_the_kernel_is_shown_the_core_and_no_more(monkeypatch):
    shown, add_inputs = [], KernelSession.add_inputs

    def note(session, literals, first_id):
        shown.extend(literals)
        add_inputs(session, literals, first_id)

    monkeypatch.setattr(KernelSession, "add_inputs", note)
    core = unsat_core([[1], [5, 6], [-2]], hard=[[-1, 2]], confirm="kernel")
    assert (core.members, core.confirmed_by, shown) == ([0, 2], KERNEL, [-1, 2, 0, 1, 0, -2, 0])
    assert unsat_core([[1], [-1]]).confirmed_by == ()


def test_a_core_that_time_left_unconfirmed_says_so(monkeypatch):
    def run_out(*_):
        raise proofsat.TimeLimitError

    monkeypatch.setattr("proofsat._portfolio.hybrid.Hybrid.solve", run_out)
    with pytest.warns(UserWarning, match="not confirmed by kernel: the search was stopped"):
        assert unsat_core([[1], [-1]], confirm="kernel").confirmed_by == ()


def test_a_problem_that_was_read_and_has_symmetry_is_confirmed(tmp_path):
    pairs = [f"-{a} -{b} 0" for a, b in combinations(range(1, 4), 2)]
    (tmp_path / "f.cnf").write_text("\n".join(["p cnf 3 5", "1 0", "2 3 0", *pairs]))
    assert Problem.read(tmp_path / "f.cnf", confirm="kernel").solve().confirmed_by == KERNEL
    assert clauses_problem(pigeons(9), _structure_wait=0).solve().confirmed_by == KERNEL


def test_small_counts_are_refuted_by_clauses():
    p, on = counts_problem()
    assert (p.solve(on).confirmed_by, p.explain(on).confirmed_by) == (KERNEL, KERNEL)
    assert (p.solve().confirmed_by, p.forced()) == ((), {"on": False})


@pytest.mark.parametrize(
    "ask",
    [
        lambda p, on: p.solve(on),
        lambda p, on: p.explain(on),
        lambda p, on: next(p.explanations(on)),
        lambda p, on: p.forced(),
        lambda p, on: p.forced(jobs=2),
        lambda p, on: list(p.solutions(given=[on])),
        lambda p, on: p.relax(on),
        lambda p, on: list(p.relaxations(on)),
        lambda p, on: p.maximize([on]),
    ],
)
def test_an_answer_that_rests_on_sums_says_so_each_time(ask):
    p, on = counts_problem(_clausal=0)
    for _ in range(2):
        with pytest.warns(UserWarning, match="not confirmed by kernel: it rests on sums") as said:
            answer = ask(p, on)
        assert [warning.filename for warning in said] == [__file__]
        assert getattr(answer, "confirmed_by", ()) == ()
