"""Cores, correction sets and relaxations of a formula cut into groups, judged by plain solves."""

import tempfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from random import Random

from proofsat import TimeLimitError, check, solve
from proofsat._arguments.limits import Limits
from proofsat._cores.cheapest import cheapest
from proofsat._cores.constraints import load_constraints
from proofsat._cores.effort import Effort
from proofsat._cores.find import Finder
from proofsat._portfolio.hybrid import Hybrid
from proofsat._solving.driver import Driver
from proofsat_checker._interface import Search

from .._case import Case
from .._faults import require
from .._generators.builder import Clauses
from .._judges import Judges
from .._subjects import count_structure

_MOST_CLAUSES = 300
_MOST_GROUPS_FOR_SMALLEST = 25


class _Watched(Effort):
    """Keeps the driver of the first one-shot search, for its statistics."""

    driver: Driver | None = None

    def _search_of(self, driver: Driver | Hybrid, conflicts: int | None = None) -> Search:
        if self.driver is None and isinstance(driver, Driver):
            self.driver = driver
        return super()._search_of(driver, conflicts)


def examine(case: Case, judges: Judges) -> None:
    """Hundreds of solves share one timeout, and self-checks can slow them thirtyfold."""
    try:
        _examine(case, judges)
    except TimeLimitError:
        if not case.options.get("_self_check"):
            raise
        unchecked = replace(case, options=case.options | {"_self_check": False})
        _examine(unchecked, replace(judges, counts=Counter()))


def _examine(case: Case, judges: Judges) -> None:
    rng = Random(case.seed)
    hard, groups = _cut(case.clauses[:_MOST_CLAUSES], rng)

    def holds(members: Iterable[int]) -> bool:
        judges.saw("fresh-solver")
        return bool(solve(hard + [clause for member in members for clause in groups[member]]))

    def require_minimal_core(members: list[int]) -> None:
        require(not holds(members), "a core is satisfiable")
        for spare in rng.sample(members, min(len(members), 8)):
            require(holds(set(members) - {spare}), "a core is not minimal")

    limits = Limits(judges.subject.timeout)
    constraints, effort = (
        load_constraints(groups, hard, False, limits),
        _Watched(limits, case.options),
    )
    preferred = rng.sample(sorted(groups), min(len(groups), rng.choice((0, 0, 3))))
    core = Finder(constraints, effort).minimal(constraints.everything, preferred)
    judges.counts["answer:" + ("SAT" if core is None else "UNSAT")] += 1
    if effort.driver:
        count_structure(vars(effort.driver.stats), judges.counts)
    require((core is None) == holds(groups), "there is a core only if the formula is unsatisfiable")
    if core is None:
        return
    require_minimal_core(core._groups)
    match rng.choice(("quick", "all", "corrections", "smallest", "evidence", "relax")):
        case "evidence":
            with tempfile.TemporaryDirectory(prefix="proofsat-fuzz-") as folder:
                core.write_evidence(folder)
                verdict = check(case.clauses, folder)
            judges.saw("checker")
            require(
                verdict and verdict.needed_members == len(core.members),
                "a core's evidence is refused",
            )
        case "relax":
            weights = constraints.weights = [rng.choice((1, 1, 2, 7)) for _ in constraints.keys]
            fix = cheapest(constraints, effort)
            require(
                (fix is not None) == holds([]), "a relaxation exists only if the hard ones hold"
            )
            if fix is not None:
                effort.poll()  # a timeout is the only excuse for less than the optimum
                dropped = [group for group in groups if group in fix.members]
                require(holds(groups.keys() - dropped), "a relaxation does not correct")
                cost = sum(weights[group] for group in dropped)
                require(fix.cost == cost == fix.lower_bound, "a relaxation's cost or bound is off")
                for names in islice(Finder(constraints, effort).all_corrections(), 5):
                    other = sum(weights[group] for group in groups if group in names)
                    require(cost <= other, "a correction set is cheaper than the optimum")
        case "quick":
            quick = Finder(constraints, effort).quick()
            require(quick and not holds(quick._groups), "a quick core is satisfiable")
        case "all":
            found = [other._groups for other in islice(Finder(constraints, effort).all_cores(), 3)]
            require(len(set(map(tuple, found))) == len(found) > 0, "cores repeat or are missing")
            require_minimal_core(found[-1])
        case "corrections":
            for names in islice(Finder(constraints, effort).all_corrections(), 3):
                dropped = [group for group in groups if group in names]
                rest = groups.keys() - dropped
                require(holds(rest), "a correction set does not correct")
                require(
                    not any(holds({*rest, g}) for g in dropped), "a correction set is not minimal"
                )
        case "smallest" if len(groups) <= _MOST_GROUPS_FOR_SMALLEST:
            smallest = Finder(constraints, effort).smallest(core)._groups
            require_minimal_core(smallest)
            others = islice(Finder(constraints, effort).all_cores(), 5)
            require(all(len(smallest) <= len(c._groups) for c in others), "a core is smaller")


def _cut(clauses: Clauses, rng: Random) -> tuple[Clauses, dict[int, Clauses]]:
    """Hard clauses, and groups numbered from 1: of one clause each, or of any number."""
    hard_share, count = rng.choice((0, 0, 0.3)), rng.choice((0, 0, 5, 20))
    hard: Clauses = []
    groups: dict[int, Clauses] = {group: [] for group in range(1, count + 1)}
    for clause in clauses:
        if rng.random() < hard_share:
            hard.append(clause)
        else:
            groups.setdefault(rng.randint(1, count) if count else len(groups) + 1, []).append(
                clause
            )
    return hard, groups
