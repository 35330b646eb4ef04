"""An expression as it was written, with the brackets that Python would need."""

from .expression import Expression

_BINDING = {"|": 1, "^": 2, "&": 3, "~": 4}
_TIGHTEST = 5
_MOST_PIECES = 1_000_000  # shared parts are written out each time, perhaps exponentially often


def written(expression: Expression, most_pieces: int = _MOST_PIECES) -> str:
    pieces: list[str] = []
    waiting: list[str | Expression] = [expression]
    while waiting and len(pieces) < most_pieces:
        if isinstance(piece := waiting.pop(), str):
            pieces.append(piece)
        else:
            waiting += reversed(_pieces_of(piece))
    return "".join(pieces) + (" ..." if waiting else "")


def _pieces_of(e: Expression) -> list[str | Expression]:
    op, args = e._op, e._args
    if op == "var":
        return [str(e._name)]
    if op == "~":
        return ["~", *_operand(args[0], _BINDING[op])]
    if op in _BINDING:
        return [*_operand(args[0], _BINDING[op]), f" {op} ", *_operand(args[1], _BINDING[op] + 1)]
    if op in ("implies", "iff"):
        return [*_operand(args[0], _TIGHTEST), f".{op}(", args[1], ")"]
    bound = "" if op in ("all_of", "any_of") else f"{e._number}, "
    weights = "" if e._weights is None else f", weights={list(e._weights)}"
    items: list[str | Expression] = []
    for arg in args:
        items += [", ", arg]
    return [f"{op}({bound}[", *items[1:], f"]{weights})"]


def _operand(e: Expression, binding: int) -> list[str | Expression]:
    return ["(", e, ")"] if _BINDING.get(e._op, _TIGHTEST) < binding else [e]
