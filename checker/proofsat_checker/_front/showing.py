"""An explanation for someone who has not seen the program: as text, and for a notebook."""

from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from .._logic.explanation import Explanation
from .._logic.expression import Expression
from .._logic.groups import ASSUMED, DEFINED, REQUIRED
from .._logic.steps import Statement, Step
from .._logic.totals import Term, Totals
from .folding import folds, pattern, shape_of
from .naming import Naming, safe_label, shortened

_ORIGINS = {
    REQUIRED: "the requirements",
    ASSUMED: "the given conditions",
    DEFINED: "the parts of nested rules",
}
_SCREEN = 25  # lines
_ROOM_IN_TOTALS, _ROOM_IN_STEP = 8, 3  # for rules, on each side; and in one line


class Account(NamedTuple):
    """What the checker has verified beyond the clash itself."""

    totals: Totals | None = None
    allowed_by_all: int | None = None
    steps: Sequence[Step] | None = None


class Line(NamedTuple):
    text: str
    is_heading: bool = False
    folded: Sequence[str] = ()  # the lines that it stands for


def as_text(explanation: Explanation, account: Account, fold: bool, in_full: bool = False) -> str:
    """`in_full` writes out each rule after its name."""
    lines = [_headline(explanation)]
    for text, is_heading, _ in _lines(explanation, account, fold, in_full):
        lines.append(text if is_heading else f"  {text}")
    return "\n".join(lines)


def as_html(explanation: Explanation, account: Account) -> str:
    rows = []
    for text, is_heading, folded in _lines(explanation, account, True, False):
        cell, content = "th" if is_heading else "td", escape(text)
        if folded:
            inner = "<br>".join(map(escape, folded))
            content = f"<details><summary>{content}</summary>{inner}</details>"
        rows.append(
            f'<tr><{cell} style="text-align: left; white-space: pre">{content}</{cell}></tr>'
        )
    caption = f"<caption>{escape(_headline(explanation))}</caption>"
    return "\n".join(["<table>", caption, *rows, "</table>"])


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


def _lines(explanation: Explanation, account: Account, fold: bool, in_full: bool) -> list[Line]:
    naming, members = Naming(explanation._rules, in_full), explanation._groups
    if account.totals is not None:
        return list(_totals(naming, members, account.totals, account.allowed_by_all, fold))
    if account.steps is not None and len(members) > 0:
        chain = chain_lines(naming, account.steps, fold)
        if len(chain) > 1 and (len(chain) < _SCREEN or not fold):
            return chain
    lines = []
    for some in _folds(naming, members, _SCREEN - 1 if fold else len(members)):
        folded = list(map(naming.rule, some)) if len(some) > 1 else []
        lines.append(Line(_rules(naming, some), False, folded))
    return lines


def _folds(naming: Naming, groups: Sequence[int], room: int) -> list[list[int]]:
    """Rules that have only numbers are shown for as long as there is room."""
    names = [naming.groups.keys[group] for group in groups]
    sets = [[groups[place] for place in places] for places in folds(names, room)]
    for place, some in enumerate(sets):
        if len(some) > 1 and isinstance(naming.groups.keys[some[0]], int):
            shown = min(max(room - len(sets), 0), len(some) - 1)
            return [*sets[:place], *([g] for g in some[:shown]), some[shown:], *sets[place + 1 :]]
    return sets


def _rules(naming: Naming, groups: Sequence[int], remark: str = "") -> str:
    if len(groups) == 1:
        return naming.rule(groups[0])
    names = safe_label(pattern([naming.groups.keys[group] for group in groups]), False)
    return f"{names} ({len(groups)} rules{remark})"


def _totals(
    naming: Naming, members: Sequence[int], totals: Totals, by_all: int | None, fold: bool
) -> Iterator[Line]:
    """Each line begins with its part in the total above it."""
    demanding = {term.owner for term in totals.demands}
    idle = [group for group in members if group not in demanding]
    needs = _amounts(naming, totals.demands, [], fold)
    allows = _amounts(naming, totals.limits, idle, fold)
    if free := sorted(totals.free, key=abs):
        named = [lit for lit in free if abs(lit) <= len(naming.groups.rules.variables)]
        brief, whole = (f": {naming.literals(named, it)}" * bool(named) for it in (fold, False))
        line = Line(f"what none of them limits{brief}", False, [whole[2:]] * (brief != whole))
        allows.append((sum(totals.free.values()), line))
    width = max(len(str(amount)) for amount, _ in [*needs, *allows])
    for heading, total, amounts in (
        ("These need at least", totals.needed, needs),
        ("Those allow at most", totals.allowed, allows),
    ):
        yield Line(f"{heading} {total}:" if amounts else "There is nothing to count.", True)
        for amount, line in amounts:
            yield line._replace(text=f"{amount:>{width}}  {line.text}")
    if by_all is not None:
        gap = f"allow at most {by_all} of the {totals.needed}: {totals.needed - by_all} short."
        yield Line(f"All the rules together {gap}", True)


def _amounts(
    naming: Naming, terms: Sequence[Term], others: Sequence[int], fold: bool
) -> list[tuple[int, Line]]:
    amounts, times = dict.fromkeys(others, 0), dict[int, set[int]]()
    for term in terms:
        amounts[term.owner] = amounts.get(term.owner, 0) + term.amount
        times.setdefault(term.owner, set()).add(term.times)

    def counted(owners: Sequence[int]) -> str:
        each = set[int]().union(*(times.get(owner, ()) for owner in owners))
        if max(each, default=1) == 1:
            return ""
        return f" (counted {f'{min(each)} to ' * (len(each) > 1)}{max(each)} times)"

    groups, lines = sorted(owner for owner in amounts if owner > REQUIRED), []
    for some in _folds(naming, groups, _ROOM_IN_TOTALS if fold else len(groups)):
        parts = [amounts[group] for group in some]
        text = _rules(naming, some, f", {parts[0]} each" * (len(set(parts)) == 1)) + counted(some)
        folded = [f"{amounts[g]}  {naming.rule(g)}{counted([g])}" for g in some] * (len(some) > 1)
        lines.append((sum(parts), Line(text, False, folded)))
    for origin, words in _ORIGINS.items():
        if amounts.get(origin) or (origin in amounts and origin != DEFINED):
            lines.append((amounts[origin], Line(words + counted([origin]))))
    return lines


def chain_lines(naming: Naming, steps: Sequence[Step], fold: bool) -> list[Line]:
    """A given literal needs no step of its own. Steps of like rules fold if they are many."""

    def kind(place: int) -> object:
        (first, *others), forced = told[place]
        is_foldable = fold and len(told) >= _SCREEN and first.owner > REQUIRED
        return (
            shape_of(naming.groups.keys[first.owner])
            if is_foldable and forced and not others
            else place
        )

    told = [step for step in steps if step.reasons and not _is_given(step)]
    lines = []
    for _, places in groupby(range(len(told)), kind):
        run = [told[place] for place in places]
        reasons = list(dict.fromkeys(reason for step in run for reason in step.reasons))
        merged = Step(reasons, [lit for step in run for lit in step.forced])
        text, whole = _step(naming, merged, fold), [_step(naming, step, False) for step in run]
        lines.append(Line(text, False, whole * (whole != [text])))
    return lines


def _is_given(step: Step) -> bool:
    (first, *others), forced = step
    return bool(forced) and not others and first.owner == ASSUMED and _is_literal(first.expression)


def _is_literal(e: Expression) -> bool:
    return (e._args[0] if e._op == "~" else e)._op == "var"


def _step(naming: Naming, step: Step, fold: bool) -> str:
    groups = sorted(reason.owner for reason in step.reasons if reason.owner > REQUIRED)
    unnamed = [reason for reason in step.reasons if reason.owner <= REQUIRED]
    room = _ROOM_IN_STEP if fold else len(step.reasons)
    words = [_rules(naming, some) for some in _folds(naming, groups, room)]
    words += [_unnamed(reason, fold) for reason in unnamed[:room]]
    words += [f"{len(unnamed) - room} more requirements or conditions"] * (len(unnamed) > room)
    if not step.forced:
        return f"but {' + '.join(words)}: a contradiction"
    return f"{' + '.join(words)}, so {naming.literals(step.forced, fold)}"


def _unnamed(statement: Statement, fold: bool) -> str:
    text = shortened(statement.expression, 70) if fold else shortened(statement.expression)
    return f"{'given' if statement.owner == ASSUMED else 'required:'} {text}"
