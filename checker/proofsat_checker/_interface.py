"""All that the solver and the fuzzer may take from the checker, beside the containers in `_base`.

It is internal: it may change in any release. Each name is loaded on first use, so that a plain
solve pays only for what it needs.
"""

from importlib import import_module

_HOMES = {
    "_answers.cores.constraints": "Constraints Key",
    "_answers.cores.core": "Core Witnesses shown_minimal used_core",
    "_answers.cores.corrections": "Grower",
    "_answers.cores.marco": "all_cores",
    "_answers.cores.relaxation": "Relaxation Relaxer",
    "_answers.cores.selection": "Selection",
    "_answers.cores.smallest": "smallest_core",
    "_answers.dialogue": "Dialogue",
    "_answers.forced": "forced_literals",
    "_answers.judge": "Judge Search",
    "_answers.linear": "LinearDialogue Row",
    "_answers.queries": "answer_queries unanswered",
    "_answers.record": "Record",
    "_answers.result": "Answer Result",
    "_answers.saved": "Saved restore save",
    "_answers.scopes": "Propagation ScopedDialogue",
    "_answers.sharing": "Notary Sealed",
    "_answers.stats": "Stats",
    "_answers.status": "Status status_line",
    "_check.evidence": "CORE MODELS REFUTATION RULES SUMS",
    "_check.referees": "Referee find_referee",
    "_cli": "check_command",
    "_console": "abandon_output emit show_error showing_warnings",
    "_drat_trim": "find_drat_trim run_drat_trim",
    "_errors": "CertificationError CheckError CheckTimeoutError Error FormulaError FormulaWarning"
    " ProofWriteError StateError TimeLimitError",
    "_formula": "Document Formula as_formula from_packed pack_literals read read_document render "
    "write_dimacs",
    "_formula.literals": "END_OF_CLAUSE largest_var packed units unpacked",
    "_input": "Input peek",
    "_logic.evidence": "stored_sums",
    "_logic.evidence_format": "StoredRules stored_files",
    "_logic.explanation": "Explanation",
    "_logic.expression": "Expression all_of any_of at_least at_most exactly integer",
    "_logic.groups": "RuleGroups",
    "_logic.rules": "Rules Whole",
    "_logic.solution": "Solution",
    "_output": "Output archive_of refuse_clashes",
    "_progress": "ProgressLine bar",
    "_signals": "handling_signals",
    "_syntax": "ProofWriter",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._answers.cores.constraints import Constraints, Key
    from ._answers.cores.core import Core, Witnesses, shown_minimal, used_core
    from ._answers.cores.corrections import Grower
    from ._answers.cores.marco import all_cores
    from ._answers.cores.relaxation import Relaxation, Relaxer
    from ._answers.cores.selection import Selection
    from ._answers.cores.smallest import smallest_core
    from ._answers.dialogue import Dialogue
    from ._answers.forced import forced_literals
    from ._answers.judge import Judge, Search
    from ._answers.linear import LinearDialogue, Row
    from ._answers.queries import answer_queries, unanswered
    from ._answers.record import Record
    from ._answers.result import Answer, Result
    from ._answers.saved import Saved, restore, save
    from ._answers.scopes import Propagation, ScopedDialogue
    from ._answers.sharing import Notary, Sealed
    from ._answers.stats import Stats
    from ._answers.status import Status, status_line
    from ._check.evidence import CORE, MODELS, REFUTATION, RULES, SUMS
    from ._check.referees import Referee, find_referee
    from ._cli import check_command
    from ._console import abandon_output, emit, show_error, showing_warnings
    from ._drat_trim import find_drat_trim, run_drat_trim
    from ._errors import (
        CertificationError,
        CheckError,
        CheckTimeoutError,
        Error,
        FormulaError,
        FormulaWarning,
        ProofWriteError,
        StateError,
        TimeLimitError,
    )
    from ._formula import (
        Document,
        Formula,
        as_formula,
        from_packed,
        pack_literals,
        read,
        read_document,
        render,
        write_dimacs,
    )
    from ._formula.formula import Buffer
    from ._formula.literals import END_OF_CLAUSE, largest_var, packed, units, unpacked
    from ._input import Input, peek
    from ._logic.evidence import stored_sums
    from ._logic.evidence_format import StoredRules, stored_files
    from ._logic.explanation import Explanation
    from ._logic.expression import Expression, all_of, any_of, at_least, at_most, exactly, integer
    from ._logic.groups import RuleGroups
    from ._logic.rules import Rules, Whole
    from ._logic.solution import Solution
    from ._output import Output, archive_of, refuse_clashes
    from ._progress import ProgressLine, bar
    from ._signals import handling_signals
    from ._syntax import ProofWriter
else:

    def __getattr__(name: str) -> object:
        if name not in _HOME_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = import_module(f"proofsat_checker.{_HOME_OF[name]}")
        return globals().setdefault(name, getattr(home, name))
