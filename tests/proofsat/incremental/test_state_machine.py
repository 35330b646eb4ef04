"""Every call of `Solver`, in any order, against brute force."""

import copy
import io
import pickle
from itertools import product

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

import proofsat
from proofsat import Solver, StateError, Status
from tests.formulas import EAGER, random_3sat
from tests.oracles import satisfiable, satisfies

VARIABLES = 7
literals = st.sampled_from([sign * var for var in range(1, VARIABLES + 1) for sign in (1, -1)])
few = st.lists(literals, max_size=3)


class Calls(RuleBasedStateMachine):
    @initialize(seed=st.integers(0, 999), ratio=st.sampled_from([1, 2.5, 3.5]), eager=st.booleans())
    def make(self, seed, ratio, eager):
        self.clauses = [*random_3sat(VARIABLES, seed, ratio), [VARIABLES, -VARIABLES]]
        self.solver = Solver(self.clauses, options=EAGER if eager else {})
        self.activations, self.live, self.scopes, self.pending = [], [], [], []

    def held(self):
        return [lit for scope in self.scopes for lit in scope]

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

    @precondition(lambda self: len(self.activations) < 5)
    @rule()
    def activation_lit(self):
        lit = self.solver.activation_lit()
        assert lit > max([VARIABLES, *self.activations])
        self.activations.append(lit)
        self.live.append(lit)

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
        status = self.solver.start(lits).wait() if background else self.solver.solve(lits)
        self.judge(status, self.held() + self.pending + lits)
        self.pending = []

    @rule()
    def open_scope(self):
        self.scopes.append(self.pending)
        self.pending = []
        status, found = self.solver.test()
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
        original, self.solver = self.solver, way(self.solver)
        original.add_clause([])


TestCalls = Calls.TestCase
TestCalls.settings = settings(max_examples=150, stateful_step_count=30)
