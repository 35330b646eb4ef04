"""All that a problem was told."""

from array import array
from collections.abc import Hashable, Sequence
from copy import copy
from itertools import compress
from typing import NamedTuple, Self, TypeVar

from .._answers.cores.constraints import each_clause
from .._formula import Document, from_packed
from .expression import (
    Condition,
    Expression,
    Sameness,
    Table,
    as_expression,
    combine,
    is_truth,
    parts,
    require_expression,
)
from .variables import Variables

_T = TypeVar("_T")


class Rule(NamedTuple):
    name: Hashable
    weight: int
    expression: Expression
    is_required: bool = False  # so it is never dropped. Version 2 pickled something else here


class Goal(NamedTuple):
    """A file's objective."""

    call: str  # "minimize" or "maximize"
    items: tuple[Expression, ...]
    weights: tuple[int, ...]


class Rules:
    """The clauses of a file are kept as they are, and its variables keep their numbers.

    Rules only grow. To take one away gives new ones.
    """

    def __init__(self, document: Document | None = None) -> None:
        self.document = document
        self.table = Table()
        self.variables = Variables()
        self.requirements: list[Expression] = []
        self.named: list[Rule] = []
        self.lines: dict[Hashable, int] = {}  # by name, of the rules that an OPB file has
        self.goal: Goal | None = None
        self.is_weighted = False  # whether the file is WBO
        self.top: int | None = None  # the place among the requirements of its limit on the cost
        self.kept_names: Sequence[Hashable] | None = None  # of a document's rules, if one has gone
        if document is not None:
            count = max(document.formula.max_var, document.formula.declared_vars)
            self.variables = Variables(count, document.names.items())

    def copy(self) -> Self:
        twin = copy(self)
        twin.variables = copy(self.variables)
        twin.requirements, twin.named = list(self.requirements), list(self.named)
        return twin

    def to_relax(self) -> Self:
        """A copy in which the named requirements are plain ones."""
        twin = self.copy()
        twin.requirements += (rule.expression for rule in self.named if rule.is_required)
        twin.named = [rule for rule in self.named if not rule.is_required]
        return twin

    def names_in_document(self) -> Sequence[Hashable]:
        if (document := self.document) is None or self.kept_names is not None:
            return self.kept_names or ()
        if document.groups is None or document.weights:
            return range(len(document.weights) - 1 if document.weights else len(document.formula))
        return sorted(set(document.groups) - {0})

    def without(self, name: Hashable) -> Self:
        """All but the rule of this name, over the same variables."""
        twin, in_document = copy(self), self.names_in_document()
        twin.requirements, twin.named = list(self.requirements), list(self.named)
        if self.document is not None and name in in_document:
            twin.kept_names = _but(in_document, place := in_document.index(name))
            twin.document = _without_group(self.document, place + 1)
            return twin
        del twin.named[place := [rule.name for rule in self.named].index(name)]
        twin.lines = {other: line for other, line in self.lines.items() if other != name}
        if name in self.lines and self.top is not None:
            limit = self.requirements[self.top]
            broken, costs = _but(limit._args, place), _but(limit._weights or (), place)
            twin.requirements[self.top] = combine("at_most", broken, limit._number, costs)
        return twin

    def var(self, name: Hashable) -> Expression:
        self.variables.add(name)
        return self.table.var(name)

    def literal(self, lit: int) -> Expression:
        var = self.table.var(self.variables.name_of(abs(lit)))
        return var if lit > 0 else ~var

    def admit(self, condition: Condition) -> Expression:
        """Each expression comes in here. It may have a variable that only a copy has so far."""
        require_expression(expression := as_expression(condition), self.table)
        for part in parts([expression]) if self.table.is_shared else ():
            if part._op == "var":
                self.variables.add(part._name)
        return expression

    def add_requirement(self, expression: Condition) -> None:
        self.requirements.append(self.admit(expression))

    def add_rule(
        self, name: Hashable, expression: Condition, weight: int, is_required: bool = False
    ) -> None:
        self.named.append(Rule(name, weight, self.admit(expression), is_required))


def is_constant(key: object, variables: Variables) -> bool:
    """Where a name may stand too, True and False are constants unless a variable is so named."""
    if isinstance(key, Sameness):
        as_expression(key)  # which refuses it
    return is_truth(key) and not is_truth(variables.names.get(variables.get(key, 0)))


def _but(items: Sequence[_T], place: int) -> tuple[_T, ...]:
    return (*items[:place], *items[place + 1 :])


def _without_group(document: Document, group: int) -> Document:
    """Groups count from 1 in the order of their numbers. Those above it move down."""
    twin, formula = copy(document), document.formula
    owners = document.groups or range(1, len(formula) + 1)
    gone = sorted({0, *owners})[group]
    stays = [owner != gone for owner in owners]
    clauses = b"".join(compress(each_clause(formula), stays))
    twin.formula = from_packed(clauses, max(formula.max_var, formula.declared_vars))
    twin.groups = document.groups and array("i", [o - (o > gone) for o in owners if o != gone])
    twin.lines = document.lines and array("q", compress(document.lines, stays))
    twin.weights = document.weights and list(_but(document.weights, group))
    return twin
