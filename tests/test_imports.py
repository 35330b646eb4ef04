"""Imports go one way, and the quick path stays light."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

from proofsat_checker import _interface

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
        ("proofsat", {"cpmpy", "cython", "proofsat_checker"}),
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
    assert "highspy" not in loaded


def test_only_its_back_end_imports_cpmpy():
    sources = (ROOT / "proofsat").rglob("*.py")
    pattern = re.compile(r"^\s*(from|import) .*\bcpmpy\b", re.MULTILINE)
    importing = [path for path in sources if pattern.search(path.read_text(encoding="utf-8"))]
    assert importing == [ROOT / "proofsat/compat/cpmpy.py"]


def test_only_one_file_names_highs():
    """It is loaded through `import_module`, which the test of the imports cannot see."""
    sources = [path for top in ("checker", "proofsat") for path in (ROOT / top).rglob("*.py")]
    naming = [path for path in sources if "highspy" in path.read_text(encoding="utf-8")]
    assert naming == [ROOT / "proofsat/_structure/linear.py"]


@pytest.mark.parametrize("folder", ["proofsat", "fuzz"])
def test_the_checker_is_reached_only_through_its_containers_and_its_interface(folder):
    pattern = re.compile(r"proofsat_checker[./](\w+)")
    sources = [*(ROOT / folder).rglob("*.py"), *(ROOT / folder).rglob("*.pyx")]
    used = {name for path in sources for name in pattern.findall(path.read_text(encoding="utf-8"))}
    assert used <= {"_base", "_interface"}


def test_every_name_of_the_interface_loads():
    assert all(hasattr(_interface, name) for name in _interface._HOME_OF)
