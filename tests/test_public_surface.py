"""What users may rely on. A release may add to `public_surface.txt`, and never take from it."""

import inspect
import re
import textwrap
from importlib import import_module
from pathlib import Path

from proofsat._cli import core, relax, solve
from proofsat_checker._front.cli import make_parser as check_parser
from proofsat_fuzz._arguments import make_parser as fuzz_parser

MODULES = [
    "proofsat",
    "proofsat.compat.cpmpy",
    "proofsat.compat.pysat",
    "proofsat.logic",
    "proofsat_checker",
    "proofsat_fuzz",
    "proofsat_fuzz.strategies",
]
BUILT_BY_USERS = ("Solver", "_NamedSolver", "Formula")
NOT_SHOWN = r"compat|Error$|Warning$"


def call_shape(function):
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    return str(signature.replace(parameters=bare, return_annotation=signature.empty))


def describe_class(name, cls):
    if issubclass(cls, BaseException):
        yield f"{name}({', '.join(base.__name__ for base in cls.__bases__)})"
        return
    yield name + (call_shape(cls) if cls.__name__ in BUILT_BY_USERS else "")
    for member in sorted({*vars(cls), *inspect.get_annotations(cls)}):
        if not member.startswith("_"):
            value = getattr(cls, member, None)
            is_called = inspect.isfunction(value) or inspect.ismethod(value)
            yield f"{name}.{member}{call_shape(value) if is_called else ''}"


def surface():
    for module in map(import_module, MODULES):
        for name in module.__all__:
            value, full_name = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isclass(value):
                yield from describe_class(full_name, value)
            else:
                yield full_name + call_shape(value)
    fuzz_parsers = map(fuzz_parser, (None, "replay", "reduce"))
    for parser in (
        solve.make_parser(),
        core.make_parser(),
        relax.make_parser(),
        check_parser("proofsat check"),
        *fuzz_parsers,
    ):
        for action in parser._actions:
            for flag in action.option_strings:
                yield f"{parser.prog} {flag} {'|'.join(action.choices or ())}".strip()


def test_the_public_surface_is_the_recorded_one():
    recorded = Path(__file__).with_name("public_surface.txt").read_text(encoding="utf-8")
    assert list(surface()) == recorded.splitlines()


def test_the_api_page_names_every_export():
    page = (Path(__file__).parent.parent / "docs" / "api.md").read_text(encoding="utf-8")
    exports = import_module("proofsat").__all__
    assert [name for name in exports if f"{name}`" not in page] == []


def signatures():
    """Of the library's own functions and classes, with members indented."""
    lines = []
    for line in surface():
        name = line.partition("(")[0]
        if name.startswith(("proofsat.", "proofsat_fuzz.")) and not re.search(NOT_SHOWN, name):
            owner = re.search(r"\.[A-Z]\w+\.", name)
            shown = "    " + line[owner.end() - 1 :] if owner else line
            lines.append(re.sub(r"\(self(, )?", "(", shown))
    return [row for line in lines for row in textwrap.wrap(line, 104, subsequent_indent=" " * 8)]


def test_the_api_page_gives_the_real_signatures():
    page = (Path(__file__).parent.parent / "docs" / "api.md").read_text(encoding="utf-8")
    (block,) = re.findall(r"```text\n(.*?)```", page, re.DOTALL)
    assert block.splitlines() == signatures(), "\n".join(signatures())
