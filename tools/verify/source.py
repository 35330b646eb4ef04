"""The proved part of kernel.py, as Why3 gets it. Its lines are unchanged and keep their numbers."""

import ast
import re
from pathlib import Path

KERNEL = Path(__file__).parents[2] / "checker" / "proofsat_checker" / "kernel.py"

# The one function outside the part that it calls. With no contract, it may return any integers.
_READER = "def next_steps(reader: int, outcome: int) -> list[int]:\n    pass\n"
_UNPROVED = re.compile(r"#@\s*(assume|axiom)\b|\bpass\b|\bimport\b")


class SourceError(Exception):
    pass


def proved_lines(text: str) -> range:
    """Their numbers, from 1."""
    lines = text.splitlines()
    return range(lines.index("# fmt: off") + 2, lines.index("# fmt: on") + 1)


def functions(text: str) -> dict[str, range]:
    """The lines of each one in the proved part."""
    return {
        node.name: range(node.lineno, (node.end_lineno or 0) + 1)
        for node in ast.parse(text).body
        if isinstance(node, ast.FunctionDef) and node.lineno in proved_lines(text)
    }


def for_why3(text: str) -> str:
    """Why3 does not count a continued line, so a blank one follows for each."""
    numbers = proved_lines(text)
    part = "".join(text.splitlines(keepends=True)[numbers.start - 1 : numbers.stop - 1])
    if found := _UNPROVED.search(part):
        raise SourceError(f"the proved part must not have {found[0]!r}")
    _refuse_second_meanings(text)
    part = re.sub(
        r"(?m)^(?:.*\\\n)+.*\n", lambda each: each[0] + "\n" * each[0].count("\\\n"), part
    )
    return _READER + "\n" * (numbers.start - 3) + part.replace("reader: Reader", "reader: int")


def _refuse_second_meanings(text: str) -> None:
    """A name that was proved, or a built-in one that Why3 knows, must not be bound again."""
    bound = []
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            bound.append(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            bound.append(node.id)
        elif isinstance(node, ast.alias):
            bound.append(node.asname or node.name)
    proved = functions(text)
    for name in [*proved, "len", "range"]:
        if bound.count(name) > (name in proved):
            raise SourceError(f"{name} is bound again")
