"""The questions about all of a problem's rules together."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from operator import neg
from typing import TypeAlias

from .._answers.judge import Search, SecondChecker
from .._answers.linear import LinearDialogue
from .._answers.record import Record
from .._answers.status import Status
from .._formula import Formula, Groups, Tally
from .._formula.literals import packed, unpacked
from .._inference.require import require
from .evaluation import Evaluation
from .expression import Expression
from .rules import Rules
from .solution import Solution, checked_solution
from .translation import Translation

# Given a model, the literals that none has held yet, and the assumptions, it proposes more models,
# each as it differs from the one before.
Nearby: TypeAlias = Callable[[bytes, bytes, bytes], Iterable[bytes]]


class Whole:
    """A dialogue in which the named rules hold as the requirements do.

    It follows the rules as they grow, while it `has_room`. After an exception it must be dropped.
    """

    def __init__(self, rules: Rules, second: SecondChecker | None = None) -> None:
        self._file = Formula() if rules.document is None else rules.document.formula
        self._dialogue = LinearDialogue(Record(self._file._literals), second=second)
        self.offers = self._dialogue.offers
        self._rules = rules
        self._translation = Translation(rules.variables, min(len(rules.variables), 2**20) + 64)
        self._held: dict[Expression, None] = {}
        self._evaluation: Evaluation | None = None  # of those
        self._reasons: dict[int, set[int]] = {}  # by literal: assumptions that force it

    @property
    def unconfirmed(self) -> int:
        """How many refutations so far the second checker has not seen."""
        return self._dialogue.unconfirmed

    def has_room(self) -> bool:
        return len(self._rules.variables) <= self._translation.last_named

    def solve(self, assumed: Sequence[Expression], search: Search) -> Solution:
        assumptions, evaluations = self._literals(assumed), self._evaluations(assumed)
        answer = self._dialogue.ask(assumptions, search)
        if answer.status is Status.SAT:
            return checked_solution(self._rules, answer.model, evaluations)
        none, failed = Solution(answer.status, self._rules), set(answer.failed)
        pairs = zip(assumed, unpacked(assumptions), strict=True)
        none._failed = [expression for expression, lit in pairs if lit in failed]
        none._confirmed_by = answer.confirmed_by
        return none

    def solutions(self, over: Sequence[Expression], search: Search) -> Iterator[Solution]:
        """They differ in these expressions, and this dialogue forbids each for good."""
        literals, evaluations = self._literals(over), self._evaluations(())
        shown = dict.fromkeys(each._name for each in over if each._op == "var")
        listing = self._dialogue.listing(literals, b"", search)
        return (checked_solution(self._rules, model, evaluations, shown) for _, model in listing)

    def forced(
        self, among: Iterable[int], assumed: Sequence[Expression], search: Search, nearby: Nearby
    ) -> list[int] | None:
        """The literals of these variables that every solution has, or None if there is none.

        Only a literal of the first model can be one. It is forced once its negation is refuted,
        now or earlier, and free once any later model lacks it.
        """
        assumptions, dialogue, wanted = self._literals(assumed), self._dialogue, set(among)
        given, evaluations = set(unpacked(assumptions)), self._evaluations(assumed)
        dialogue.include_variables(packed(wanted))
        answer = dialogue.decide(assumptions, search)
        if answer.status is Status.UNSAT:
            return None
        first = [lit for lit in unpacked(answer.model) if abs(lit) in wanted]
        forced = {lit for lit in first if given.issuperset(self._reasons.get(lit, (lit,)))}
        unseen = {-lit for lit in first if lit not in forced}
        while unseen:
            model = answer.model
            for changes in nearby(model, packed(unseen), assumptions) if model else ():
                for literals in filter(None, (model, changes)):
                    for evaluation in evaluations:
                        evaluation.assign(unpacked(literals))
                    self._tally.assign(literals)
                is_broken = any(e.false_roots for e in evaluations) or self._tally.false_groups()
                changed, model = set(unpacked(changes)), b""
                require(not is_broken, "nearby solution: it breaks a rule")
                require(changed.isdisjoint(map(neg, changed)), "nearby solution: it clashes")
                unseen -= changed
            if unseen:
                answer = dialogue.decide(assumptions + packed([lit := unseen.pop()]), search)
                unseen.difference_update(unpacked(answer.model))
                if answer.status is Status.UNSAT:
                    forced.add(-lit)
                    if answer.confirmed_by or dialogue._second is None:
                        self._reasons[-lit] = given.intersection(answer.failed)
        return sorted(forced, key=abs)

    @cached_property
    def _tally(self) -> Tally:
        return Tally(Groups(self._file._literals, packed([len(self._file)])))

    def _evaluations(self, assumed: Iterable[Expression]) -> list[Evaluation]:
        """Of the rules, which is kept, and of these. Each model overwrites all that they hold."""
        if self._evaluation is None:
            self._evaluation = Evaluation(self._held, self._rules.variables)
            self._dialogue.include_variables(packed(self._evaluation._variables))
        of_assumed = Evaluation(assumed, self._rules.variables)
        self._dialogue.include_variables(packed(of_assumed._variables))
        return [self._evaluation, of_assumed]

    def _literals(self, expressions: Sequence[Expression]) -> bytes:
        """It also catches up with the rules."""
        rules, dialogue, translation = self._rules, self._dialogue, self._translation
        require(self.has_room(), "question: its variables have no room")
        told = [*rules.requirements, *(rule.expression for rule in rules.named)]
        new = dict.fromkeys(each for each in told if each not in self._held)
        translation.gates.last_var = max(translation.gates.last_var, dialogue.record.max_var)
        pieces = list(map(translation.assertion, new))
        literals = packed(map(translation.literal, expressions))
        pieces.insert(0, translation.take_definitions())
        dialogue.add(b"".join(piece.clauses for piece in pieces))
        dialogue.add_rows([row for piece in pieces for row in piece.counts])
        dialogue.record.note_largest(translation.gates.last_var)
        self._held |= new
        self._evaluation = None if new else self._evaluation
        return literals
