"""Puts this package in the place of `pysat.solvers`.

PySAT's tools bind `Solver` as they are imported. Those imported later find us under the old name,
and those imported already have their names bound anew. PySAT's own module is never changed, so
solvers that were made from it keep working.
"""

import sys
from contextlib import AbstractContextManager, ExitStack
from importlib import import_module
from types import ModuleType

_SOLVERS = "pysat.solvers"
_PREPROCESSOR = "pysat.process"  # it calls into CaDiCaL itself, so it must keep PySAT's classes


def switch_pysat() -> AbstractContextManager[object]:
    """From now on PySAT's own tools, such as RC2, and `import pysat.solvers` use proofsat.

    As a `with` block, it switches back at the end.
    """
    import_module(_PREPROCESSOR)
    before, ours = import_module(_SOLVERS), import_module(__name__.rpartition(".")[0])
    _replace(before, ours)
    undo = ExitStack()
    undo.callback(_replace, ours, before)
    return undo


def _replace(old: ModuleType, new: ModuleType) -> None:
    sys.modules[_SOLVERS] = vars(sys.modules["pysat"])["solvers"] = new
    classes = [name for name, value in vars(old).items() if isinstance(value, type)]
    for module_name, module in list(sys.modules.items()):
        if module_name.startswith("pysat.") and module_name not in (_SOLVERS, _PREPROCESSOR):
            for name in classes:
                if vars(module).get(name) is getattr(old, name) and hasattr(new, name):
                    setattr(module, name, getattr(new, name))
