"""Inputs on which a careless method takes quadratic time.

A case takes a size, builds its input and returns the work to time. That returns true if its
result is right. At ten times the size, linear work takes about ten times as long.
"""

import gc
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial

import proofsat
from proofsat.compat.pysat import Solver
from proofsat.logic import Problem, any_of, exactly

Work = Callable[[], object]
Clauses = list[list[int]]


def chain(length: int) -> Clauses:
    """1, which implies 2, and so on up to `length`, which is false."""
    return [[1], *([-var, var + 1] for var in range(1, length)), [-length]]


def square(var: int) -> Clauses:
    """Unsatisfiable, and refuted by the lemma `var`."""
    return [[a, b] for a in (var, -var) for b in (var + 1, -var - 1)]


def checking(clauses: Clauses, lines: Iterable[str], honour_deletions: bool = False) -> Work:
    formula, proof = proofsat.Formula(clauses), "\n".join(lines).encode()
    return lambda: proofsat.check(formula, proof, honour_deletions=honour_deletions)


def drat_shared_literal(size: int) -> Work:
    others = range(2, size + 2)
    return checking([*([1, var] for var in others), [-var for var in others], [-1]], ["0"])


def drat_deleted_units(size: int) -> Work:
    """Each unit is deleted, oldest first, and a lemma follows each deletion."""
    units = range(1, size + 1)
    lines = [f"d {var} 0\n{size + 1} {size + 2} {var} 0" for var in units]
    clauses = [*([var] for var in units), *square(size + 1)]
    return checking(clauses, [*lines, f"{size + 1} 0", "0"], honour_deletions=True)


def drat_deleted_reasons(size: int) -> Work:
    """Each literal of a chain becomes a unit and loses its reason, and the refutation needs all."""
    lines = [f"{var + 1} 0\nd {-var} {var + 1} 0" for var in range(1, size)]
    clauses = [*chain(size)[:-1], *([-size, *clause] for clause in square(size + 1))]
    return checking(clauses, [*lines, f"{size + 1} 0", "0"], honour_deletions=True)


def lrat_definitions(size: int) -> Work:
    """Each new variable is the conjunction of the one before and 1. No candidate is named."""
    lemmas = []
    for var in range(3, size + 3):
        lemmas += [f"{var} {1 - var} -1 0 0", f"{-var} {var - 1} 0 0", f"{-var} 1 0 0"]
    lemmas += ["1 0 1 2 0", f"0 {3 * size + 5} 3 4 0"]
    return checking(square(1), (f"{number} {lemma}" for number, lemma in enumerate(lemmas, 5)))


def lsr_shared_pivot(size: int) -> Work:
    """Each step's pivot is in `size` clauses, and its witness satisfies one that it also spoils."""
    others = range(5, size + 5)
    clauses = [*square(1), [-3, 4], *([3, var] for var in others)]
    lemmas = [f"3 {-var} 3 4 0 0" for var in others]
    lemmas += ["1 0 1 2 0", f"0 {2 * size + 6} 3 4 0"]
    return checking(clauses, (f"{number} {lemma}" for number, lemma in enumerate(lemmas, size + 6)))


def one_core(size: int, smallest: bool = False) -> Work:
    clauses = chain(size)

    def work() -> bool:
        core = proofsat.unsat_core(clauses, smallest=smallest)
        return core is not None and core.minimal and len(core.members) == len(clauses)

    return work


def core_evidence(size: int) -> Work:
    clauses = chain(size)
    core = proofsat.unsat_core(clauses)

    def work() -> bool:
        with tempfile.TemporaryDirectory() as folder:
            if core is not None:
                core.write_evidence(folder)
            return proofsat.check(clauses, folder).needed_members == len(clauses)

    return work


def all_cores(size: int) -> Work:
    clauses = chain(size)
    return lambda: [len(core.members) for core in proofsat.unsat_cores(clauses)] == [len(clauses)]


def against_one(size: int) -> Problem:
    problem = Problem()
    problem.rule("some", any_of(map(problem.var, range(size))))
    for name in range(size):
        problem.rule(name, ~problem.var(name))
    return problem


def explaining(size: int) -> Work:
    problem = against_one(size)
    return lambda: (why := problem.explain()) and len(why.members) == size + 1


def explanation_evidence(size: int) -> Work:
    folder = tempfile.TemporaryDirectory()
    if why := against_one(size).explain():
        why.write_evidence(folder.name)

    def work() -> bool:
        with folder:
            return proofsat.check(folder.name).needed_members == size + 1

    return work


def forced_among_one(size: int) -> Work:
    problem = Problem()
    problem.require(exactly(1, map(problem.var, range(size))))
    return lambda: problem.forced() == {}


def beside_units(size: int) -> Solver:
    return Solver(bootstrap_with=[[var] for var in range(1, size + 1)])


def pysat_propagate(size: int) -> Work:
    solver, free = beside_units(size), range(size + 1, 3 * size, 2)
    solver.append_formula([[-var, var + 1] for var in free])
    return lambda: all(solver.propagate([var]) == (True, [var, var + 1]) for var in free)


def pysat_add_clause(size: int) -> Work:
    solver, free = beside_units(size), range(size + 1, 3 * size, 2)
    return lambda: all(solver.add_clause([-var, var + 1], no_return=False) for var in free)


# By name: the case, and the smaller of its two sizes.
CASES: dict[str, tuple[Callable[[int], Work], int]] = {
    "drat-shared-literal": (drat_shared_literal, 20_000),
    "drat-deleted-units": (drat_deleted_units, 10_000),
    "drat-deleted-reasons": (drat_deleted_reasons, 10_000),
    "lrat-definitions": (lrat_definitions, 10_000),
    "lsr-shared-pivot": (lsr_shared_pivot, 10_000),
    "minimal-core": (one_core, 1000),
    "core-evidence": (core_evidence, 1000),
    "smallest-core": (partial(one_core, smallest=True), 1000),
    "all-cores": (all_cores, 1000),
    "explain": (explaining, 400),
    "explanation-evidence": (explanation_evidence, 400),
    "forced": (forced_among_one, 200),
    "pysat-propagate": (pysat_propagate, 1000),
    "pysat-add-clause": (pysat_add_clause, 1000),
}


def cpu_seconds(name: str, size: int) -> float:
    work = CASES[name][0](size)
    gc.collect()
    start = time.process_time()
    if not work():
        raise RuntimeError(f"{name} gave a wrong result at size {size}")
    return time.process_time() - start


def growth(name: str) -> str:
    """A line with the CPU time at two sizes, and their ratio."""
    size = CASES[name][1]
    small = min(cpu_seconds(name, size) for _ in range(3))  # the first run pays for imports
    large = cpu_seconds(name, 10 * size)
    times = f"{size:>7,}: {small:7.3f} s  {10 * size:>8,}: {large:7.3f} s"
    return f"{name:<21}{times}  growth: {large / small:.1f}"
