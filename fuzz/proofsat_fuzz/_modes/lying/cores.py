"""Cores, correction sets and relaxations, judged by trying every subset of a few groups."""

import tempfile
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice

import proofsat
from proofsat import Core
from proofsat._cores import relax
from proofsat._cores.effort import Effort

from ..._faults import require
from ..._generators.builder import Clauses
from .liar import swapped
from .trial import FORMULA_VARIABLES, Trial
from .truth import rows_of

_MOST_GROUPS = 7
_GROUP_COUNTS = (1, 2, 3, 4, 5, 6, 6, *[_MOST_GROUPS] * 3)
_MOST_LISTED = 5


class _Groups:
    """The formula cut at random. A subset is a number with one bit for each group."""

    def __init__(self, trial: Trial) -> None:
        count, hard_share = trial.rng.choice(_GROUP_COUNTS), trial.rng.choice((0, 0, 0.3))
        self.hard: Clauses = []
        self.named: dict[int, Clauses] = {group: [] for group in range(count)}
        for clause in trial.clauses:
            group = self.named[trial.rng.randrange(count)]
            (self.hard if trial.chance(hard_share) else group).append(clause)
        if trial.chance(0.3):  # a small core that a search is likely to meet last
            x, y = FORMULA_VARIABLES + 1, FORMULA_VARIABLES + 2
            self.named[trial.rng.randrange(count)] += [[x, y], [x, -y], [-x, y], [-x, -y]]
        self._rows = [rows_of(self.hard)]  # by subset
        for rows in map(rows_of, self.named.values()):
            self._rows += [others & rows for others in self._rows]
        self.everything = len(self._rows) - 1

    def holds(self, subset: int) -> bool:
        return bool(self._rows[subset])

    def subset(self, members: list[int]) -> int:
        in_order = [group for group in self.named if group in members]
        require(members == in_order, "members are unknown, repeated or out of order")
        return sum(1 << group for group in members)

    def minimal_cores(self) -> set[int]:
        return _minimal({s for s in range(self.everything + 1) if not self.holds(s)})

    def corrections(self) -> set[int]:
        return _minimal({s for s in range(self.everything + 1) if self.holds(self.everything ^ s)})

    def judge(self, core: Core[int]) -> int:
        subset, minimal = self.subset(core.members), self.minimal_cores()
        require(core.certified, "a core is not certified")
        require(not self.holds(subset), "a core is satisfiable")
        require(not core.minimal or subset in minimal, "a minimal core is not minimal")
        fewest = min(other.bit_count() for other in minimal)
        require(not core.smallest or len(core.members) == fewest, "a smallest core is not smallest")
        return subset


def quick_core(trial: Trial) -> None:
    _find_core(trial, _Groups(trial), minimal=False)


def minimal_core(trial: Trial) -> None:
    _find_core(trial, _Groups(trial))


def smallest_core(trial: Trial) -> None:
    if trial.chance(0.4):
        trial.plot.tell_half_truths()
    _find_core(trial, _Groups(trial), smallest=True)


def preferred_core(trial: Trial) -> None:
    groups = _Groups(trial)
    count = trial.rng.randint(1, len(groups.named))
    _find_core(trial, groups, prefer=trial.rng.sample(list(groups.named), count))


def evidence(trial: Trial) -> None:
    groups = _Groups(trial)
    core = _find_core(trial, groups, minimal=trial.chance(0.8))
    if core is not None:
        with tempfile.TemporaryDirectory(prefix="proofsat-fuzz-") as folder:
            core.write_evidence(folder)
            verdict = proofsat.check([*chain(groups.hard, *groups.named.values())], folder)
        require(verdict, "the evidence that was written of a core is refused")
        needed = len(core.members) if core.minimal else 0
        require(verdict.needed_members == needed, "evidence shows other members to be needed")


def all_cores(trial: Trial) -> None:
    groups = _Groups(trial)
    found = proofsat.unsat_cores(groups.named, hard=groups.hard)
    _judge_listing(map(groups.judge, found), groups.minimal_cores(), "minimal core")


def correction_sets(trial: Trial) -> None:
    groups = _Groups(trial)
    found = proofsat.correction_sets(groups.named, hard=groups.hard)
    _judge_listing(map(groups.subset, found), groups.corrections(), "correction set")


def relaxation(trial: Trial) -> None:
    groups = _Groups(trial)
    heaviest = trial.rng.choice((13, 2**50, 2**63, 2**70))
    weights = [trial.rng.choice((0, 1, 1, 2, 3, 8, heaviest)) for _ in groups.named]
    options = trial.options if trial.chance(0.7) else {}
    with swapped(relax, "Effort", partial(Effort, options=options)):
        fix = proofsat.relax(groups.named, weights=weights, hard=groups.hard)
    require(
        (fix is not None) == groups.holds(0), "a relaxation exists only if the hard clauses hold"
    )
    if fix is None:
        return

    def cost(subset: int) -> int:
        return sum(weight for group, weight in enumerate(weights) if subset >> group & 1)

    kept = chain(groups.hard, *(groups.named[g] for g in groups.named if g not in fix.members))
    true = set(fix.solution)
    require(true.isdisjoint(-lit for lit in true), "a solution has a variable both ways")
    require(all(map(true.intersection, kept)), "a relaxation's solution breaks what is kept")
    require(fix.cost == cost(groups.subset(fix.members)), "a cost is not that of the members")
    least = min(map(cost, groups.corrections()))
    require(fix.lower_bound <= least, "a lower bound is too high")
    require(not fix.optimal or fix.cost == least, "an optimal relaxation is not the cheapest")
    if not fix.optimal:
        trial.judge_no_answer()


def _find_core(
    trial: Trial,
    groups: _Groups,
    minimal: bool = True,
    smallest: bool = False,
    prefer: Iterable[int] = (),
) -> Core[int] | None:
    """An engine that says it was stopped stands for a timeout, at any moment of the search."""
    core = proofsat.unsat_core(
        groups.named,
        hard=groups.hard,
        minimal=minimal,
        smallest=smallest,
        prefer=prefer,
        timeout=trial.rng.choice((None, 3600)),
    )
    if core is None:
        require(groups.holds(groups.everything), "there is no core of constraints that clash")
        return None
    groups.judge(core)
    if (minimal and not core.minimal) or (smallest and not core.smallest):
        trial.judge_no_answer()
    return core


def _judge_listing(found: Iterator[int], left: set[int], what: str) -> None:
    count = 0
    for subset in islice(found, _MOST_LISTED):
        require(subset in left, f"a listed {what} is none, or repeats")
        left.remove(subset)
        count += 1
    require(count == _MOST_LISTED or not left, f"a {what} is missing")


def _minimal(subsets: set[int]) -> set[int]:
    """Of a family that holds every superset of its members."""
    bits = [1 << group for group in range(_MOST_GROUPS)]
    return {s for s in subsets if not any(s & bit and s ^ bit in subsets for bit in bits)}
