"""The literals after `--assume`, by number or by the names in a file's comments."""

import re
from collections.abc import Iterator, Mapping, Sequence

from .._errors import OptionError


def bind_assumptions(argv: Sequence[str]) -> list[str]:
    """argparse would take the value in `--assume -1,2` for a flag."""
    words = iter(argv)
    bound = []
    for word in words:
        value = next(words, None) if word == "--assume" else None
        bound.append(word if value is None else f"{word}={value}")
    return bound


def told_apart(names: Mapping[int, str]) -> dict[int, str]:
    """A variable that has the name of an earlier one is `name#12`."""
    firsts, apart = {name: var for var, name in sorted(names.items(), reverse=True)}, dict(names)
    for var in apart:
        while firsts.setdefault(apart[var], var) != var:
            apart[var] += f"#{var}"
    return apart


def named_literals(
    texts: Sequence[str], names: Mapping[int, str], by_number: bool = True
) -> list[int]:
    """Commas or spaces part the words, unless they are within a name. A last 0 is dropped."""
    variables: dict[str, list[int]] = {}
    for var, name in names.items():
        variables.setdefault(name, []).append(var)
    if any(len(namesakes) > 1 for namesakes in variables.values()):
        for var, name in told_apart(names).items():
            variables.setdefault(name, [var])
    literals = []
    for text in texts:
        words = list(_words(text, variables, (",", None)))
        words = words[:-1] if words[-1:] == ["0"] else words
        literals += [_literal(word, variables, by_number) for word in words]
    return literals


def _words(
    text: str, variables: Mapping[str, list[int]], separators: Sequence[str | None]
) -> Iterator[str]:
    if not separators or text.removeprefix("-") in variables:
        yield text
    else:
        for part in text.split(separators[0]):
            yield from _words(part.strip(), variables, separators[1:])


def _literal(word: str, variables: Mapping[str, list[int]], by_number: bool) -> int:
    if by_number and re.fullmatch(r"[-+]?[0-9]+", word):
        if len(word) > 11 or not 0 < abs(int(word)) < 2**31:
            raise OptionError(f"--assume: {word} is not a literal")
        return int(word)
    name = word.removeprefix("-")
    if name not in variables:
        advice = _advice(name, variables, by_number)
        raise OptionError(f"--assume: no variable is named {name!r}; {advice}")
    if len(variables[name]) > 1:
        numbers = " and ".join(map(str, sorted(variables[name])[:2]))
        raise OptionError(f"--assume: variables {numbers} are both named {name!r}; give a number")
    return variables[name][0] if name == word else -variables[name][0]


def _advice(name: str, variables: Mapping[str, list[int]], by_number: bool) -> str:
    from difflib import get_close_matches

    close = get_close_matches(name, variables, 1)
    if close:
        return f"did you mean {close[0]!r}?"
    return "names come from comments such as 'c 1 wifi'" if by_number else "use the file's names"
