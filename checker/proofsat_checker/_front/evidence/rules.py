"""Checks the folder of an explanation, which is version 2 of a core's evidence.

The rules of `rules.json` are translated here, and each sum of `sums.json`,

    [[[ROW, ...], [MULTIPLIER, ...], [LITERAL, ...]], ...]

must show that its literals cannot all hold. That gives a clause, which is also the next row.
`core.cnf` must be just the translation and then those clauses, so if `core.drat` refutes it, the
rules clash. In `models.txt`, `m MEMBER LITERALS 0` gives a model of all members but that one,
counted from 1. It is evaluated on the expressions.
"""

import json
import os
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ..._answers.cores.constraints import Witnesses
from ..._answers.cores.core import Core
from ..._answers.linear import LinearDialogue
from ..._errors import CertificationError
from ..._foreign.verdict import Verdict
from ..._formula import Formula
from ..._logic.explanation import Explanation
from ..showing import as_text, shortened
from .folder import CORE, MODELS, RULES, SUMS, read_members, refused
from .stored_rules import RefusalError, StoredRules, integers, items

_REQUIREMENTS_SHOWN = 10


def stored_sums(dialogue: LinearDialogue) -> str:
    return json.dumps([[[*by], [*by.values()], true] for by, true in dialogue.sums]) + "\n"


def check_rules(
    core: Formula, folder: str | os.PathLike[str], verdict: Verdict, poll: Callable[[], None]
) -> Verdict:
    """`verdict` says that `core`, the folder's, is refuted."""
    try:
        with _reading(RULES):
            rules = StoredRules(Path(folder, RULES).read_bytes(), poll)
        dialogue = rules.dialogue()
        with _reading(SUMS, "a sum is no contradiction of known rows"):
            _offer_sums(dialogue, Path(folder, SUMS), poll)
        if dialogue.record.live_clauses() != core._literals:
            raise RefusalError(f"{CORE} is not the translation of the rules and the sums")
        with _reading(MODELS, "a model breaks a rule other than its member"):
            models = _models(rules, Path(folder, MODELS))
            shown = Core[Hashable](rules, rules.everything, True, models or None)
            explanation = Explanation(rules, shown, lambda _: _outright(dialogue), poll)
        with _reading(RULES):  # a number may be too long to print
            text = "\n".join([as_text(explanation, in_full=True), *_requirements(rules)])
    except RefusalError as refusal:
        return refused(verdict, str(refusal))
    return replace(verdict, needed_members=len(models), explanation=text)


@contextmanager
def _reading(name: str, if_false: str = "") -> Iterator[None]:
    try:
        yield
    except (ValueError, RecursionError) as error:  # the latter from JSON's brackets
        raise RefusalError(f"{name}: {error}") from error
    except CertificationError as error:
        raise RefusalError(f"{name}: {if_false}") from error


def _offer_sums(dialogue: LinearDialogue, path: Path, poll: Callable[[], None]) -> None:
    for each in items(json.loads(path.read_bytes())):
        poll()
        rows, multipliers, true = map(integers, items(each))
        dialogue.offer_sum(dict(zip(rows, multipliers, strict=True)), true)


def _outright(dialogue: LinearDialogue) -> dict[int, int] | None:
    """The first sum, if it refutes the rules by itself. It has the totals."""
    return next((by for by, true in dialogue.sums[:1] if not true), None)


def _models(rules: StoredRules, path: Path) -> Witnesses:
    models = [(member, changes) for _, member, changes in read_members(path)]
    if models and sorted(member for member, _ in models) != rules.everything:
        raise RefusalError("there is not just one model for each member")
    return models


def _requirements(rules: StoredRules) -> Iterator[str]:
    if requirements := rules.rules.requirements:
        yield "The requirements:"
    yield from (f"  {shortened(each)}" for each in requirements[:_REQUIREMENTS_SHOWN])
    if more := requirements[_REQUIREMENTS_SHOWN:]:
        yield f"  and {len(more)} more in {RULES}"
