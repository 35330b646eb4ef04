"""Every call of `Solver`, in any order, against brute force."""

import copy
import io
import pickle
import threading
import time
from array import array
from contextlib import ExitStack
from itertools import product

import numpy
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

import proofsat
from proofsat import Solver, StateError, Status
from proofsat.compat import pysat
from tests.formulas import EAGER, random_3sat
from tests.oracles import satisfiable, satisfies

VARIABLES = 7
literals = st.sampled_from([sign * var for var in range(1, VARIABLES + 1) for sign in (1, -1)])
few = st.lists(literals, max_size=3)


class Hook:
    """A tracer that keeps the proof, and calls `action` once, at the next step."""

    def __init__(self):
        self.added, self.lines, self.action = [], [], None

    def add(self, clause):
        self.added.append(clause)
        self.note(*clause)

    def delete(self, clause):
        self.note("d", *clause)

    def note(self, *words):
        self.lines.append(" ".join(map(str, [*words, 0])))
        action, self.action = self.action, None
        if action:
            action()


def raiser(error):
    def action():
        raise error

    return action


def from_another_thread(call):
    thread = threading.Thread(target=call)
    thread.start()
    thread.join()


class Calls(RuleBasedStateMachine):
    @initialize(seed=st.integers(0, 999), ratio=st.sampled_from([1, 2.5, 4]), eager=st.booleans())
    def make(self, seed, ratio, eager):
        self.clauses = [*random_3sat(VARIABLES, seed, ratio), [VARIABLES, -VARIABLES]]
        self.hook, self.log = Hook(), io.BytesIO()
        self.solver = self.first = Solver(
            self.clauses,
            options=EAGER if eager else {},
            tracer=self.hook,
            proof=self.log,
            proof_format="lidrup",
        )
        self.activations, self.live, self.scopes, self.pending = [], [], [], []
        self.blocks = []

    def teardown(self):
        if hasattr(self, "solver"):
            self.judge_the_logs()

    def judge_the_logs(self):
        if self.solver is self.first:
            self.solver.solve()
            assert proofsat.check(self.clauses, self.log.getvalue())
            assert proofsat.check(self.clauses, self.hook.lines, forward=True).step is None
            for lemma in self.hook.added:
                assert not satisfiable(self.clauses, [-lit for lit in lemma])

    def held(self):
        return [lit for scope in self.scopes for lit in scope]

    def assumed_with(self, lits):
        assumed, self.pending = self.held() + self.pending + lits, []
        return assumed

    def picks(self, data):
        pool = [sign * lit for lit in self.activations for sign in (1, 1, -1)]
        return data.draw(st.lists(st.sampled_from(pool), max_size=2)) if pool else []

    def judge(self, status, assumed):
        assert bool(status) == satisfiable(self.clauses, assumed)
        if status:
            assert satisfies(self.solver.model(), self.clauses + [[lit] for lit in assumed])
            assert all(map(self.solver.value, self.solver.model()))
            return
        failed = self.solver.why()
        assert len(failed) == len(set(failed) & set(assumed))
        assert not satisfiable(self.clauses, failed)
        assert bool(failed) == satisfiable(self.clauses)
        minimal = self.solver.why(minimal=True)
        assert not satisfiable(self.clauses, minimal)
        assert all(satisfiable(self.clauses, set(minimal) - {lit}) for lit in minimal)
        formula, proof = io.BytesIO(), io.BytesIO()
        self.solver.write_certificate(formula, proof)
        assert proofsat.check(io.BytesIO(formula.getvalue()), proof.getvalue())

    @rule(clause=st.lists(literals, min_size=2, max_size=4), data=st.data())
    def add_clause(self, clause, data):
        clause += self.picks(data)[:1]
        self.solver.add_clause(clause)
        self.clauses.append(clause)

    @rule(clause=st.lists(literals, min_size=2, max_size=4), as_numpy=st.booleans())
    def add_buffer(self, clause, as_numpy):
        self.solver.add_clauses(numpy.array([*clause, 0]) if as_numpy else array("i", [*clause, 0]))
        self.clauses.append(clause)

    @precondition(lambda self: len(self.activations) < 5)
    @rule(plain=st.sampled_from([False, False, True]))
    def take_a_variable(self, plain):
        lit = self.solver.new_var() if plain else self.solver.activation_lit()
        assert self.solver.max_var == lit > max([VARIABLES, *self.activations])
        self.activations.append(lit)
        self.live += [] if plain else [lit]

    @precondition(lambda self: self.live)
    @rule(clauses=st.lists(few, max_size=3), data=st.data())
    def add_when(self, clauses, data):
        lit = data.draw(st.sampled_from(self.live))
        self.solver.add_clauses(clauses, when=lit)
        self.clauses += [[*clause, -lit] for clause in clauses]

    @precondition(lambda self: self.live)
    @rule()
    def deactivate(self):
        lit = self.live.pop(0)
        self.solver.deactivate(lit)
        self.clauses.append([-lit])
        with pytest.raises(StateError, match="has been deactivated"):
            self.solver.add_clause([1], when=lit)

    @rule(lits=few)
    def assume(self, lits):
        self.solver.assume(*lits)
        self.pending += lits

    @rule(lits=few, data=st.data(), background=st.booleans())
    def solve(self, lits, data, background):
        lits += self.picks(data)
        before = self.solver.stats
        self.solver.interrupt()  # of nothing
        status = self.solver.start(lits).wait() if background else self.solver.solve(lits)
        assert (self.solver.stats - before).solves == 1
        self.judge(status, self.assumed_with(lits))

    @rule(lits=few, way=st.sampled_from(["interrupt", "timeout", "conflicts", "error", "Ctrl-C"]))
    def solve_and_be_disturbed(self, lits, way):
        self.hook.action = {
            "interrupt": lambda: from_another_thread(self.solver.interrupt),
            "error": raiser(ZeroDivisionError),
            "Ctrl-C": raiser(KeyboardInterrupt),
        }.get(way)
        try:
            status = self.solver.solve(
                lits, **({way: 0} if way in ("timeout", "conflicts") else {})
            )
            assert way not in ("error", "Ctrl-C") or self.hook.action
        except (ZeroDivisionError, KeyboardInterrupt):
            status = Status.UNKNOWN
        self.judge_unless_cut_short(status, self.assumed_with(lits))

    @rule(lits=few, pause=st.booleans(), end=st.sampled_from(["resume", "stop", "interrupt"]))
    def run_in_the_background(self, lits, pause, end):
        assumed = self.assumed_with(lits)
        self.hook.action = lambda: time.sleep(0.002)
        run = self.solver.start(lits)
        if pause:
            run.pause()
        if pause and run.poll() is None:
            stats = run.stats
            with pytest.raises(StateError, match="busy"):
                self.solver.add_clause([])
            assert bool(self.solver.copy().solve(assumed)) == satisfiable(self.clauses, assumed)
            assert (run.wait(0.001), run.stats.propagations) == (None, stats.propagations)
        {"resume": run.resume, "stop": run.stop, "interrupt": self.solver.interrupt}[end]()
        status = run.wait()
        assert status is run.poll() is run.stop()
        assert end != "resume" or status is not Status.UNKNOWN
        self.judge_unless_cut_short(status, assumed)

    def judge_unless_cut_short(self, status, assumed):
        self.hook.action = None
        if status is not Status.UNKNOWN:
            self.judge(status, assumed)
            return
        for call in (self.solver.model, self.solver.why):
            with pytest.raises(StateError):
                call()

    @rule(lits=few, as_block=st.booleans())
    def open_scope(self, lits, as_block):
        if as_block:
            self.blocks.append((ExitStack(), len(self.scopes)))
            status, found = self.blocks[-1][0].enter_context(self.solver.scope(*lits))
        else:
            self.solver.assume(*lits)
            status, found = self.solver.test()
        self.scopes.append(self.pending + lits)
        self.pending = []
        if status is Status.UNSAT:
            assert not satisfiable(self.clauses, [-lit for lit in found])
        for lit in found if status is not Status.UNSAT else []:
            assert not satisfiable(self.clauses, [-lit, *self.held()])
            assert not satisfiable(self.clauses, [-lit, *self.solver.reasons(lit)])
        if status is not Status.UNKNOWN:
            self.judge(status, self.held())

    @precondition(lambda self: self.scopes)
    @rule()
    def close_scope(self):
        self.scopes.pop()
        if self.solver.untest():
            self.judge(Status.UNSAT, self.held())

    @precondition(lambda self: self.blocks)
    @rule()
    def leave_block(self):
        block, depth = self.blocks.pop()
        block.close()
        del self.scopes[depth:]

    @precondition(lambda self: not self.scopes)
    @rule()
    def close_no_scope(self):
        with pytest.raises(StateError, match="no scope"):
            self.solver.untest()

    @rule(lits=few)
    def write_dimacs(self, lits):
        self.solver.write_dimacs(text := io.BytesIO())
        written = list(proofsat.read(io.BytesIO(text.getvalue()), strict=True))
        assert satisfiable(written, lits) == satisfiable(self.clauses, lits)

    @rule(lits=few)
    def ask_the_pysat_look_alike(self, lits):
        with pysat.Solver(bootstrap_with=self.clauses) as solver:
            holds, implied = solver.propagate(lits)
            assert holds or not satisfiable(self.clauses, lits)
            assert not any(satisfiable(self.clauses, [*lits, -lit]) for lit in implied)
            assert solver.solve_limited(lits) == satisfiable(self.clauses, lits)
            if solver.solve(lits):
                assert satisfies(solver.get_model(), self.clauses + [[lit] for lit in lits])
            else:
                assert not satisfiable(self.clauses, solver.get_core() or [])

    @rule(over=st.sets(st.integers(1, VARIABLES), max_size=3))
    def models(self, over):
        rows = [list(row) for row in product(*([-var, var] for var in sorted(over)))]
        assumed = self.held() + self.pending
        expected = [row for row in rows if satisfiable(self.clauses, assumed + row)]
        assert sorted(self.solver.models(over)) == sorted(expected)

    @rule(lits=few)
    def set_phases(self, lits):
        self.solver.set_phases(lits)

    @rule(
        way=st.sampled_from([Solver.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))])
    )
    def go_on_with_a_copy(self, way):
        twin = way(self.solver)
        self.judge_the_logs()
        self.solver.add_clause([])
        self.solver, self.blocks = twin, []


TestCalls = Calls.TestCase
TestCalls.settings = settings(max_examples=250, stateful_step_count=30)
