"""A misspelt name makes a new variable. Nothing constrains it, so assuming it finds no clash."""

import warnings
from collections.abc import Sequence
from itertools import islice

from proofsat_checker._interface import Expression, FormulaWarning, Rules


def warn_of_strays(rules: Rules, assumed: Sequence[Expression]) -> None:
    """To the caller's caller, of each assumed variable that neither the file nor a rule has."""
    for stray in rules.strays(assumed):
        from difflib import get_close_matches

        known = {str(name): name for name in islice(rules.variables, rules.variables_of_file)}
        nearest = get_close_matches(str(stray), known, 1, cutoff=0)
        advice = "".join(f"; the nearest name is {known[text]!r}" for text in nearest)
        message = f"the variable {stray!r} is not in the file, nor in any rule or requirement"
        warnings.warn(message + advice, FormulaWarning, stacklevel=3)
