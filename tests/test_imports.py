"""Imports go one way, and the quick path stays light."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

from proofsat_checker import _interface
from tests.import_graph import circles, import_graph, upward_imports

ROOT = Path(__file__).parent.parent
PACKAGES = [ROOT / "checker/proofsat_checker", ROOT / "proofsat", ROOT / "fuzz/proofsat_fuzz"]
FLOORS = [  # of the checker, from the bottom
    {"kernel"},  # so it imports nothing of ours
    {"_base", "_formula", "_errors", "_input", "_files"},
    {"_inference"},
    {"_answers", "_logic"},
    {"_foreign"},
    {"_front", "_interface", "__init__", "__main__"},
]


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
        ("proofsat", {"cpmpy", "cython", "numpy", "proofsat_checker"}),
        ("fuzz", {"hypothesis", "proofsat", "proofsat_checker"}),
    ],
)
def test_a_package_imports_only_what_lies_below_it(folder, allowed):
    itself = {"proofsat_checker"} if folder == "checker" else set()
    assert set(imported_packages(folder)) - sys.stdlib_module_names - itself == allowed


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.name)
def test_no_files_or_folders_import_each_other_in_a_circle(package):
    assert circles(import_graph(package)) == []


def test_no_floor_of_the_checker_imports_from_a_higher_one():
    graph = import_graph(PACKAGES[0])
    assert {file[0] for file in graph} == set().union(*FLOORS)
    assert upward_imports(graph, FLOORS) == []


def planted(folder, files):
    for name, text in files.items():
        path = folder / "tree" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    return import_graph(folder / "tree")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("up.py", "from ..high.top import name"),
        ("up.py", "from ..high import top"),
        ("up.py", "from ..high import name"),
        ("up.py", "from .. import high"),
        ("up.py", "from tree.high.top import name"),
        ("up.py", "import tree.high.top"),
        ("up.py", "def later():\n    from ..high import top"),
        ("up.py", "if TYPE_CHECKING:\n    from ..high import top"),
        ("up.pyx", 'include "tree/high/top.py"'),
        ("up.pyx", 'include "../high/top.py"'),
        ("up.pxi", 'include "tree/high/top.py"'),
        ("up.pyx", "cdef int size\nfrom ..high.top import (\n    name,\n)"),
    ],
)
def test_a_planted_import_from_above_is_found(tmp_path, name, text):
    files = {"low/ground.py": "", "high/__init__.py": "", "high/top.py": "from ..low import ground"}
    floors = [{"low"}, {"high"}]
    graph = planted(tmp_path, files)
    assert circles(graph) == upward_imports(graph, floors) == []
    graph = planted(tmp_path, {f"low/{name}": text})
    assert circles(graph) == [["high", "low"]]
    assert [source for source, _ in upward_imports(graph, floors)] == ["low/up"]


def test_a_planted_circle_of_files_is_found(tmp_path):
    imports = {"a": "b", "b": "c", "c": "a", "outside": "a"}
    files = {f"deep/{name}.py": f"from . import {other}" for name, other in imports.items()}
    assert circles(planted(tmp_path, files)) == [["deep/a", "deep/b", "deep/c"]]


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
    assert naming == [ROOT / "proofsat/_structure/highs.py"]


@pytest.mark.parametrize("folder", ["proofsat", "fuzz"])
def test_the_checker_is_reached_only_through_its_containers_and_its_interface(folder):
    pattern = re.compile(r"proofsat_checker[./](\w+)")
    sources = [*(ROOT / folder).rglob("*.py"), *(ROOT / folder).rglob("*.pyx")]
    used = {name for path in sources for name in pattern.findall(path.read_text(encoding="utf-8"))}
    assert used <= {"_base", "_interface"}


def test_every_name_of_the_interface_loads():
    assert all(hasattr(_interface, name) for name in _interface._HOME_OF)
