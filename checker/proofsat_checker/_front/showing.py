"""An explanation for someone who has not seen the program: as text, and as a table."""

from collections.abc import Collection, Hashable, Iterator, Mapping
from html import escape

from .._answers.brief import brief
from .._formula import from_packed
from .._logic.explanation import Explanation
from .._logic.groups import ASSUMED, REQUIRED, RuleGroups
from .._logic.printing import written

_ORIGINS = {REQUIRED: "the requirements", ASSUMED: "the given conditions"}
_WIDTH = 300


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
    if count == 0 and len(rules.required) == len(rules.assumed) and not rules.hard_of_file:
        return f"The given conditions cannot hold, whatever the rules say: {assumed}."
    if count == 0:
        return f"The requirements cannot hold{given}, whatever the rules say."
    subject = "This rule cannot hold" if count == 1 else f"These {count} rules cannot all hold"
    return f"{subject}{given}{'' if explanation.minimal else '; fewer may clash too'}."


def _sections(explanation: Explanation) -> Iterator[tuple[str, list[str]]]:
    groups, totals = explanation._groups, explanation._totals
    if totals is None:
        yield "", [_line(explanation, group, ()) for group in groups]
        return
    demands = [_line(explanation, g, totals.demands[g]) for g in groups if g in totals.demands]
    others = [g for g in groups if g in totals.limits or g not in totals.demands]
    limits = [_line(explanation, g, totals.limits.get(g, ())) for g in others]
    needers = _subject("These", bool(demands), totals.demands)
    allowers = _subject("Those", bool(limits), totals.limits)
    yield f"{needers} need at least {totals.needed}{':' if demands else '.'}", demands
    yield f"{allowers} allow at most {totals.allowed}{':' if limits else '.'}", limits


def _subject(pronoun: str, has_rules: bool, owners: Mapping[int, object]) -> str:
    hard = " and ".join(words for origin, words in _ORIGINS.items() if origin in owners)
    if has_rules:
        return f"{pronoun}, with {hard}," if hard else pronoun
    return hard.capitalize() or "The items themselves"


def _line(explanation: Explanation, group: int, times: Collection[int]) -> str:
    """A number says nothing by itself, so the rule is written out after it."""
    rules = explanation._rules
    text = label(name := rules.keys[group])
    if group not in rules.expressions:
        lines = list(dict.fromkeys(rules.lines.get(group, ())))
        text += f" (line{'s' * (len(lines) > 1)} {brief(lines)[1:-1]})" * bool(lines)
        text += f": {_cut(_clauses(rules, group))}"
    elif isinstance(name, int):
        text += f": {_cut(written(rules.expressions[group], _WIDTH + 1))}"
    if (most := max(times, default=1)) > 1:
        text += f" ({'its parts counted up to' if len(times) > 1 else 'counted'} {most} times)"
    return " ".join(text.splitlines())


def _clauses(rules: RuleGroups, group: int) -> str:
    clauses, texts = from_packed(rules.clauses[group]), []
    for clause in clauses:
        text = " | ".join(f"{'~' * (lit < 0)}{rules.variables[abs(lit) - 1]!r}" for lit in clause)
        texts.append(f"({text})" if len(clause) > 1 < len(clauses) else text or "any_of([])")
    return " & ".join(texts)


def _cut(text: str) -> str:
    return text if len(text) <= _WIDTH else f"{text[:_WIDTH]} ..."
