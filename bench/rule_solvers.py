"""One run of `bench.rules`: gives a model to one solver, and prints the answer as JSON.

The clock is the process's CPU time, and it also sets the limit, so a busy machine takes no time
from a solver. It starts after the imports and once the rows exist. Only proofsat, which is given
the file itself, pays for reading. The peers' solutions are checked against the rows afterwards.

This runs in the peers' Python too, so each solver is imported only by the function that runs it.
"""

import contextlib
import json
import os
import signal
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from .rule_rows import Literal, Model, Row, generate, is_wcnf, read_file

if TYPE_CHECKING:
    from proofsat.logic import Expression, Problem

POLL_SECONDS = 0.05


class Answer(NamedTuple):
    status: str  # SAT, UNSAT, OPTIMAL, UNKNOWN, REFUSED or ERROR
    settled: bool  # not so a cost that may not be the least, or a clash that may not be minimal
    cost: int | None
    seconds: float


class Clock:
    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.start = time.process_time()

    def seconds(self) -> float:
        return time.process_time() - self.start

    def left(self) -> float:
        return self.limit - self.seconds()

    @contextlib.contextmanager
    def at_limit(self, stop: Callable[[], object]) -> Iterator[None]:
        """Call `stop` from another thread if the time runs out within the block."""
        done = threading.Event()

        def watch() -> None:
            while not done.wait(max(POLL_SECONDS, self.left() / 2)):
                if self.left() <= 0:
                    stop()
                    return

        threading.Thread(target=watch, daemon=True).start()
        try:
            yield
        finally:
            done.set()


def cp_sat(model: Model, limit: float) -> Answer:
    if _largest_number(model) >= 2**63:
        return Answer("REFUSED", False, None, 0.0)
    cp = import_module("ortools.sat.python.cp_model")
    clock, built, solver = Clock(limit), cp.CpModel(), cp.CpSolver()
    variables = defaultdict[Hashable, object](lambda: built.new_bool_var(""))
    negate, weighted_sum = cp.IntVar.negated, cp.LinearExpr.weighted_sum

    def literals(named: Iterable[Literal]) -> list[object]:
        return [variables[name] if value else negate(variables[name]) for name, value in named]

    def add(row: Row, switch: object = None) -> None:
        items = literals(row.literals)
        if row.is_clause:
            added = built.add_bool_or(items)
        elif switch is None and row.weights is None and row.bound == 1:
            added = (built.add_at_most_one if row.relation == "<=" else built.add_exactly_one)(
                items
            )
        else:
            total = weighted_sum(items, row.weights) if row.weights else cp.LinearExpr.sum(items)
            low = cp.INT_MIN if row.relation == "<=" else row.bound
            high = cp.INT_MAX if row.relation == ">=" else row.bound
            added = built.add_linear_constraint(total, low, high)
        if switch is not None:
            added.only_enforce_if(switch)

    kept, prices = [], []
    for rule in model.rules:
        switch = None
        if price := model.price(rule):
            switch = literals([rule.unit])[0] if rule.unit else built.new_bool_var("")
            kept.append(switch)
            prices.append(price)
        if not (price and rule.unit):
            for row in rule.rows:
                add(row, switch)
    if prices:
        built.minimize(sum(prices) - weighted_sum(kept, prices))
    solver.parameters.num_workers = 1
    with clock.at_limit(solver.stop_search):
        status = solver.solve(built)
    seconds = clock.seconds()
    if status == cp.MODEL_INVALID:  # a sum may pass 64 bits
        return Answer("REFUSED", False, None, seconds)
    values = None
    if status in (cp.OPTIMAL, cp.FEASIBLE):
        values = {name: solver.boolean_value(variable) for name, variable in variables.items()}
    return _peer_answer(model, status in (cp.OPTIMAL, cp.INFEASIBLE), values, seconds)


def _largest_number(model: Model) -> int:
    rows = [row for rule in model.rules for row in rule.rows]
    numbers = [number for row in rows for number in (row.bound, *(row.weights or ()))]
    return max(map(abs, [*numbers, sum(abs(model.price(rule)) for rule in model.rules)]))


def exact(model: Model, limit: float) -> Answer:
    """It looks at the time seldom, so its best cost may come from past the limit."""
    library = import_module("exact")
    clock, solver = Clock(limit), library.Exact([("verbosity", "0")])
    variables: dict[Hashable, str] = {}

    def variable(name: Hashable) -> str:
        if name not in variables:
            variables[name] = f"x{len(variables)}"
            solver.addVariable(variables[name])
        return variables[name]

    def linear(terms: Iterable[tuple[int, Literal]]) -> tuple[list[tuple[int, str]], int]:
        """The same sum over variables, and its constant."""
        weights, constant = defaultdict[str, int](int), 0
        for weight, (name, value) in terms:
            weights[variable(name)] += weight if value else -weight
            constant += 0 if value else weight
        return [(weight, name) for name, weight in weights.items() if weight], constant

    def add(row: Row, switch: str | None) -> None:
        terms, constant = linear(row.terms())
        bound, has_low, has_high = row.bound - constant, row.relation != "<=", row.relation != ">="
        if switch is None:
            solver.addConstraint(terms, has_low, bound, has_high, bound)
            return
        if has_low:
            solver.addRightReification(switch, True, terms, bound)
        if has_high:
            solver.addRightReification(switch, True, [(-w, name) for w, name in terms], -bound)

    costs = []
    for rule in model.rules:
        switch = None
        if price := model.price(rule):
            name, value = rule.unit or (object(), True)
            switch = variable(name)
            costs.append((price, (name, not value)))
        if not (price and rule.unit):
            for row in rule.rows:
                add(row, switch)
    if costs:
        terms, constant = linear(costs)
        solver.setObjective(terms, True, constant)
    state = "TIMEOUT"
    while state == "TIMEOUT" and clock.left() > 0:  # its own limit is in wall time
        state = solver.runFull(bool(costs), max(POLL_SECONDS, clock.left()))
    seconds, values = clock.seconds(), None
    if solver.hasSolution():
        found = solver.getLastSolutionFor(list(variables.values()))
        values = dict(zip(variables, map(bool, found), strict=True))
    return _peer_answer(model, state != "TIMEOUT", values, seconds)


def _peer_answer(
    model: Model, settled: bool, values: Mapping[Hashable, bool] | None, seconds: float
) -> Answer:
    if values is None:
        return Answer("UNSAT" if settled else "UNKNOWN", settled, None, seconds)
    cost = model.cost(values)
    if model.question != "relax":
        return Answer("SAT", True, None, seconds)
    return Answer("OPTIMAL" if settled else "SAT", settled, cost, seconds)


def proofsat(model: Model, limit: float, file: Path | None = None) -> Answer:
    """Ctrl-C stops it at the limit, which leaves the best so far as a timeout does."""
    from proofsat.logic import Problem

    import_module("highspy")  # proofsat would import it on the clock
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    question = "minimize" if file and not is_wcnf(file) and model.question == "relax" else None
    clock = Clock(limit)
    try:
        with clock.at_limit(lambda: os.kill(os.getpid(), signal.SIGINT)):
            problem = Problem.read(file) if file else _problem(model)
            status, settled, cost = _ask(problem, question or model.question)
    except KeyboardInterrupt:
        status, settled, cost = "UNKNOWN", False, None
    return Answer(status, settled, cost, clock.seconds())


def _problem(model: Model) -> "Problem":
    from proofsat.logic import Problem, all_of, any_of, at_least, at_most, exactly

    problem, counts = Problem(), {">=": at_least, "<=": at_most, "==": exactly}

    def expression(row: Row) -> "Expression":
        items = [problem.var(name) if value else ~problem.var(name) for name, value in row.literals]
        if row.is_clause:
            return any_of(items)
        return counts[row.relation](row.bound, items, weights=row.weights)

    for rule in model.rules:
        parts = [expression(row) for row in rule.rows]
        whole = parts[0] if len(parts) == 1 else all_of(parts)
        if rule.name is None or (model.question == "relax" and not rule.weight):
            problem.require(whole)
        else:
            problem.rule(rule.name, whole, weight=rule.weight or 1)
    return problem


def _ask(problem: "Problem", question: str) -> tuple[str, bool, int | None]:
    if question == "solve":
        status = problem.solve().status.name
        return status, status != "UNKNOWN", None
    if question == "explain":
        clash = problem.explain()
        return ("SAT", True, None) if clash is None else ("UNSAT", clash.minimal, None)
    if question == "relax" and (fix := problem.relax()) is not None:
        return "OPTIMAL" if fix.optimal else "SAT", fix.optimal, fix.cost
    if question == "minimize" and (best := problem.minimize()) is not None:
        return "OPTIMAL" if best.optimal else "SAT", best.optimal, best.value
    return "UNSAT", True, None


PEERS = {"cp-sat": cp_sat, "exact": exact}


def main(arguments: Sequence[str]) -> None:
    """The arguments are the solver, the limit and a file, and for a job its name and seed."""
    solver, limit, path, *job = arguments
    model = generate(Path(path), job[0], int(job[1])) if job else read_file(Path(path))
    if solver in PEERS:
        answer = PEERS[solver](model, float(limit))
    else:
        answer = proofsat(model, float(limit), None if job else Path(path))
    print(json.dumps(answer))
