"""The members of a core as a person reads them: with file lines and variable names."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from proofsat_checker._interface import Document

from .assume import told_apart


class Explainer:
    """A member is a clause's number from 1 or, in GCNF, a group's number."""

    def __init__(self, document: Document) -> None:
        self._names = told_apart(document.names)
        self._kind = "clause" if document.groups is None else "group"
        self._places: defaultdict[int, list[tuple[int, list[int]]]] = defaultdict(list)
        owners = document.groups or range(1, len(document.formula) + 1)
        for owner, line, clause in zip(owners, document.lines or (), document.formula, strict=True):
            self._places[owner].append((line, clause))

    def lines(self, members: Sequence[int]) -> Iterator[str]:
        for member in members:
            for line, clause in self._places[member]:
                text = " or ".join(map(self._literal, clause)) or "the empty clause"
                yield f"{self._kind} {member}, line {line}: {text}"

    def _literal(self, lit: int) -> str:
        name = self._names.get(abs(lit), str(abs(lit)))
        shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in name)
        return shown if lit > 0 else f"not {shown}"
