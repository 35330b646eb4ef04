"""Depth-first search with chronological backtracking.

At a conflict, the free assignments so far cannot all hold. That clause is the lemma: it follows by
unit propagation, and it is the reason for flipping the last of them.
"""

from array import array
from collections import Counter, defaultdict
from collections.abc import Callable

from .._writing.step_log import Clause, Log
from .branching import HEURISTICS

SATISFIABLE, UNSATISFIABLE, STOPPED = 10, 20, 1
_COUNTS = ("free", "implied", "flipped", "backtracked", "conflicts")


class Dpll:
    """Answers one query, through the same calls as the engine."""

    def __init__(self, heuristic: str = "ascending", bcp: bool = True) -> None:
        self._heuristic = HEURISTICS[heuristic]
        self._bcp = bcp
        self._log = Log()
        self._counts = Counter(dict.fromkeys(_COUNTS, 0))
        self._clauses: list[Clause] = []
        self._watchers: defaultdict[int, list[Clause]] = defaultdict(list)
        self._true: dict[int, Clause | None] = {}  # the trail: each literal with its reason
        self._unvisited: list[int] = []  # true literals whose watchers are still to be visited
        self._assumed: list[int] = []
        self._free: list[int] = []
        self._flipped: set[int] = set()
        self._refutation = Clause(0, [])

    def add_clauses(self, literals: bytes) -> int:
        first_id = self._log.next_id
        lits: list[int] = []
        for lit in array("i", literals):
            if lit:
                lits.append(lit)
            else:
                self._clauses.append(self._log.number(lits))
                lits = []
        return first_id

    def solve(self, assumptions: bytes, conflicts: int | None, callback: Callable[[], bool]) -> int:
        waiting = list(array("i", assumptions))[::-1]
        variables = {abs(lit) for clause in self._clauses for lit in clause.lits}
        variables.update(map(abs, waiting))
        conflict = self._attach_clauses()
        branching = self._heuristic(sorted(variables), [clause.lits for clause in self._clauses])
        while callback():
            conflict = conflict or self._propagate()
            if conflict:
                if self._free and self._counts["conflicts"] == conflicts:
                    break
                self._counts["conflicts"] += 1
                branching.note_conflict(conflict.lits)
                if not self._flip_last_choice(conflict):
                    return UNSATISFIABLE
                conflict = None
            elif waiting:
                if not self._assume(waiting.pop()):
                    return UNSATISFIABLE
            elif lit := branching.choose(self._true):
                self._free.append(lit)
                self._assign(lit, None, "free")
            else:
                return SATISFIABLE
        return STOPPED

    def raise_kept_error(self) -> None:
        """Errors in the callback pass straight through `solve`, so none is kept."""

    def take_steps(self) -> bytes:
        return self._log.take()

    def model(self) -> bytes:
        return array("i", sorted(self._true, key=abs)).tobytes()

    def refutation(self) -> tuple[int, bytes]:
        return self._refutation.id, array("i", [-lit for lit in self._refutation.lits]).tobytes()

    def counters(self) -> dict[str, int]:
        return {
            **self._counts,
            "decisions": self._counts["free"],
            "propagations": self._counts["implied"],
            "lemmas": self._log.lemmas,
            "deletions": self._log.deletions,
        }

    def _attach_clauses(self) -> Clause | None:
        """Watch the first two literals of each clause. Returns one that is false already."""
        given, self._clauses = self._clauses, []
        for clause in given:
            lits = dict.fromkeys(clause.lits)
            if any(-lit in lits for lit in lits):
                continue
            if len(lits) < len(clause.lits):  # strict checkers refuse a hint with repeats
                clause = self._log.derive(list(lits), [clause])
            self._clauses.append(clause)
            for lit in clause.lits[:2]:
                self._watchers[lit].append(clause)
            if len(lits) < 2 and not self._accept_last_chance(clause):
                return clause
        return None

    def _assign(self, lit: int, reason: Clause | None, kind: str) -> None:
        self._true[lit] = reason
        self._unvisited.append(lit)
        self._counts[kind] += 1

    def _assume(self, lit: int) -> bool:
        if -lit in self._true:
            reason = self._true[-lit]
            if reason is None:
                self._refutation = Clause(0, [lit, -lit])
            else:
                del self._true[-lit]
                self._assumed.append(lit)
                self._refutation = self._lemma_for(reason)
            return False
        if lit not in self._true:
            self._assumed.append(lit)
            self._assign(lit, None, "free")
        return True

    def _propagate(self) -> Clause | None:
        while self._unvisited:
            false_lit = -self._unvisited.pop()
            watchers, self._watchers[false_lit] = self._watchers[false_lit], []
            for place, clause in enumerate(watchers):
                if not self._rewatch(clause, false_lit):
                    self._watchers[false_lit] += watchers[place + 1 :]
                    return clause
        return None

    def _rewatch(self, clause: Clause, false_lit: int) -> bool:
        """Watch another literal that is not false, if there is one. False means a conflict."""
        lits = clause.lits
        if len(lits) > 1 and lits[0] == false_lit:
            lits[0], lits[1] = lits[1], lits[0]
        for place in range(2, len(lits)):
            if -lits[place] not in self._true:
                lits[1], lits[place] = lits[place], lits[1]
                self._watchers[lits[1]].append(clause)
                return True
        self._watchers[false_lit].append(clause)
        return self._accept_last_chance(clause)

    def _accept_last_chance(self, clause: Clause) -> bool:
        """All literals but the first are false. With BCP, the first is implied."""
        if not clause.lits or -clause.lits[0] in self._true:
            return False
        if self._bcp and clause.lits[0] not in self._true:
            self._assign(clause.lits[0], clause, "implied")
        return True

    def _lemma_for(self, conflict: Clause) -> Clause:
        needed, reasons = set(conflict.lits), [conflict]
        for lit, reason in reversed(self._true.items()):
            if reason is not None and -lit in needed:
                needed.update(reason.lits)
                reasons.append(reason)
        return self._log.derive([-lit for lit in self._assumed + self._free], reversed(reasons))

    def _flip_last_choice(self, conflict: Clause) -> bool:
        """Returns false if no choice is left to flip."""
        lemma = self._lemma_for(conflict)
        if not self._free:
            self._refutation = lemma
            return False
        choice = self._free.pop()
        while choice in self._true:
            lit, reason = self._true.popitem()
            self._counts["backtracked"] += 1
            if lit in self._flipped and reason is not None:
                self._flipped.remove(lit)
                self._log.delete(reason)
        self._unvisited.clear()
        self._flipped.add(-choice)
        self._assign(-choice, lemma, "flipped")
        return True
