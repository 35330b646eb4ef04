"""A misspelt name makes a new variable. Nothing constrains it, so assuming it finds no clash."""

import warnings
from collections.abc import Hashable, Sequence
from itertools import islice

from proofsat_checker._interface import Expression, FormulaWarning, Rules, parts


def warn_of_strays(rules: Rules, assumed: Sequence[Expression]) -> None:
    """To the caller's caller, of each assumed variable that neither the file nor a rule has."""
    for stray in _strays(rules, assumed):
        from difflib import get_close_matches

        known = {str(name): name for name in islice(rules.variables, rules.variables.of_file)}
        nearest = get_close_matches(str(stray), known, 1, cutoff=0)
        advice = "".join(f"; the nearest name is {known[text]!r}" for text in nearest)
        message = f"the variable {stray!r} is not in the file, nor in any rule or requirement"
        warnings.warn(message + advice, FormulaWarning, stacklevel=3)


def _strays(rules: Rules, assumed: Sequence[Expression]) -> list[Hashable]:
    """With a file: the names of the assumed variables, negated or not, that nothing has."""
    bare = dict.fromkeys(each._args[0] if each._op == "~" else each for each in assumed)
    numbers = rules.variables
    new = [each for each in bare if each._op == "var" and numbers[each._name] > numbers.of_file]
    if not new or (rules.document is None and not numbers.of_file):
        return []
    compound = [each for each in bare if each._op != "var"]
    used = set(parts([*rules.requirements, *(r.expression for r in rules.named), *compound]))
    return [each._name for each in new if each not in used]
