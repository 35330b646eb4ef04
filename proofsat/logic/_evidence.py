"""An explanation as the user gets it. Pickles name this module.

Writing its folder needs no trust: it is checked when it is read.

The stored rules are refuted anew. One sum or a DRAT proof is best, as other programs can check it.
But counts may have no short one, and then the search by all methods is recorded.
"""

import json
import os
from functools import cached_property
from math import inf
from pathlib import Path
from typing import Any

from proofsat_checker import _interface
from proofsat_checker._interface import (
    CORE,
    END_OF_CLAUSE,
    EVIDENCE_OF_COUNTS,
    REFUTATION,
    RULES,
    SUMS,
    Account,
    CertificationError,
    StoredRules,
    from_packed,
    stored_files,
)

from .._arguments.limits import Limits
from .._cores.constraints import write_refuted, write_text
from .._cores.effort import Effort
from .._cores.evidence import recording
from .._writing.output import Target
from ._account import account_of
from ._effort import Groups
from ._saving import restore_rules, save_rules, upgrade_rules
from ._totals import find_sum

_CONFLICTS = 50_000  # for a DRAT proof of counts
_CLAIMS = ("_groups", "_certified", "_witnesses", "_smallest")


class Explanation(_interface.Explanation):
    """A `Core` of rule names. `print` it, or show it in a notebook."""

    def report(self, *, fold: bool = True) -> str:
        """What `print` shows. Without `fold`, every rule and every step has a line of its own."""
        return _interface.as_text(self, self._account, fold)

    def __str__(self) -> str:
        return self.report()

    def _repr_html_(self) -> str:
        return _interface.as_html(self, self._account)

    @cached_property
    def _account(self) -> Account:
        """It is sought only when it is first shown."""
        return account_of(self._rules, self._groups, self.minimal)

    def __getstate__(self) -> dict[str, object]:
        return {
            "rules": save_rules(self._rules.rules),
            "assumed": self._rules.assumed,
            "confirmed_by": self.confirmed_by,
            **{name: vars(self)[name] for name in _CLAIMS},
        }

    def __setstate__(self, state: dict[str, Any]) -> None:  # Any, as it is of either version
        vars(self).update({name: state[name] for name in _CLAIMS})
        self._confirmed_by = state.get("confirmed_by", ())
        if "rules" in state:
            groups = Groups(restore_rules(state["rules"]), state["assumed"])
        else:
            old = vars(state["_rules"])
            groups = Groups(upgrade_rules(old, self._witnesses or []), old["assumed"])
        self._rules = self._constraints = groups

    def write_dimacs(self, target: Target) -> None:
        """Write the requirements, then the members, with their counts encoded as clauses."""
        groups = Groups(self._rules.rules, self._rules.assumed, encodes=True)
        groups.write_formula(groups.formula(self._groups), target)

    def write_evidence(self, folder: str | os.PathLike[str]) -> None:
        """Write the rules, and what `proofsat check FOLDER` needs to verify that they clash."""
        files = stored_files(self)
        stored = StoredRules(files[RULES])
        rows = [row for _, row in stored.rows_of(stored.everything)]
        by = find_sum(Limits(), rows) if rows else None
        core = from_packed(stored.formula(stored.everything)._literals + END_OF_CLAUSE * bool(by))
        if write_refuted(folder, core, _CONFLICTS if rows and not by else None):
            files[SUMS] = json.dumps([] if by is None else [[[*by], [*by.values()], []]]) + "\n"
        else:
            for name in (CORE, REFUTATION):
                Path(folder, name).unlink()
            with recording(_interface.all_required(stored), folder) as offers:
                offers.ask_within(None, Effort(Limits()).connect(offers.dialogue))
            if offers.lower_bound() != inf:
                raise CertificationError("a core is satisfiable; please report this fault")
            files = stored_files(self, EVIDENCE_OF_COUNTS)
        for name, text in files.items():
            write_text(Path(folder, name), text)
