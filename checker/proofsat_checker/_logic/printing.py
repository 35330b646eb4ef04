"""An expression as it was written, with the brackets that Python would need."""

import re
from collections.abc import Hashable, Sequence
from typing import Protocol

_BINDING = {"|": 1, "^": 2, "&": 3, "~": 4}
_TIGHTEST = 5
_MOST_PIECES = 1_000_000  # shared parts are written out each time, perhaps exponentially often
_WORD = re.compile(r"[A-Za-z_][\w.:@#$!/+-]*(\[[\w,-]+\])*", re.ASCII)


class Node(Protocol):
    _op: str
    _number: int
    _weights: tuple[int, ...] | None
    _name: Hashable

    @property
    def _args(self) -> Sequence["Node"]: ...


def spelt(name: Hashable) -> str:
    """A name is bare only if it is a plain word, a number or a tuple. So none is an expression."""
    if type(name) is int or (type(name) is tuple and all(type(x) in (int, str) for x in name)):
        return quoted(name)
    text = str(name)
    return text if _WORD.fullmatch(text) and text not in ("True", "False") else quoted(text)


def quoted(thing: object) -> str:
    """Beside an operator, a letter that looks like a quotation mark could mislead."""
    text = repr(thing)
    return ascii(thing) if re.search(r"[|&^~]|\w\(", text) else text


def written(expression: Node, most_pieces: int = _MOST_PIECES) -> str:
    pieces: list[str] = []
    waiting: list[str | Node] = [expression]
    while waiting and len(pieces) < most_pieces:
        if isinstance(piece := waiting.pop(), str):
            pieces.append(piece)
        else:
            waiting += reversed(_pieces_of(piece))
    return "".join(pieces) + (" ..." if waiting else "")


def _pieces_of(e: Node) -> list[str | Node]:
    op, args = e._op, e._args
    if op == "var":
        return [spelt(e._name)]
    if op == "~":
        return ["~", *_operand(args[0], _BINDING[op])]
    if op in _BINDING:
        return [*_operand(args[0], _BINDING[op]), f" {op} ", *_operand(args[1], _BINDING[op] + 1)]
    if op in ("implies", "iff"):
        return [*_operand(args[0], _TIGHTEST), f".{op}(", args[1], ")"]
    bound = "" if op in ("all_of", "any_of") else f"{e._number}, "
    weights = "" if e._weights is None else f", weights={list(e._weights)}"
    items: list[str | Node] = []
    for arg in args:
        items += [", ", arg]
    return [f"{op}({bound}[", *items[1:], f"]{weights})"]


def _operand(e: Node, binding: int) -> list[str | Node]:
    return ["(", e, ")"] if _BINDING.get(e._op, _TIGHTEST) < binding else [e]
