"""The words for rules and variables. None can pass for an expression or for another line."""

import re
from collections.abc import Hashable, Sequence
from functools import cached_property

from .._answers.brief import brief
from .._formula import from_packed
from .._logic.expression import Expression
from .._logic.groups import RuleGroups
from .._logic.printing import quoted, spelt, written

_WIDTH, _MOST_LISTED = 300, 5


class Naming:
    """`in_full` writes out each rule after its name."""

    def __init__(self, groups: RuleGroups, in_full: bool = False) -> None:
        self.groups, self._in_full = groups, in_full

    def rule(self, group: int) -> str:
        """A number says nothing by itself, so the rule is written out after it."""
        rules, name = self.groups, self.groups.keys[group]
        if group not in rules.expressions:
            lines = list(dict.fromkeys(self._lines.get(group, ())))
            place = f" (line{'s' * (len(lines) > 1)} {brief(lines)[1:-1]})" * bool(lines)
            return f"{name}{place}: {_cut(self._clauses(group))}"
        if not (self._in_full or isinstance(name, int)):
            return safe_label(name, False)
        place = f" (line {rules.rules.lines[name]})" if name in rules.rules.lines else ""
        return f"{safe_label(name, True)}{place}: {shortened(rules.expressions[group])}"

    def literals(self, literals: Sequence[int], is_brief: bool) -> str:
        shown = (
            literals[:_MOST_LISTED] if is_brief and len(literals) > _MOST_LISTED + 1 else literals
        )
        more = f" and {len(literals) - len(shown)} more" * (len(shown) < len(literals))
        return ", ".join(map(self._literal, shown)) + more

    def _literal(self, lit: int) -> str:
        """In plain words, if its name is some."""
        name = self.groups.rules.variables.name_of(abs(lit))
        is_plain = re.fullmatch(r"(?!not |and |\d)\w[\w.-]*( [\w.-]+)+", label(name), re.ASCII)
        return "not " * (lit < 0) + (label(name) if is_plain and not self._in_full else spelt(name))

    @cached_property
    def _lines(self) -> dict[int, list[int]]:
        """By group of a file: the lines on which its clauses start."""
        if (document := self.groups.document) is None or document.lines is None:
            return {}
        owners = document.groups or range(1, len(document.lines) + 1)
        by_owner: dict[int, list[int]] = {}
        for owner, line in zip(owners, document.lines, strict=True):
            by_owner.setdefault(owner, []).append(line)
        return dict(enumerate((by_owner[owner] for owner in sorted(by_owner) if owner), 1))

    def _clauses(self, group: int) -> str:
        clauses, texts = from_packed(self.groups.clauses[group]), []
        for clause in clauses:
            text = " | ".join(map(repr, map(self.groups.rules.literal, clause)))
            texts.append(f"({text})" if len(clause) > 1 < len(clauses) else text or "any_of([])")
        return " & ".join(texts)


def label(name: Hashable) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def safe_label(name: Hashable, before_expression: bool) -> str:
    """In quotation marks if it could pass for more than a name, or steer a terminal."""
    text = label(name)
    misleading = r"[:|&^~()\[\]]|[^ -~]" if before_expression else r"times\)$|^\d+( \(lines? .*)?:"
    is_plain = text.isprintable() and re.fullmatch(r"[^\s'\"](.*\S)?", text)
    return text if is_plain and not re.search(misleading, text) else quoted(text)


def shortened(expression: Expression, width: int = _WIDTH) -> str:
    return _cut(written(expression, width + 1), width)


def _cut(text: str, width: int = _WIDTH) -> str:
    return text if len(text) <= width else f"{text[:width]} ..."
