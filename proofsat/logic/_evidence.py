"""An explanation as the user gets it. Pickles name this module.

Writing its folder needs no trust: it is checked when it is read.

The stored rules are refuted anew. The sums that this takes become clauses, and a one-shot solve
then writes the DRAT proof of the rest.
"""

import json
import os
from pathlib import Path
from typing import Any, cast

from proofsat_checker import _interface
from proofsat_checker._interface import (
    END_OF_CLAUSE,
    MODELS,
    RULES,
    SUMS,
    StoredRules,
    Totals,
    from_packed,
    stored_files,
)

from .._arguments.limits import Limits
from .._writing.output import Output, Target
from ._effort import Groups
from ._saving import restore_rules, save_rules, upgrade_rules
from ._totals import find_sum

_CLAIMS = ("_groups", "_certified", "_witnesses", "_smallest")


class Explanation(_interface.Explanation):
    """A `Core` of rule names. `print` it, or show it in a notebook."""

    def __str__(self) -> str:
        return _interface.as_text(self)

    def _repr_html_(self) -> str:
        return _interface.as_html(self)

    def __getstate__(self) -> dict[str, object]:
        return {
            "rules": save_rules(self._rules.rules),
            "assumed": self._rules.assumed,
            "totals": self._totals and tuple(self._totals),
            **{name: vars(self)[name] for name in _CLAIMS},
        }

    def __setstate__(self, state: dict[str, Any]) -> None:  # Any, as it is of either version
        vars(self).update({name: state[name] for name in _CLAIMS})
        if "rules" in state:
            groups, totals = (
                Groups(restore_rules(state["rules"]), state["assumed"]),
                state["totals"],
            )
        else:
            old, totals = vars(state["_rules"]), state["_totals"]
            groups = Groups(upgrade_rules(old, self._witnesses or []), old["assumed"])
        self._rules = self._constraints = groups
        self._totals = totals and Totals(*totals)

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
        files[SUMS] = json.dumps([] if by is None else [[[*by], [*by.values()], []]]) + "\n"
        core = from_packed(stored.formula(stored.everything)._literals + END_OF_CLAUSE * bool(by))
        cast(Groups, self._rules).write_folder(folder, core, files.pop(MODELS))
        for name, text in files.items():
            output = Output(Path(folder, name), binary=False)
            output.write(text.encode())
            output.close()
