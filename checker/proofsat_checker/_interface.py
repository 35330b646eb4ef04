"""All that the solver and the fuzzer may take from the checker, beside the containers in `_base`.

It is internal: it may change in any release. Each name is loaded on first use, so that a plain
solve pays only for what it needs.
"""

from importlib import import_module

_HOMES = {
    "_check.evidence": "CORE MODELS REFUTATION VERSION",
    "_check.minimality": "MinimalityChecker",
    "_cli": "check_command",
    "_console": "abandon_output emit show_error showing_warnings",
    "_drat_trim": "find_drat_trim run_drat_trim",
    "_errors": "CheckError CheckTimeoutError Error FormulaError FormulaWarning ProofError",
    "_files": "status_of write_all",
    "_formula": "Document Formula ModelChecker as_formula from_packed pack_literals read "
    "read_document render write_dimacs",
    "_input": "Input peek",
    "_progress": "ProgressLine bar",
    "_proof": "HintChecker",
    "_signals": "handling_signals",
    "_syntax": "ProofWriter",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._check.evidence import CORE, MODELS, REFUTATION, VERSION
    from ._check.minimality import MinimalityChecker
    from ._cli import check_command
    from ._console import abandon_output, emit, show_error, showing_warnings
    from ._drat_trim import find_drat_trim, run_drat_trim
    from ._errors import (
        CheckError,
        CheckTimeoutError,
        Error,
        FormulaError,
        FormulaWarning,
        ProofError,
    )
    from ._files import status_of, write_all
    from ._formula import (
        Document,
        Formula,
        ModelChecker,
        as_formula,
        from_packed,
        pack_literals,
        read,
        read_document,
        render,
        write_dimacs,
    )
    from ._formula.formula import Buffer
    from ._input import Input, peek
    from ._progress import ProgressLine, bar
    from ._proof import HintChecker
    from ._signals import handling_signals
    from ._syntax import ProofWriter
else:

    def __getattr__(name: str) -> object:
        if name not in _HOME_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = import_module(f"proofsat_checker.{_HOME_OF[name]}")
        return globals().setdefault(name, getattr(home, name))
