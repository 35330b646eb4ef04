"""Faults that were written once the generators were fixed. Tune nothing on these."""

from .sound import Incremental, Lits, Sound


class MiddleLiteralOf17To19Negated(Sound):
    def stored(self, clause: Lits) -> Lits:
        return [*clause[:8], -clause[8], *clause[9:]] if 17 <= len(clause) <= 19 else clause


class WideClauseOfNegativeLiteralsLost(Sound):
    def stored(self, clause: Lits) -> Lits | None:
        return None if len(clause) > 6 and max(clause) < 0 else clause


class ThirdUnsatAnswerInARowSticks(Incremental):
    streak = 0

    def solve(self, assumptions: Lits) -> bool:
        is_stuck = self.streak == 3 and len(assumptions) > 10
        self.streak = 0 if super().solve(assumptions) else self.streak + 1
        return bool(self.answer) and not is_stuck


class CoreLosesTheLastOfMoreThan30Assumptions(Incremental):
    def get_core(self) -> Lits:
        return [lit for lit in super().get_core() if lit not in self.assumed[30:][-1:]]


class ClauseAgainstTheLastModelLostAfter20Solves(Incremental):
    def stored(self, clause: Lits) -> Lits | None:
        is_blocking = self.answer and {-lit for lit in clause} <= set(self.get_model())
        return None if is_blocking and self.solves > 20 and len(clause) > 3 else clause
