"""The questions about all of a problem's rules together."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from .._answers.judge import Search
from .._answers.linear import LinearDialogue
from .._answers.record import Record
from .._answers.status import Status
from .._errors import StateError
from .._formula import Formula, Groups, Tally
from .._formula.literals import packed, unpacked
from .._inference.require import require
from .evaluation import Evaluation
from .expression import Expression
from .rules import Rules
from .solution import Solution, checked_solution
from .translation import Translation

# Given a model, and the literals that none has held yet, it proposes more models, each as it
# differs from the one before.
Nearby: TypeAlias = Callable[[bytes, bytes], Iterable[bytes]]


class Whole:
    """A dialogue in which the named rules hold as the requirements do.

    It follows the rules as they grow, while it `has_room`. After an exception it must be dropped.
    """

    def __init__(self, rules: Rules) -> None:
        self._file = Formula() if rules.document is None else rules.document.formula
        self._dialogue = LinearDialogue(Record(self._file._literals))
        self.offers = self._dialogue.offers
        self._rules = rules
        self._translation = Translation(rules.variables, min(len(rules.variables), 2**20) + 64)
        self._held: dict[Expression, None] = {}

    def has_room(self) -> bool:
        return len(self._rules.variables) <= self._translation.last_named

    def solve(self, assumed: Sequence[Expression], search: Search) -> Solution:
        assumptions = self._literals(assumed)
        answer = self._dialogue.ask(assumptions, search)
        if answer.status is Status.SAT:
            return checked_solution(self._rules, answer.model, self._evaluation(assumed))
        none, failed = Solution(answer.status, self._rules), set(answer.failed)
        pairs = zip(assumed, unpacked(assumptions), strict=True)
        none._failed = [expression for expression, lit in pairs if lit in failed]
        return none

    def solutions(self, over: Sequence[Expression], search: Search) -> Iterator[Solution]:
        """They differ in these expressions, and this dialogue forbids each for good."""
        literals, evaluation = self._literals(over), self._evaluation(())
        shown = dict.fromkeys(each._name for each in over if each._op == "var")
        listing = self._dialogue.listing(literals, b"", search)
        return (checked_solution(self._rules, model, evaluation, shown) for _, model in listing)

    def forced(self, among: Iterable[int], search: Search, nearby: Nearby) -> list[int]:
        """The literals of these variables that every solution has, also called the backbone.

        Only a literal of the first model can be one. It is forced once its negation is refuted,
        and free once any later model lacks it.
        """
        self._literals(())
        dialogue, wanted, evaluation = self._dialogue, set(among), self._evaluation(())
        tally = Tally(Groups(self._file._literals, packed([len(self._file)])))
        dialogue.include_variables(packed(wanted))
        answer = dialogue.decide(b"", search)
        if answer.status is Status.UNSAT:
            raise StateError("the problem has no solution at all; explain() says why")
        unseen = {-lit for lit in unpacked(answer.model) if abs(lit) in wanted}
        forced = []
        while unseen:
            model = answer.model
            for changes in nearby(model, packed(unseen)) if model else ():
                for literals in (model, changes):
                    evaluation.assign(unpacked(literals))
                    tally.assign(literals)
                is_broken = evaluation.false_roots or tally.false_groups()
                changed, model = set(unpacked(changes)), b""
                require(not is_broken, "nearby solution: it breaks a rule")
                require(changed.isdisjoint(-lit for lit in changed), "nearby solution: it clashes")
                unseen -= changed
            if unseen:
                answer = dialogue.decide(packed([lit := unseen.pop()]), search)
                unseen.difference_update(unpacked(answer.model))
                forced += [-lit] * (answer.status is Status.UNSAT)
        return sorted(forced, key=abs)

    def _evaluation(self, assumed: Iterable[Expression]) -> Evaluation:
        return Evaluation([*self._held, *assumed], self._rules.variables)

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
        return literals
