"""Folds names that differ only in numbers or, if that is not enough, in a word or a part."""

import re
from collections.abc import Hashable, Iterable, Sequence
from itertools import groupby

_TOKEN = re.compile(r"\d+(?:\.\d+)*|[^\W\d_]+|.", re.DOTALL)
_WIDEST_SET = 36

Shape = tuple[str | None, ...]  # a name's tokens, with None where it may differ


def shape_of(name: Hashable) -> Shape:
    return tuple(None if token[:1].isdigit() else token for token in _tokens(name))


def folds(names: Sequence[Hashable], room: int) -> list[list[int]]:
    """The places of the names, in sets. All stay apart if there is room."""
    if len(names) <= room:
        return [[place] for place in range(len(names))]
    sets = _merged((shape_of(name), [place]) for place, name in enumerate(names))
    while len(sets) > room:
        ways = [_without(sets, at) for at in reversed(range(max(map(len, sets))))]
        if len(fewest := min(ways, key=len, default=sets)) == len(sets):
            break
        sets = fewest
    return sorted(map(sorted, sets.values()))


def pattern(names: Sequence[Hashable]) -> str:
    """Of the names of one set, such as "day {0..6} needs 8"."""
    columns = zip(*map(_tokens, names), strict=True)
    return "".join(_values(list(dict.fromkeys(column))) for column in columns)


def _tokens(name: Hashable) -> list[str]:
    if not isinstance(name, tuple):
        return _TOKEN.findall(str(name))
    return [token for part in name for token in (" ", *_part(str(part)))][1:]


def _part(text: str) -> list[str]:
    return _TOKEN.findall(text) if re.search(r"\d", text) else [text]


def _merged(sets: Iterable[tuple[Shape, list[int]]]) -> dict[Shape, list[int]]:
    merged: dict[Shape, list[int]] = {}
    for shape, places in sets:
        merged.setdefault(shape, []).extend(places)
    return merged


def _without(sets: dict[Shape, list[int]], at: int) -> dict[Shape, list[int]]:
    """The word there may differ too, if another is left."""

    def loosened(shape: Shape) -> Shape:
        rest = (*shape[:at], None, *shape[at + 1 :])
        words = [re.search(r"\w", token or "") for token in shape]
        return (
            rest if words[at:][:1] != [None] and sum(map(bool, words)) > 1 and words[at:] else shape
        )

    return _merged((loosened(shape), places) for shape, places in sets.items())


def _values(values: list[str]) -> str:
    if len(values) == 1:
        return values[0]
    if all(value.isdecimal() and len(value) < 20 for value in values):
        ranked = enumerate(sorted(values, key=int))
        runs = [[v for _, v in run] for _, run in groupby(ranked, lambda x: int(x[1]) - x[0])]
        values = [", ".join(run) if len(run) < 3 else f"{run[0]}..{run[-1]}" for run in runs]
    text = ", ".join(values)
    if len(text) > _WIDEST_SET:
        text = f"{text[:_WIDEST_SET].rpartition(', ')[0] or values[0]}, ..."
    return f"{{{text}}}"
