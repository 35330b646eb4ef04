"""`core --explain`: the core as a chain of consequences, where it is a short one."""

from collections.abc import Iterator, Sequence

from proofsat_checker._interface import Document, Naming, RuleGroups, Rules, chain_lines

from ..logic._account import chain_of
from ..logic._effort import Groups

_MOST_MEMBERS = 200


class _Numbered(Naming):
    """The members have just been written out."""

    def __init__(self, groups: RuleGroups, kind: str, numbers: Sequence[object]) -> None:
        super().__init__(groups)
        self._kind, self._numbers = kind, numbers

    def rule(self, group: int) -> str:
        return f"{self._kind} {self._numbers[group]}"


def groups_of(document: Document, assumed: Sequence[int]) -> RuleGroups:
    rules = Rules(document)
    known = [lit for lit in assumed if abs(lit) <= len(rules.variables)]
    return Groups(rules, list(map(rules.literal, known)))


def story(
    groups: RuleGroups, members: Sequence[int], kind: str, numbers: Sequence[object]
) -> Iterator[str]:
    """`numbers` has, by group, what the command calls it."""
    if 1 < len(members) <= _MOST_MEMBERS and (steps := chain_of(groups, members, may_try=True)):
        yield "step by step:"
        for line in chain_lines(_Numbered(groups, kind, numbers), steps, fold=False):
            yield f"  {line.text}"
