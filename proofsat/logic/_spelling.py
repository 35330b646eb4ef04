"""Names that may not mean what the user thinks: misspelt ones, and those of two variables."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import islice

from proofsat_checker._interface import Expression, FormulaWarning, Rules, parts


def nearest(name: Hashable, names: Iterable[Hashable]) -> str:
    """The end of a message about a name that is not among these."""
    from difflib import get_close_matches

    known = {str(each): each for each in names}
    close = get_close_matches(str(name), known, 1, cutoff=0)
    return "".join(f"; the nearest name is {known[text]!r}" for text in close)


def shared_names(names: Mapping[int, str]) -> dict[Hashable, str]:
    """For each name that a file gives to several variables, what to warn of."""
    firsts = {name: number for number, name in sorted(names.items(), reverse=True)}
    return {
        name: f"variables {firsts[name]} and {number} are both named {name!r} in the file; "
        "this is the first, and the other goes by its number"
        for number, name in names.items()
        if firsts[name] != number
    }


def warn_of_strays(rules: Rules, assumed: Sequence[Expression], stacklevel: int = 3) -> None:
    """A misspelt name makes a new, free variable, so assuming it finds no clash."""
    for stray in _strays(rules, assumed):
        advice = nearest(stray, islice(rules.variables, rules.variables.of_file))
        message = f"the variable {stray!r} is not in the file, nor in any rule or requirement"
        warnings.warn(message + advice, FormulaWarning, stacklevel=stacklevel)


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
