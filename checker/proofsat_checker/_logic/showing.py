"""An explanation for someone who has not seen the program: as text, and as a table."""

from collections.abc import Hashable, Iterator
from html import escape

from .explanation import Explanation
from .printing import written


def as_text(explanation: Explanation) -> str:
    lines = [_headline(explanation)]
    for heading, rules in _sections(explanation):
        lines += [heading] if heading else []
        lines += [f"  {rule}" for rule in rules]
    return "\n".join(lines)


def as_html(explanation: Explanation) -> str:
    rows = []
    for heading, rules in _sections(explanation):
        cells = [("th", heading)] * bool(heading) + [("td", rule) for rule in rules]
        rows += [
            f'<tr><{c} style="text-align: left">{escape(text)}</{c}></tr>' for c, text in cells
        ]
    caption = f"<caption>{escape(_headline(explanation))}</caption>"
    return "\n".join(["<table>", caption, *rows, "</table>"])


def label(name: Hashable) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def _headline(explanation: Explanation) -> str:
    rules, count = explanation._rules, len(explanation._groups)
    assumed = ", ".join(written(each, 200)[:200] for each in rules.assumed)
    given = f", given {assumed}" * bool(rules.assumed)
    if count == 0:
        return f"The requirements cannot hold{given}, whatever the rules say."
    subject = "This rule cannot hold" if count == 1 else f"These {count} rules cannot all hold"
    return f"{subject}{given}{'' if explanation.minimal else '; fewer may clash too'}."


def _sections(explanation: Explanation) -> Iterator[tuple[str, list[str]]]:
    groups, totals = explanation._groups, explanation._totals
    if totals is None:
        yield "", [_line(explanation, group, 1) for group in groups]
        return
    demands = [_line(explanation, g, totals.demands[g]) for g in groups if g in totals.demands]
    others = [g for g in groups if g not in totals.demands]
    limits = [_line(explanation, g, totals.limits.get(g, 1)) for g in others]
    needers = _subject("These", bool(demands), 0 in totals.demands)
    allowers = _subject("Those", bool(limits), 0 in totals.limits)
    yield f"{needers} need at least {totals.needed}{':' if demands else '.'}", demands
    yield f"{allowers} allow at most {totals.allowed}{':' if limits else '.'}", limits


def _subject(pronoun: str, has_rules: bool, has_requirements: bool) -> str:
    if has_rules:
        return f"{pronoun}, with the requirements," if has_requirements else pronoun
    return "The requirements" if has_requirements else "The items themselves"


def _line(explanation: Explanation, group: int, times: int) -> str:
    """A number says nothing by itself, so the rule is written out after it."""
    name = explanation._rules.keys[group]
    text = label(name)
    if isinstance(name, int):
        text += f": {explanation._rules.expression_of(group)!r:.300}"
    return " ".join(text.splitlines()) + (f" (counted {times} times)" if times > 1 else "")
