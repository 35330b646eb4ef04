"""All that a problem was told."""

from collections.abc import Hashable
from copy import copy
from typing import NamedTuple, Self

from .._formula import Document
from .expression import Expression, Table, parts, require_expression
from .variables import Variables


class Rule(NamedTuple):
    name: Hashable
    weight: int
    expression: Expression
    unused: object = None  # pickles of version 2 have a fourth item


class Goal(NamedTuple):
    """A file's objective."""

    call: str  # "minimize" or "maximize"
    items: tuple[Expression, ...]
    weights: tuple[int, ...]


class Rules:
    """The clauses of a file are kept as they are, and its variables keep their numbers."""

    def __init__(self, document: Document | None = None) -> None:
        self.document = document
        self.table = Table()
        self.variables = Variables()
        self.requirements: list[Expression] = []
        self.named: list[Rule] = []
        self.lines: dict[Hashable, int] = {}  # by name, of the rules that an OPB file has
        self.goal: Goal | None = None
        self.is_weighted = False  # whether the file is WBO
        if document is not None:
            count = max(document.formula.max_var, document.formula.declared_vars)
            self.variables = Variables(count, document.names.items())

    def copy(self) -> Self:
        twin = copy(self)
        twin.variables = copy(self.variables)
        twin.requirements, twin.named = list(self.requirements), list(self.named)
        return twin

    def var(self, name: Hashable) -> Expression:
        self.variables.add(name)
        return self.table.var(name)

    def literal(self, lit: int) -> Expression:
        var = self.table.var(self.variables.name_of(abs(lit)))
        return var if lit > 0 else ~var

    def admit(self, expression: Expression) -> Expression:
        """Each expression comes in here. It may have a variable that only a copy has so far."""
        require_expression(expression, self.table)
        for part in parts([expression]) if self.table.is_shared else ():
            if part._op == "var":
                self.variables.add(part._name)
        return expression

    def add_requirement(self, expression: Expression) -> None:
        self.requirements.append(self.admit(expression))

    def add_rule(self, name: Hashable, expression: Expression, weight: int) -> None:
        self.named.append(Rule(name, weight, self.admit(expression)))
