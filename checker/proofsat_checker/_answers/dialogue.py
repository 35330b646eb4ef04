"""A judge of clauses that change between questions, and what can be read from its last answer."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, nullcontext
from itertools import filterfalse

from .._errors import StateError
from .._formula import ModelChecker, VariablesInUse, forbidding, project
from .._formula.literals import largest_var, packed, units, unpacked, with_literal
from .judge import Judge, Offers, Search, SecondChecker
from .record import Record
from .result import Answer
from .status import Status


class Dialogue(Judge):
    def __init__(
        self, record: Record, certify: bool = True, second: SecondChecker | None = None
    ) -> None:
        super().__init__(record.live_clauses(), certify, second=second)
        self.record = record
        self.answer: Answer | None = None  # to the user's last query, until the clauses change
        self.allows_sr_aside = second is None or second.reads_sr
        self._new_phases = list(record.phases.values())
        self._dead: list[int] = []  # activation literals, since `forget_deactivated`
        self._dead_bytes = 0  # of their clauses
        self._variables.add(packed(self._new_phases))

    # Changes

    def add(self, clauses: bytes, activation: int = 0) -> None:
        """Add clauses: for good, or to hold while this activation literal is assumed."""
        if activation:
            self.record.require_live(activation)
        self._mention(clauses, True)
        guarded = with_literal(clauses, -activation) if activation else clauses
        self.add_clauses(guarded)
        self.record.add(guarded, activation)
        self.answer = None

    def add_clause(self, literals: Iterable[int], activation: int = 0) -> None:
        self.add(packed([*literals, 0]), activation)

    def deactivate(self, activation: int, may_retire: bool = True) -> None:
        self.record.require_live(activation)
        self.add_clauses(units([-activation]))
        self._dead.append(activation)
        self._dead_bytes += 8 + len(self.record.groups[activation])
        self.record.deactivate(activation, may_retire)
        self.answer = None

    def include_variables(self, literals: bytes) -> None:
        """Give their variables a value in every later model, even if no clause holds them."""
        self._mention(literals, False)
        self._variables.add(literals)

    def prefer(self, literals: bytes) -> None:
        literals = self.record.without_retired(literals)  # which are false for good
        self._variables.add(literals)
        self.record.note_largest(largest_var(literals))
        self.record.phases.update((abs(lit), lit) for lit in unpacked(literals))
        self._new_phases += unpacked(literals)

    def offers(self) -> "DialogueOffers":
        return DialogueOffers(self)

    # For the search

    def take_phases(self) -> bytes:
        phases, self._new_phases = self._new_phases, []
        return self.record.without_retired(packed(phases)) if phases else b""

    def dead_bytes(self) -> int:
        return self._dead_bytes

    def dead_literals(self) -> bytes:
        """Those that the search may forget, as they are true for good and in no other clause."""
        return packed(-var for var in self._dead if self.record.is_retired(var))

    def forget_deactivated(self) -> None:
        """From now on, evaluate models on the live clauses, and leave retired variables out."""
        models, variables = ModelChecker(), VariablesInUse()
        models.add_clauses(self.record.live_clauses())
        variables.add(self.record.without_retired(self._variables.in_order()))
        self._models, self._variables = models, variables
        self._dead, self._dead_bytes = [], 0

    def ask_aside(self, connect: Callable[[Offers], Search]) -> None:
        """Put the open question to a search that answers no other, and so may take SR steps."""
        second = self._second and self._second.aside()
        judge = Judge(self._whole_formula(), self.certify, True, second, self.allows_sr_aside)
        with closing(second) if second else nullcontext():
            answer = judge.ask(self._assumptions, connect(judge.offers()))
        if answer.status is Status.SAT:
            self.offer_model(answer.model)
        elif answer.status is Status.UNSAT:
            self._found = answer._replace(failed=self._as_assumed(packed(answer.failed)))

    # Questions

    def ask(self, assumptions: bytes, search: Search) -> Answer:
        if self.record.retired:
            self._mention(assumptions, False)
        return super().ask(assumptions, search)

    def query(self, assumptions: bytes, search: Search) -> Status:
        """Ask, and keep the answer."""
        self.answer = None
        self.answer = self.ask(assumptions, search)
        return self.answer.status

    def models(self, over: bytes | None, assumptions: bytes, search: Search) -> Iterator[list[int]]:
        """Each different model of these variables. Each is then forbidden for good."""
        return (unpacked(shown).tolist() for shown, _ in self.listing(over, assumptions, search))

    def listing(
        self, over: bytes | None, assumptions: bytes, search: Search
    ) -> Iterator[tuple[bytes, bytes]]:
        """As `models`, but packed, and each with the whole checked model that it is part of."""
        variables = None if over is None else packed(sorted(set(map(abs, unpacked(over)))))
        answer = self.decide(assumptions, search)
        if variables is None:
            in_use = map(abs, unpacked(answer.model))
            variables = packed(filterfalse(self.record.is_activation, in_use))
        self._mention(variables, True)
        self._variables.add(variables)
        while answer.status is Status.SAT:
            shown = project(answer.model, variables)
            self._forbid(variables, shown)
            yield shown, answer.model
            answer = self.decide(assumptions, search)

    # The last answer

    def last(self, wanted: Status, call: str) -> Answer:
        answer = self.answer
        if answer is None:
            raise StateError(
                f"{call}() needs an answer for the current clauses; call solve() first"
            )
        if answer.status is not wanted:
            raise StateError(
                f"{call}() needs the answer {wanted.name}, but the last was {answer.status.name}; "
                "test what solve() returns first"
            )
        return answer

    def inherit_answer(self, original: "Dialogue") -> None:
        """This is a new copy of that one."""
        self.answer = original.answer

    def model(self) -> list[int]:
        return unpacked(self.record.whole_model(self.last(Status.SAT, "model").model)).tolist()

    def value(self, lit: int) -> bool:
        model = memoryview(self.last(Status.SAT, "value").model).cast("i")
        place = bisect_left(model, abs(lit), key=abs)
        return (place < len(model) and model[place] == abs(lit)) == (lit > 0)

    def blame_clauses_alone(self, search: Search) -> None:
        """If the search refutes the clauses without assumptions, blame none."""
        if (answer := self.ask(b"", search)).status is Status.UNSAT:
            self.answer = answer

    def blame_fewest(self, search: Search) -> None:
        """Drop each in turn. A model shows that one is needed; a refutation may drop more."""
        needed: list[int] = []
        refuted = self.last(Status.UNSAT, "why")
        undecided = list(refuted.failed)
        while undecided:
            candidate = undecided.pop(0)
            answer = self.decide(packed(needed + undecided), search)
            if answer.status is Status.SAT:
                needed.append(candidate)
            else:
                refuted, blamed = answer, set(answer.failed)
                undecided = [lit for lit in undecided if lit in blamed]
        self.answer = refuted._replace(failed=tuple(needed))

    def _whole_formula(self) -> bytes:
        return self.record.live_clauses()

    def _forbid(self, variables: bytes, values: bytes) -> None:
        """Add the clause against these values. Models are looked up, not evaluated on it."""
        clause = forbidding(values)
        self._listed.setdefault(variables, set()).add(values)
        self._post(clause)
        self.record.add(clause)
        self.answer = None

    def _mention(self, literals: bytes, in_clause: bool) -> None:
        """The user is about to use these literals."""
        if revived := self.record.note_use(literals, in_clause):
            self.add_clauses(units(-var for var in revived))


class DialogueOffers(Offers):
    def __init__(self, dialogue: Dialogue) -> None:
        super().__init__(dialogue)
        self.take_phases = dialogue.take_phases
        self.dead_bytes = dialogue.dead_bytes
        self.dead_literals = dialogue.dead_literals
        self.forget_deactivated = dialogue.forget_deactivated
        self.whole_model = dialogue.record.whole_model
        self.ask_aside = dialogue.ask_aside
        self.allows_sr_aside = dialogue.allows_sr_aside
