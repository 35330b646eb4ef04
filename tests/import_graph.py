"""Which files of a package import which, read from the source wherever the import stands.

A file is named by its path within the package, as a tuple and without its suffix.
"""

import ast
import os
import re
from collections import defaultdict
from itertools import count
from pathlib import Path

_INCLUDE = re.compile(r"""^\s*include ["'](.+)["']""", re.MULTILINE)
_CYTHON_IMPORT = re.compile(r"^ *((?:from \S+ )?c?import (?:\([^)]*\)|.*))", re.MULTILINE)


def import_graph(package):
    paths = [path for path in package.rglob("*") if path.suffix in (".py", ".pyx", ".pxi")]
    graph = {_name(path, package): set() for path in paths}
    for path in paths:
        file, text = _name(path, package), path.read_text(encoding="utf-8")
        if path.suffix != ".py":
            graph[file].update(_included(text, path, package))
            text = "\n".join(_CYTHON_IMPORT.findall(text)).replace("cimport ", "import ")
        for top, *inner in _imported(text, [package.name, *file[:-1]]):
            if top == package.name:
                graph[file].add(_home(inner, graph))
        graph[file].discard(file)
    return graph


def circles(graph):
    """Among the files and folders that share a folder. Every circle of files shows as one such."""
    edges = defaultdict(set)
    for file, targets in graph.items():
        for target in targets:
            depth = next(n for n in count(1) if file[:n] != target[:n])
            edges["/".join(file[:depth])].add("/".join(target[:depth]))
    below = {node: _reached(node, edges) for node in edges}
    found = {frozenset(b for b in below[a] if a in below.get(b, ())) for a in below}
    return sorted(sorted(circle) for circle in found if circle)


def upward_imports(graph, floors):
    height = {name: number for number, floor in enumerate(floors) for name in floor}
    return sorted(
        ("/".join(file), "/".join(target))
        for file, targets in graph.items()
        for target in targets
        if height[target[0]] > height[file[0]]
    )


def _name(path, package):
    return path.relative_to(package).with_suffix("").parts


def _included(text, path, package):
    for name in _INCLUDE.findall(text):
        for folder in (path.parent, package.parent):
            if (target := Path(os.path.normpath(folder / name))).exists():
                yield _name(target, package)


def _imported(text, folder):
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = folder[: len(folder) + 1 - node.level] if node.level else []
            module = node.module.split(".") if node.module else []
            yield from ([*start, *module, alias.name] for alias in node.names)


def _home(parts, files):
    """The file that a dotted name is, or is defined in."""
    homes = [(*parts,), (*parts, "__init__"), (*parts[:-1],), (*parts[:-1], "__init__")]
    found = [home for home in homes if home in files]
    assert found, f"no file holds {'.'.join(parts)}"
    return found[0]


def _reached(start, edges):
    seen, waiting = set(), [start]
    while waiting:
        new = edges.get(waiting.pop(), set()) - seen
        seen |= new
        waiting += new
    return seen
