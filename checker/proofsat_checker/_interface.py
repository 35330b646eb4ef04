"""All that the solver and the fuzzer may take from the checker, beside the containers in `_base`.

It is internal: it may change in any release. Each name is loaded on first use, so that a plain
solve pays only for what it needs.
"""

from importlib import import_module

_HOMES = {
    "_answers.cores.confirming": "confirm_core",
    "_answers.cores.constraints": "Constraints Key Witnesses",
    "_answers.cores.core": "Core shown_minimal used_core",
    "_answers.cores.corrections": "Grower",
    "_answers.cores.marco": "all_cores",
    "_answers.cores.relaxation": "Relaxation Relaxer RelaxerOffers",
    "_answers.cores.selection": "SelectionOffers",
    "_answers.cores.smallest": "smallest_core",
    "_answers.dialogue": "Dialogue DialogueOffers",
    "_answers.gates": "Gates",
    "_answers.judge": "Judge Offers Search",
    "_answers.linear": "LinearDialogue LinearOffers RowOffers",
    "_answers.queries": "answer_queries unanswered",
    "_answers.record": "Record",
    "_answers.result": "Answer Result",
    "_answers.saved": "Saved restore save",
    "_answers.scopes": "Propagation ScopedDialogue",
    "_answers.sharing": "Notary Sealed",
    "_answers.stats": "Stats",
    "_answers.status": "Status status_line",
    "_errors": "CertificationError CheckError CheckTimeoutError Error FormulaError FormulaWarning"
    " ProofWriteError StateError TimeLimitError",
    "_foreign.drat.used": "used_clauses",
    "_foreign.syntax": "ProofWriter",
    "_foreign.verdict": "Verdict",
    "_formula": "Document Formula as_formula from_packed pack_literals read read_document render "
    "write_dimacs",
    "_formula.literals": "END_OF_CLAUSE largest_var packed units unpacked",
    "_formula.reader": "OpbFile",
    "_front.cli": "check_command",
    "_front.confirm.checkers": "OtherChecker find_checker",
    "_front.confirm.drat_trim": "find_drat_trim run_drat_trim",
    "_front.confirm.second_opinion": "SecondOpinion",
    "_front.console": "abandon_output emit show_error showing_warnings",
    "_front.evidence.folder": "CORE EVIDENCE_OF_CORE EVIDENCE_OF_COUNTS EVIDENCE_OF_OPTIMUM "
    "MODELS PROBLEM REFUTATION RULES SUMS TRANSCRIPT",
    "_front.evidence.stored_problem": "all_required problem_text read_problem",
    "_front.evidence.stored_rules": "StoredRules stored_files",
    "_front.evidence.transcript": "ASIDE_CHANNEL Call HEADER LONGEST_RECORD MAIN_CHANNEL "
    "as_record cost_text",
    "_front.naming": "Naming shortened",
    "_front.output": "Output archive_of refuse_clashes",
    "_front.progress": "ProgressLine bar",
    "_front.showing": "Account as_html as_text chain_lines",
    "_front.signals": "handling_signals",
    "_inference.sums": "Row shortfall",
    "_input": "Input peek",
    "_logic.explanation": "Explanation",
    "_logic.expression": "Condition Expression ExpressionError Table parts",
    "_logic.fixes": "minimal_relaxations",
    "_logic.functions": "all_of any_of at_least at_most exactly integer weighed",
    "_logic.groups": "ASSUMED RuleGroups",
    "_logic.opb": "read_opb",
    "_logic.optimum": "Objective Optimum",
    "_logic.rules": "Goal Rules is_constant",
    "_logic.solution": "Solution",
    "_logic.steps": "Statement Step checked_steps statements",
    "_logic.totals": "Totals allowed_by_all other_rows totals_of",
    "_logic.translation": "Translation",
    "_logic.variables": "Variables",
    "_logic.whole": "Whole",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._answers.cores.confirming import confirm_core
    from ._answers.cores.constraints import Constraints, Key, Witnesses
    from ._answers.cores.core import Core, shown_minimal, used_core
    from ._answers.cores.corrections import Grower
    from ._answers.cores.marco import all_cores
    from ._answers.cores.relaxation import Relaxation, Relaxer, RelaxerOffers
    from ._answers.cores.selection import SelectionOffers
    from ._answers.cores.smallest import smallest_core
    from ._answers.dialogue import Dialogue, DialogueOffers
    from ._answers.gates import Gates
    from ._answers.judge import Judge, Offers, Search
    from ._answers.linear import LinearDialogue, LinearOffers, RowOffers
    from ._answers.queries import answer_queries, unanswered
    from ._answers.record import Record
    from ._answers.result import Answer, Result
    from ._answers.saved import Saved, restore, save
    from ._answers.scopes import Propagation, ScopedDialogue
    from ._answers.sharing import Notary, Sealed
    from ._answers.stats import Stats
    from ._answers.status import Status, status_line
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
    from ._foreign.drat.used import used_clauses
    from ._foreign.syntax import ProofWriter
    from ._foreign.verdict import Verdict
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
    from ._formula.reader import OpbFile
    from ._front.cli import check_command
    from ._front.confirm.checkers import OtherChecker, find_checker
    from ._front.confirm.drat_trim import find_drat_trim, run_drat_trim
    from ._front.confirm.second_opinion import SecondOpinion
    from ._front.console import abandon_output, emit, show_error, showing_warnings
    from ._front.evidence.folder import (
        CORE,
        EVIDENCE_OF_CORE,
        EVIDENCE_OF_COUNTS,
        EVIDENCE_OF_OPTIMUM,
        MODELS,
        PROBLEM,
        REFUTATION,
        RULES,
        SUMS,
        TRANSCRIPT,
    )
    from ._front.evidence.stored_problem import all_required, problem_text, read_problem
    from ._front.evidence.stored_rules import StoredRules, stored_files
    from ._front.evidence.transcript import (
        ASIDE_CHANNEL,
        HEADER,
        LONGEST_RECORD,
        MAIN_CHANNEL,
        Call,
        as_record,
        cost_text,
    )
    from ._front.naming import Naming, shortened
    from ._front.output import Output, archive_of, refuse_clashes
    from ._front.progress import ProgressLine, bar
    from ._front.showing import Account, as_html, as_text, chain_lines
    from ._front.signals import handling_signals
    from ._inference.sums import Row, shortfall
    from ._input import Input, peek
    from ._logic.explanation import Explanation
    from ._logic.expression import Condition, Expression, ExpressionError, Table, parts
    from ._logic.fixes import minimal_relaxations
    from ._logic.functions import all_of, any_of, at_least, at_most, exactly, integer, weighed
    from ._logic.groups import ASSUMED, RuleGroups
    from ._logic.opb import read_opb
    from ._logic.optimum import Objective, Optimum
    from ._logic.rules import Goal, Rules, is_constant
    from ._logic.solution import Solution
    from ._logic.steps import Statement, Step, checked_steps, statements
    from ._logic.totals import Totals, allowed_by_all, other_rows, totals_of
    from ._logic.translation import Translation
    from ._logic.variables import Variables
    from ._logic.whole import Whole
else:

    def __getattr__(name: str) -> object:
        if name not in _HOME_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = import_module(f"proofsat_checker.{_HOME_OF[name]}")
        return globals().setdefault(name, getattr(home, name))
