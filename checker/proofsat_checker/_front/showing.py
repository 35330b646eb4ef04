"""An explanation for someone who has not seen the program: as text, and as a table."""

import re
from collections.abc import Collection, Hashable, Iterator, Mapping
from functools import partial
from html import escape

from .._answers.brief import brief
from .._formula import from_packed
from .._logic.explanation import Explanation
from .._logic.expression import Expression
from .._logic.groups import ASSUMED, REQUIRED, RuleGroups
from .._logic.printing import quoted, written

_ORIGINS = {REQUIRED: "the requirements", ASSUMED: "the given conditions"}
_WIDTH = 300


def as_text(explanation: Explanation, in_full: bool = False) -> str:
    """`in_full` writes out each rule after its name."""
    lines = [_headline(explanation)]
    for heading, rules in _sections(explanation, in_full):
        lines += [heading] if heading else []
        lines += [f"  {rule}" for rule in rules]
    return "\n".join(lines)


def as_html(explanation: Explanation) -> str:
    rows = []
    for heading, rules in _sections(explanation, False):
        cells = [("th", heading)] * bool(heading) + [("td", rule) for rule in rules]
        rows += [
            f'<tr><{c} style="text-align: left">{escape(text)}</{c}></tr>' for c, text in cells
        ]
    caption = f"<caption>{escape(_headline(explanation))}</caption>"
    return "\n".join(["<table>", caption, *rows, "</table>"])


def label(name: Hashable) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def safe_label(name: Hashable, before_expression: bool) -> str:
    """In quotation marks if it could pass for more than a name, or steer a terminal."""
    text = label(name)
    misleading = r"[:|&^~()\[\]]|[^ -~]" if before_expression else r"times\)$|^\d+( \(lines? .*)?:"
    is_plain = text.isprintable() and re.fullmatch(r"[^\s'\"](.*\S)?", text)
    return text if is_plain and not re.search(misleading, text) else quoted(text)


def shortened(expression: Expression) -> str:
    return _cut(written(expression, _WIDTH + 1))


def _headline(explanation: Explanation) -> str:
    rules, count = explanation._rules, len(explanation._groups)
    assumed = ", ".join(map(shortened, rules.assumed))
    given = f", given {assumed}" * bool(rules.assumed)
    if count == 0 and len(rules.required) == len(rules.assumed) and not rules.hard_of_file:
        return f"The given conditions cannot hold, whatever the rules say: {assumed}."
    if count == 0:
        return f"The requirements cannot hold{given}, whatever the rules say."
    subject = "This rule cannot hold" if count == 1 else f"These {count} rules cannot all hold"
    return f"{subject}{given}{'' if explanation.minimal else '; fewer may clash too'}."


def _sections(explanation: Explanation, in_full: bool) -> Iterator[tuple[str, list[str]]]:
    groups, totals = explanation._groups, explanation._totals
    line = partial(_line, explanation._rules, _lines_by_group(explanation._rules), in_full)
    if totals is None:
        yield "", [line(group, ()) for group in groups]
        return
    demands = [line(g, totals.demands[g]) for g in groups if g in totals.demands]
    others = [g for g in groups if g in totals.limits or g not in totals.demands]
    limits = [line(g, totals.limits.get(g, ())) for g in others]
    needers = _subject("These", bool(demands), totals.demands)
    allowers = _subject("Those", bool(limits), totals.limits)
    yield f"{needers} need at least {totals.needed}{':' if demands else '.'}", demands
    yield f"{allowers} allow at most {totals.allowed}{':' if limits else '.'}", limits


def _subject(pronoun: str, has_rules: bool, owners: Mapping[int, object]) -> str:
    hard = " and ".join(words for origin, words in _ORIGINS.items() if origin in owners)
    if has_rules:
        return f"{pronoun}, with {hard}," if hard else pronoun
    return hard.capitalize() or "The items themselves"


def _line(
    rules: RuleGroups,
    places: Mapping[int, list[int]],
    in_full: bool,
    group: int,
    times: Collection[int],
) -> str:
    """A number says nothing by itself, so the rule is written out after it."""
    name = rules.keys[group]
    if group not in rules.expressions:
        lines = list(dict.fromkeys(places.get(group, ())))
        text = f"{name}" + f" (line{'s' * (len(lines) > 1)} {brief(lines)[1:-1]})" * bool(lines)
        text += f": {_cut(_clauses(rules, group))}"
    elif in_full or isinstance(name, int):
        line = f" (line {rules.rules.lines[name]})" if name in rules.rules.lines else ""
        text = f"{safe_label(name, True)}{line}: {shortened(rules.expressions[group])}"
    else:
        text = safe_label(name, False)
    if (most := max(times, default=1)) > 1:
        text += f" ({'its parts counted up to' if len(times) > 1 else 'counted'} {most} times)"
    return text


def _lines_by_group(rules: RuleGroups) -> dict[int, list[int]]:
    """By group of a file: the lines on which its clauses start."""
    if rules.document is None or rules.document.lines is None:
        return {}
    owners = rules.document.groups or range(1, len(rules.document.lines) + 1)
    by_owner: dict[int, list[int]] = {}
    for owner, line in zip(owners, rules.document.lines, strict=True):
        by_owner.setdefault(owner, []).append(line)
    return dict(enumerate((by_owner[owner] for owner in sorted(by_owner) if owner), 1))


def _clauses(rules: RuleGroups, group: int) -> str:
    clauses, texts = from_packed(rules.clauses[group]), []
    for clause in clauses:
        text = " | ".join(f"{'~' * (lit < 0)}{rules.rules.literal(abs(lit))!r}" for lit in clause)
        texts.append(f"({text})" if len(clause) > 1 < len(clauses) else text or "any_of([])")
    return " & ".join(texts)


def _cut(text: str) -> str:
    return text if len(text) <= _WIDTH else f"{text[:_WIDTH]} ..."
