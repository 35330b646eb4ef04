"""Faults that need assumptions, or more than one solve."""

from .sound import Incremental, Lits


class AssumptionOutlivesAnUnsatAnswer(Incremental):
    def held(self, assumptions: Lits) -> Lits:
        return self.assumed[-1:] if self.answer is False and not assumptions else assumptions


class TailOfALongerQueryStays(Incremental):
    def held(self, assumptions: Lits) -> Lits:
        is_prefix = len(assumptions) > 5 and assumptions == self.assumed[: len(assumptions)]
        return self.assumed if is_prefix else assumptions


class AssumptionsCutAt64(Incremental):
    def held(self, assumptions: Lits) -> Lits:
        return assumptions[:64]


class Solve100IgnoresItsLastAssumption(Incremental):
    def held(self, assumptions: Lits) -> Lits:
        return assumptions[:-1] if self.solves == 99 else assumptions


class RepeatedAssumptionCancels(Incremental):
    def held(self, assumptions: Lits) -> Lits:
        return [lit for lit in assumptions if assumptions.count(lit) == 1]


class LaterOfClashingAssumptionsWins(Incremental):
    def held(self, assumptions: Lits) -> Lits:
        return list({abs(lit): lit for lit in assumptions}.values())


class AssumptionBeyondTheClausesIgnored(Incremental):
    largest = 0

    def stored(self, clause: Lits) -> Lits:
        self.largest = max([self.largest, *map(abs, clause)])
        return clause

    def held(self, assumptions: Lits) -> Lits:
        return [lit for lit in assumptions if self.solves < 3 or abs(lit) <= self.largest]


class CoreCutAt16(Incremental):
    def get_core(self) -> Lits:
        return super().get_core()[:16]


class CoreOfExactlySevenLosesOne(Incremental):
    def get_core(self) -> Lits:
        core = super().get_core()
        return core[1:] if len(core) == 7 else core


class OldCoreOnceTheClausesClash(Incremental):
    core: tuple[int, ...] = ()

    def get_core(self) -> Lits:
        self.core = tuple(super().get_core()) or self.core
        return list(self.core)


class CoreOfFiveLearntTooShort(Incremental):
    def get_core(self) -> Lits:
        core = super().get_core()
        if len(core) == 5:
            self.keep_only([*self.kept, [-lit for lit in core[1:]]])
        return core


class UnitJustAfterAnUnsatAnswerLost(Incremental):
    def stored(self, clause: Lits) -> Lits | None:
        return None if len(clause) == 1 and self.answer is False else clause


class UnitThatWasJustAssumedLost(Incremental):
    def stored(self, clause: Lits) -> Lits | None:
        return None if len(clause) == 1 and self.answer and clause[0] in self.assumed else clause


class WideClauseAfter50SolvesLost(Incremental):
    def stored(self, clause: Lits) -> Lits | None:
        return None if len(clause) > 8 and self.solves > 50 else clause


class SameQueryGetsTheOldModel(Incremental):
    model: tuple[int, ...] = ()

    def solve(self, assumptions: Lits) -> bool:
        if not (self.model and len(assumptions) > 2 and assumptions == self.assumed):
            self.model = tuple(super().get_model()) if super().solve(assumptions) else ()
            return bool(self.answer)
        return True

    def get_model(self) -> Lits:
        return list(self.model)


class VariableIdleFor40SolvesReturnsWithoutItsClauses(Incremental):
    def __init__(self) -> None:
        super().__init__()
        self.last_used: dict[int, int] = {}

    def held(self, assumptions: Lits) -> Lits:
        variables = set(map(abs, assumptions))
        if idle := {v for v in variables if self.solves - self.last_used.get(v, self.solves) > 40}:
            self.keep_only([clause for clause in self.kept if idle.isdisjoint(map(abs, clause))])
        self.last_used |= dict.fromkeys(variables, self.solves)
        return assumptions

    def stored(self, clause: Lits) -> Lits:
        return self.held(clause)


class RefutationForgottenAtTheNextClause(Incremental):
    def stored(self, clause: Lits) -> Lits:
        if self.answer is False and not self.assumed and self.solves > 2:
            self.keep_only(self.kept[:-1])
        return clause
