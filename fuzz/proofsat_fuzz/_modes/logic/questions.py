"""Each question of a problem, asked while it changes."""

from collections.abc import Callable, Hashable
from random import Random

from proofsat import Relaxation, StateError, Status
from proofsat.logic import Explanation, Solution

from ..._case import Case
from ..._faults import require
from ..._generators.builder import Clauses
from ..._judges import Judges
from . import knapsacks
from .evidence import evidence
from .knapsacks import require_finished
from .mirror import Mirror
from .terms import POINTS, WEIGHTS, Term, totals

_MOST_IN_FILE, _MOST_TOLD = 6, 8


def solve(mirror: Mirror, timeout: float | None) -> None:
    assumed = mirror.draw_terms(2)
    answer = mirror.problem.solve(*(t.expression for t in assumed), timeout=timeout)
    require_finished(answer.status is not Status.UNKNOWN)
    table = mirror.table(mirror.rules, assumed)
    require(answer.certified and bool(answer) == bool(table), "the status is wrong")
    if answer:
        mirror.judge_solution(answer, table)


def explain(mirror: Mirror, timeout: float | None) -> None:
    assumed = mirror.draw_terms(2)
    core = mirror.problem.explain(*(t.expression for t in assumed), timeout=timeout)
    if core is None:
        require(mirror.table(mirror.rules, assumed), "rules that clash have no explanation")
        return
    _judge_explanation(mirror, core, assumed)


def explanations(mirror: Mirror, timeout: float | None) -> None:
    assumed, found = mirror.draw_terms(2), set()
    for core in mirror.problem.explanations(*(t.expression for t in assumed), timeout=timeout):
        _judge_explanation(mirror, core, assumed)
        require(frozenset(core.members) not in found, "an explanation repeats")
        found.add(frozenset(core.members))
    require(found == mirror.clashes(assumed), "an explanation is missing")


def _judge_explanation(mirror: Mirror, core: Explanation, assumed: list[Term]) -> None:
    members, by_id = set(core.members), {id(t.expression): t for t in assumed}
    needed = [by_id[id(each)] for each in core.assumed]
    require(core.certified and not mirror.table(members, needed), "an explanation is satisfiable")
    printed = core.report(fold=False)
    require(printed.count("\n") >= bool(members), "an explanation does not print its rules")
    require_finished(core.minimal)
    is_minimal = all(mirror.table(members - {name}, assumed) for name in members)
    require(is_minimal, "an explanation is not minimal")
    fewer = ([*needed[:place], *needed[place + 1 :]] for place in range(len(needed)))
    require(all(mirror.table(members, each) for each in fewer), "an assumption is spare")


def relax(mirror: Mirror, timeout: float | None) -> None:
    assumed = mirror.draw_terms(2)
    fix = mirror.problem.relax(*(t.expression for t in assumed), timeout=timeout)
    costs = list(map(mirror.cost_of, mirror.fixes(assumed)))
    require((fix is None) == (not costs), "a relaxation needs requirements that hold")
    if fix is not None:
        _judge_fix(mirror, fix, assumed, min(costs))
        require_finished(fix.optimal)


def relaxations(mirror: Mirror, timeout: float | None) -> None:
    assumed, limit = mirror.draw_terms(2), mirror.rng.choice((None, None, 0, 1, 3))
    left = mirror.fixes(assumed)
    costs = sorted(map(mirror.cost_of, left))[:limit]
    given = [t.expression for t in assumed]
    found = []
    for fix in mirror.problem.relaxations(*given, limit=limit, timeout=timeout):
        require(frozenset(fix.members) in left, "a relaxation is not minimal, or repeats")
        _judge_fix(mirror, fix, assumed, costs[0])
        require(fix.optimal == (fix.cost == costs[0]), "a cheapest relaxation is not said to be")
        left.remove(frozenset(fix.members))
        found.append(fix.cost)
    require(found == costs, "a relaxation is missing, or out of order")


def _judge_fix(
    mirror: Mirror, fix: Relaxation[Hashable, Solution], assumed: list[Term], least: int
) -> None:
    require(mirror.costs.keys() >= set(fix.members), "a relaxation drops what is no rule")
    mirror.judge_solution(fix.solution, mirror.table(mirror.rules.keys() - fix.members, assumed))
    require(fix.certified and fix.cost == mirror.cost_of(fix.members), "a cost is wrong")
    require(fix.lower_bound <= least, "a lower bound is too high")
    require(fix.cost == least or not fix.optimal, "an optimal relaxation is not the cheapest")


def optimum(mirror: Mirror, timeout: float | None) -> None:
    rng, assumed = mirror.rng, mirror.draw_terms(2)
    given, table = [t.expression for t in assumed], mirror.table(mirror.rules, assumed)
    if mirror.goal and rng.random() < 0.7:
        (call, values), items, weights = mirror.goal, None, None
    else:
        call, terms = rng.choice(("minimize", "maximize")), mirror.draw_terms(7)
        items, pool = [t.expression for t in terms], rng.choice(WEIGHTS)
        weights = None if pool is None else rng.choices(pool, k=len(terms))
        values = totals(terms, weights)
    best = getattr(mirror.problem, call)(items, weights, given=given, timeout=timeout)
    require((best is None) == (not table), "an optimum needs rules that hold")
    if best is not None:
        sign = 1 if call == "minimize" else -1
        least = min(sign * values[point] for point in POINTS if table >> point & 1)
        point = mirror.judge_solution(best.solution, table)
        require(best.certified and best.value == values[point], "an optimum's value is wrong")
        require(sign * best.bound <= least, "a bound cuts off a solution")
        require_finished(best.optimal)
        require(sign * best.value == least, "an optimum is not the best")


def forced(mirror: Mirror, timeout: float | None) -> None:
    """As picks are made and taken back."""
    picks = mirror.draw_terms(3)
    for count in (*range(len(picks)), len(picks), len(picks) // 2):
        _forced_by(mirror, picks[:count], timeout)


def _forced_by(mirror: Mirror, assumed: list[Term], timeout: float | None) -> None:
    table = mirror.table(mirror.rules, assumed)
    try:
        found = mirror.problem.forced(*(t.expression for t in assumed), timeout=timeout)
    except StateError as error:
        if "no solution" not in str(error):
            raise
        require(not table, "a problem with solutions is said to have none")
        return
    where = {name: t.table & table for name, t in zip(mirror.names, mirror.variables, strict=True)}
    expected = {name: bool(true) for name, true in where.items() if true in (0, table)}
    require(table and found == expected, "the forced variables are wrong")


def solutions(mirror: Mirror, timeout: float | None) -> None:
    terms, rng, assumed = mirror.variables, mirror.rng, mirror.draw_terms(2)
    given, table = [t.expression for t in assumed], mirror.table(mirror.rules, assumed)
    match rng.choice(("all", "names", "expressions")):
        case "all":
            found = mirror.problem.solutions(given=given, timeout=timeout)
        case "names":
            places = rng.choices(range(len(terms)), k=rng.randint(0, 4))
            terms = [terms[place] for place in places]
            found = mirror.problem.solutions(
                [mirror.names[i] for i in places], given, timeout=timeout
            )
        case _:
            terms = mirror.draw_terms(4)
            found = mirror.problem.solutions([t.expression for t in terms], given, timeout=timeout)
    left = {_values(terms, point) for point in POINTS if table >> point & 1}
    for solution in found:
        values = _values(terms, mirror.judge_solution(solution, table))
        require(values in left, "a solution repeats")
        left.remove(values)
    require(not left, "a solution is missing")


QUESTIONS: list[Callable[[Mirror, float | None], None]] = [
    solve,
    explain,
    explanations,
    relax,
    relaxations,
    optimum,
    evidence,
    forced,
    solutions,
]


def converse(
    clauses: Clauses, rng: Random, options: dict[str, int], timeout: float | None
) -> Mirror:
    """A result that falls short raises `TimeLimitError`, once all that it claims is judged."""
    dialect, seed = (
        rng.choice(("", "", "", "", "cnf", "gcnf", "wcnf", "opb", "wbo")),
        rng.getrandbits(32),
    )
    in_file = rng.randint(0, _MOST_IN_FILE) if dialect else 0
    told = clauses[in_file:][: rng.randint(1, _MOST_TOLD)]
    last, between = rng.sample(QUESTIONS, 3), rng.choice((solve, forced, *QUESTIONS))
    mirror = Mirror(rng, options, dialect, clauses[:in_file])
    for clause in told:
        if rng.random() < 0.3:
            between(mirror, timeout)
        mirror.tell(clause, seed)
        if rng.random() < 0.3:
            rng.choice((mirror.remove, mirror.remove, mirror.duplicate))()
    for question in last:
        question(mirror, timeout)
    return mirror


def examine(case: Case, judges: Judges) -> None:
    given = case.clauses, Random(case.seed), case.options, judges.subject.timeout
    if case.seed % 4 == 0:
        has_solutions = bool(knapsacks.converse(*given).holding())
    else:
        mirror = converse(*given)
        has_solutions = bool(mirror.table(mirror.rules))
    judges.saw("brute-force")
    judges.counts["answer:" + ("SAT" if has_solutions else "UNSAT")] += 1


def _values(terms: list[Term], point: int) -> tuple[int, ...]:
    return tuple(term.table >> point & 1 for term in terms)
