"""The examples in docstrings and docs run, and the option reference is current."""

import doctest
import pkgutil
from importlib import import_module
from pathlib import Path

import pytest

import proofsat
from proofsat._arguments.options import PUBLIC_OPTIONS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [
    "proofsat",
    *(
        module.name
        for module in pkgutil.walk_packages(proofsat.__path__, "proofsat.")
        if "._engine" not in module.name and not module.name.endswith("__main__")
    ),
]


@pytest.mark.parametrize("name", MODULES)
def test_docstring_examples(name):
    assert doctest.testmod(import_module(name)).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_in_the_docs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8").replace("```", "\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


def test_the_option_reference_is_the_table_of_options():
    rows = [
        f"| `{option.name}` | {option.shown_default} | {option.help} |" for option in PUBLIC_OPTIONS
    ]
    page = (ROOT / "docs" / "options.md").read_text(encoding="utf-8").splitlines()
    assert [line for line in page if line.startswith("| `")] == rows, "\n".join(rows)
