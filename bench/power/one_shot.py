"""Faults that a single formula can show."""

from collections import Counter

from .sound import Lits, Sound


class LastLiteralOfMoreThanFiveIgnored(Sound):
    def stored(self, clause: Lits) -> Lits:
        return clause[:-1] if len(clause) > 5 else clause


class ClauseCutAt32Literals(Sound):
    def stored(self, clause: Lits) -> Lits:
        return clause[:32]


class FirstLiteralOfExactlyNineIgnored(Sound):
    def stored(self, clause: Lits) -> Lits:
        return clause[1:] if len(clause) == 9 else clause


class ClauseOfMoreThan20Lost(Sound):
    def stored(self, clause: Lits) -> Lits | None:
        return None if len(clause) > 20 else clause


class RepeatedLiteralCancels(Sound):
    def stored(self, clause: Lits) -> Lits:
        return [lit for lit in clause if len(clause) < 4 or clause.count(lit) == 1]


class RepeatAtBothEndsIsTautology(Sound):
    def stored(self, clause: Lits) -> Lits | None:
        return None if len(set(clause)) > 2 and clause[0] == clause[-1] else clause


class LongTautologyLosesItsVariable(Sound):
    def stored(self, clause: Lits) -> Lits:
        return [lit for lit in clause if len(clause) < 6 or -lit not in clause]


class RepeatedClauseCancels(Sound):
    def stored(self, clause: Lits) -> Lits | None:
        if len(clause) < 4 or clause not in self.kept:
            return clause
        self.keep_only([other for other in self.kept if other != clause])
        return None


class Clause256Lost(Sound):
    def stored(self, clause: Lits) -> Lits | None:
        return None if len(self.told) == 255 else clause


class ClausesAfter1000Lost(Sound):
    def stored(self, clause: Lits) -> Lits | None:
        return None if len(self.told) >= 1000 else clause


class VariablesWrapAt512(Sound):
    def stored(self, clause: Lits) -> Lits:
        return [(1 if lit > 0 else -1) * ((abs(lit) - 1) % 512 + 1) for lit in clause]


class UnitAfter200ClausesLost(Sound):
    def stored(self, clause: Lits) -> Lits | None:
        return None if len(clause) == 1 and len(self.told) > 200 else clause


class UnitsAfter64Lost(Sound):
    units = 0

    def stored(self, clause: Lits) -> Lits | None:
        self.units += len(clause) == 1
        return None if len(clause) == 1 and self.units > 64 else clause


class SameVariablesTakenForARepeat(Sound):
    def stored(self, clause: Lits) -> Lits | None:
        last = self.told[-1] if self.told else []
        return None if len(clause) > 6 and {*map(abs, clause)} == {*map(abs, last)} else clause


class Occurrence65OfALiteralLost(Sound):
    def __init__(self) -> None:
        super().__init__()
        self.occurrences = Counter[int]()

    def stored(self, clause: Lits) -> Lits | None:
        self.occurrences.update(clause)
        return None if any(self.occurrences[lit] == 65 for lit in clause) else clause


class LateEmptyClauseIgnored(Sound):
    def stored(self, clause: Lits) -> Lits | None:
        return None if not clause and len(self.told) > 5 else clause


class Variable128FalseInModels(Sound):
    def get_model(self) -> Lits:
        return [-128 if lit == 128 else lit for lit in super().get_model()]
