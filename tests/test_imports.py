"""Imports go one way, and the quick path stays light."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def imported_packages(folder):
    for source in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                yield node.module.partition(".")[0]


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("checker", {"cython"}),
        ("proofsat", {"cython", "proofsat_checker"}),
        ("fuzz", {"hypothesis", "proofsat", "proofsat_checker"}),
    ],
)
def test_a_package_imports_only_what_lies_below_it(folder, allowed):
    itself = {"proofsat_checker"} if folder == "checker" else set()
    assert set(imported_packages(folder)) - sys.stdlib_module_names - itself == allowed


def test_solving_loads_nothing_heavy():
    script = "import sys, proofsat; proofsat.solve([[1], [-1]]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"argparse", "dataclasses", "json", "lzma", "numpy", "subprocess"}.isdisjoint(loaded)
