"""Checks the folder that `Core.write_evidence` writes.

`core.cnf` holds the hard clauses, then each member's, and `core.drat` refutes it. `models.txt` is

    p evidence VERSION
    m CLAUSES LITERALS 0

with an `m` line for each member if the core is claimed minimal: how many clauses it has, and how a
model of all the others differs from the model of the line before. `c` starts a comment line.

Being needed depends on what is hard and on what goes together. A GCNF says both, so the evidence
must agree with it. A plain formula says neither, and there the division is the evidence's own.

Versions 2 and 3 are the folders of explanations, in rules.py, and version 4 is in optimum.py.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import islice
from pathlib import Path

from ..._answers.cores.minimality import MinimalityChecker
from ..._foreign.verdict import Verdict
from .folder import CORE, MODELS, REFUTATION, holds_rules, read_members, refused

TYPE_CHECKING = False
if TYPE_CHECKING:
    import os
    from collections.abc import Callable, Iterable

    from ..._formula import Document, Formula


def check_evidence(
    document: Document,
    core: Formula,
    folder: str | os.PathLike[str],
    refutation: Verdict,
    poll: Callable[[], None],
) -> Verdict:
    """`core` is the folder's, and `refutation` the verdict on its proof."""
    verdict = replace(refutation, proof_format="evidence")
    if not refutation:
        return replace(verdict, reason=f"{REFUTATION}: {refutation.reason}")
    if holds_rules(folder):
        from .rules import check_rules

        return check_rules(core, folder, verdict, poll)
    given = set(map(frozenset, document.formula))
    for number, clause in enumerate(core, 1):
        if frozenset(clause) not in given:
            return refused(verdict, f"clause {number} of {CORE} is not in the formula")
    try:
        members = read_members(Path(folder, MODELS))
        sizes = [size for _, size, _ in members]
        checker = MinimalityChecker(core, sizes)
    except ValueError as error:
        return refused(verdict, f"{MODELS}: {error}")
    owners = document.groups if members else None  # without members, no division is claimed
    if owners is not None and (fault := _division_fault(document.formula, owners, core, sizes)):
        return refused(verdict, fault)
    for member, (line, _, changes) in enumerate(members):
        poll()
        if fault := checker.fault(member, changes):
            return replace(refused(verdict, f"{MODELS}: {fault}"), line=line)
    return replace(verdict, needed_members=len(members))


def _division_fault(
    formula: Formula, owners: Iterable[int], core: Formula, sizes: list[int]
) -> str | None:
    """Why the core is not the formula's group 0 and then whole groups, all compared as sets."""
    by_number: dict[int, set[frozenset[int]]] = {}
    for owner, clause in zip(owners, formula, strict=True):
        by_number.setdefault(owner, set()).add(frozenset(clause))
    clauses = map(frozenset, core)
    if set(islice(clauses, len(core) - sum(sizes))) != by_number.pop(0, set()):
        return f"the hard clauses of {CORE} are not those of the formula's group 0"
    groups = set(map(frozenset, by_number.values()))
    for member, size in enumerate(sizes, 1):
        if frozenset(islice(clauses, size)) not in groups:
            return f"member {member} of {MODELS} is not one of the formula's groups"
    return None
