"""Finds the checks in the deciding code, and gives each a switch.

A check is a place that refuses: a call of `refuse` or `require`, the raising of a refusal, or the
return of one. So is each call that stands alone and is named as a check, like `check_rat()`. They
are found from the syntax, so a new one is covered as soon as it is written. `table.py` adds those
that have no such form.

The rewritten code asks `_is_off(name)` just as it is about to refuse. So one copy of the tree
serves for every mutant, and a run with all checks on tells which of them a test sets off.
"""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .table import DECIDING, NAMED, NOT_CHECKS, NOT_DECIDING, Named

OFF, LOG = "PROOFSAT_MUTANT", "PROOFSAT_MUTANT_LOG"  # in the environment, so children obey too
IS_OFF = f"""
def _is_off(name, is_refusing=True):
    from os import environ
    if is_refusing:
        with open(environ["{LOG}"], "a", encoding="utf-8") as log:
            print(name, file=log)
    return environ["{OFF}"] == name
"""
SWITCHED_CALL = """
if not _is_off({name!r}, is_refusing=False):
    try:
        {call}
    except Exception:
        _is_off({name!r})
        raise
"""
CHECKING_CALL = re.compile(r"_?(check_|confirm|require_)")
REFUSING_ERRORS = {"CertificationError", "ProofError", "RefusalError", "refusal"}
REFUSING_CALLS = {"refuse", "require"}
REFUSING_VERDICTS = {"refused", "overruled", "refused_at"}


class Check(NamedTuple):
    name: str  # holds no line number, so that it outlasts an edit
    file: str
    line: int
    tests: tuple[str, ...]  # where to look for a test


class StaleError(Exception):
    """The table names code that is not there."""


def with_switches(root: Path) -> Iterator[tuple[str, str, list[Check]]]:
    """Each file that holds checks, its rewritten source, and those checks."""
    deciding: dict[str, tuple[str, ...]] = {}
    for pattern, tests in DECIDING.items():
        if not (found := {path.relative_to(root).as_posix() for path in root.glob(pattern)}):
            raise StaleError(f"no file matches {pattern}")
        deciding |= dict.fromkeys(found - NOT_DECIDING, tests)
    for file in sorted(deciding.keys() | {named.file for named in NAMED}):
        tree = ast.parse((root / file).read_text(encoding="utf-8"))
        rewriter = Rewriter(file, deciding.get(file, ()))
        rewriter.visit(tree)
        for named in rewriter.named:
            if (count := rewriter.matches.count(named)) != 1:
                raise StaleError(f"{file}: {named.function} holds `{named.old}` {count} times")
        if rewriter.checks:
            tree.body.insert(preamble_length(tree), ast.parse(IS_OFF).body[0])
            yield file, ast.unparse(ast.fix_missing_locations(tree)), rewriter.checks


def preamble_length(tree: ast.Module) -> int:
    """How many statements must stay first."""
    futures = sum(isinstance(s, ast.ImportFrom) and s.module == "__future__" for s in tree.body)
    return futures + (ast.get_docstring(tree) is not None)


class Rewriter(ast.NodeTransformer):
    """Puts the switches into one file."""

    def __init__(self, file: str, tests: tuple[str, ...]) -> None:
        self.file = file
        self.tests = tests  # none if only the named checks are wanted
        self.named = [named for named in NAMED if named.file == file]
        self.matches: list[Named] = []
        self.checks: list[Check] = []
        self.function: ast.FunctionDef | None = None

    def visit(self, node: ast.AST) -> ast.AST:
        outer = self.function
        if isinstance(node, ast.FunctionDef):
            self.function = node
        named = self.named_at(node)
        self.generic_visit(node)
        function, self.function = self.function, outer
        if named and isinstance(node, ast.expr):
            self.matches.append(named)
            is_off = switch(self.record(node, named.name, (named.tests,)))
            return ast.IfExp(is_off, parsed(named.new), node)
        if self.tests and function and function.name not in REFUSING_CALLS:
            return self.switched(node, function)
        return node

    def named_at(self, node: ast.AST) -> Named | None:
        if self.function and isinstance(node, ast.expr):
            for named in self.named:
                if named.function == self.function.name and same(node, parsed(named.old)):
                    return named
        return None

    def switched(self, node: ast.AST, function: ast.FunctionDef) -> ast.AST:
        if isinstance(node, ast.Call) and callee(node) == "require":
            name = self.record(node, f"{function.name}: {wording(node.args[-1])}", self.tests)
            node.args[0] = ast.BoolOp(ast.Or(), [node.args[0], switch(name)])
        elif isinstance(node, ast.stmt) and refuses(node, function):
            name = self.record(node, f"{function.name}: {wording(node)}", self.tests)
            return ast.If(switch(name), [ast.Pass()], [node])
        elif isinstance(node, ast.Expr) and is_check(callee(node.value)):
            name = self.record(node, f"{function.name}: {callee(node.value)}()", self.tests)
            return ast.parse(SWITCHED_CALL.format(name=name, call=ast.unparse(node))).body[0]
        return node

    def record(self, node: ast.expr | ast.stmt, name: str, tests: tuple[str, ...]) -> str:
        """Note a check, and return its full name."""
        name = f"{self.file.removeprefix('checker/proofsat_checker/')}: {name}"
        while any(check.name == name for check in self.checks):
            name += " (again)"
        self.checks.append(Check(name, self.file, node.lineno, tests))
        return name


def switch(name: str) -> ast.expr:
    return parsed(f"_is_off({name!r})")


def refuses(statement: ast.stmt, function: ast.FunctionDef) -> bool:
    match statement:
        case ast.Expr(value):
            return callee(value) == "refuse"
        case ast.Raise(error):
            return callee(error) in REFUSING_ERRORS
        case ast.Return(ast.Constant(str()) | ast.JoinedStr()):  # a fault in words, else None
            return function.returns is not None and same(function.returns, parsed("str | None"))
        case ast.Return(value):  # without its last return, a function would only crash
            return callee(value) in REFUSING_VERDICTS and statement is not function.body[-1]
    return False


def is_check(name: str) -> bool:
    return CHECKING_CALL.match(name) is not None and name not in NOT_CHECKS


def callee(node: ast.expr | None) -> str:
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""


def wording(node: ast.AST) -> str:
    """The first message in this code, or else the code."""
    for part in ast.walk(node):
        match part:
            case ast.Constant(str(text)) if " " in text:
                return text
            case ast.JoinedStr():
                return ast.unparse(part)[2:-1]
    return ast.unparse(node)


def parsed(expression: str) -> ast.expr:
    return ast.parse(expression, mode="eval").body


def same(one: ast.expr, other: ast.expr) -> bool:
    return ast.dump(one) == ast.dump(other)
