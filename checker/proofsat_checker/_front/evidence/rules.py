"""Checks the folder of an explanation, which is version 2 of a core's evidence.

The rules of `rules.json` are translated here, and each sum of `sums.json`,

    [[[ROW, ...], [MULTIPLIER, ...], [LITERAL, ...]], ...]

must show that its literals cannot all hold. That gives a clause, which is also the next row.
`core.cnf` must be just the translation and then those clauses, so if `core.drat` refutes it, the
rules clash. In `models.txt`, `m MEMBER LITERALS 0` gives a model of all members but that one,
counted from 1. It is evaluated on the expressions.

In version 3, `transcript.bin` refutes the rules, in place of the sums and the two files of clauses.
"""

import json
import os
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import inf
from pathlib import Path

from ..._answers.cores.constraints import Witnesses
from ..._answers.cores.core import Core
from ..._errors import CertificationError
from ..._foreign.verdict import Verdict
from ..._formula import Formula
from ..._formula.literals import packed
from ..._inference.require import require
from ..._inference.sums import Row, shortfall
from ..._logic.explanation import Explanation
from ..._logic.totals import totals_of
from ..naming import shortened
from ..showing import Account, as_text
from .folder import CORE, MODELS, RULES, SUMS, TRANSCRIPT, read_members, refused
from .replay import replayed
from .stored_problem import all_required
from .stored_rules import RefusalError, StoredRules, integers, items

_REQUIREMENTS_SHOWN = 10


def check_rules(
    core: Formula, folder: str | os.PathLike[str], verdict: Verdict, poll: Callable[[], None]
) -> Verdict:
    """`verdict` says that `core`, the folder's, is refuted."""
    try:
        with reading(RULES):
            rules = StoredRules(Path(folder, RULES).read_bytes(), poll)
        with reading(SUMS, "a sum is no contradiction of known rows"):
            clauses, outright = _with_sums(rules, Path(folder, SUMS), poll)
        if clauses != core._literals:
            raise RefusalError(f"{CORE} is not the translation of the rules and the sums")
        return _explained(rules, outright, folder, verdict, poll)
    except RefusalError as refusal:
        return refused(verdict, str(refusal))


def check_counts(folder: str | os.PathLike[str], poll: Callable[[], None]) -> Verdict:
    """Version 3."""
    verdict = Verdict(verified=True, proof_format="evidence")
    try:
        with reading(RULES):
            rules = StoredRules(Path(folder, RULES).read_bytes(), poll, encodes=False)
        with reading(TRANSCRIPT):
            if replayed(all_required(rules), Path(folder, TRANSCRIPT), poll).lower_bound() != inf:
                raise RefusalError("it does not refute the rules")
        return _explained(rules, None, folder, verdict, poll)
    except RefusalError as refusal:
        return refused(verdict, str(refusal))


def _explained(
    rules: StoredRules,
    outright: dict[int, int] | None,
    folder: str | os.PathLike[str],
    verdict: Verdict,
    poll: Callable[[], None],
) -> Verdict:
    """The rules are refuted."""
    with reading(MODELS, "a model breaks a rule other than its member"):
        models = _models(rules, Path(folder, MODELS))
        shown = Core[Hashable](rules, rules.everything, True, models or None)
        explanation = Explanation(rules, shown, poll)
        totals = None if outright is None else totals_of(rules, rules.everything, outright)
    with reading(RULES):  # a number may be too long to print
        text = "\n".join(
            [as_text(explanation, Account(totals), False, True), *_requirements(rules)]
        )
    return replace(verdict, needed_members=len(models), explanation=text)


@contextmanager
def reading(name: str, if_false: str = "") -> Iterator[None]:
    try:
        yield
    except (ValueError, RecursionError) as error:  # the latter from JSON's brackets
        raise RefusalError(f"{name}: {error}") from error
    except CertificationError as error:
        raise RefusalError(f"{name}: {if_false}") from error


def _with_sums(
    rules: StoredRules, path: Path, poll: Callable[[], None]
) -> tuple[bytes, dict[int, int] | None]:
    """The clauses; and the first sum, which has the totals, if it refutes the rules by itself."""
    clauses, outright = [rules.formula(rules.everything)._literals], None
    rows = [row for _, row in rules.rows_of(rules.everything)]
    for each in items(json.loads(path.read_bytes())):
        poll()
        places, times, true = map(integers, items(each))
        multipliers, last_var = (
            dict(zip(places, times, strict=True)),
            rules.translation.gates.last_var,
        )
        require(all(0 < abs(lit) <= last_var for lit in true), "sum: a stray literal")
        require(shortfall(rows, multipliers, true) > 0, "sum: it is no contradiction")
        outright = multipliers if len(clauses) == 1 and not true else outright
        rows.append(Row({-lit: 1 for lit in true}, 1))
        clauses.append(packed([*(-lit for lit in true), 0]))
    return b"".join(clauses), outright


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
