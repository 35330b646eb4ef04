"""OPB and WBO, the formats of the Pseudo-Boolean Competition, as rules of counts.

    min: +2 x1 -1 ~x2 ;        soft: 9 ;
    +1 x1 +3 x2 x3 >= 1 ;      [4] +1 x1 +1 x2 = 1 ;

Each statement ends with `;` and must match as a whole. So one that has lost its `;` runs into the
next, and is refused. Each term starts with its number, and the literals after that are a product.
"""

import re
from collections.abc import Callable, Iterator

from .._errors import FormulaError
from .._formula.reader import OpbFile, report
from .expression import Expression, combine
from .rules import Goal, Rule, Rules
from .variables import Variables

_MOST_UNUSED = 1_000_000
_NUMBER = r"[+-]?[0-9]{1,4000}+"  # Python converts little more
_LITERAL = r"~?[A-Za-z_](?:\.?[\w'$#@]|\^?[(\[{][\w,.-]*+[)\]}])*+"
_WORD = re.compile(rf"({_NUMBER})(?:\*(?=.)|(?=~|x[0-9])|$)|")  # what may precede a literal
_PRODUCT = re.compile(rf"{_LITERAL}(?:\*{_LITERAL})*+")
_COMMENT = re.compile(r"(^|;)[^\S\n]*+\*.*", re.MULTILINE)
_LOOSE_SIGN = re.compile(r"([+-])[ \t]++(?=[0-9])")
_LOOSE_STAR = re.compile(r"(?<!\S)([+-]?[0-9]++) ++\* *+")  # as in `+2 * x1`
_HEADER = re.compile(r"^[^\S\n]*+\*[^\S\n]*+#variable=.*", re.MULTILINE)
_OPENING = re.compile(r"(?:(min|max|soft)\s*+:|\[\s*+\+?([0-9]{1,4000})\s*+\])?", re.IGNORECASE)
_RELATION = re.compile(r"([<>=!≥≤≠]+)")
_RELATIONS = {  # the count, and what is added to the bound
    **dict.fromkeys([">=", "≥"], ("at_least", 0)),
    **dict.fromkeys(["<=", "≤"], ("at_most", 0)),
    **dict.fromkeys(["=", "==", "!=", "≠"], ("exactly", 0)),
    ">": ("at_least", 1),
    "<": ("at_most", -1),
}


def read_opb(
    file: OpbFile, strict: bool, poll: Callable[[], None] = lambda: None, first: int = 0
) -> Rules:
    """The rules are numbered from `first`. In WBO only the soft constraints are rules."""
    text = file.text.decode(errors="replace").replace("\r\n", "\n").replace("\r", "\n")
    reader = _Reader(file.name, first)
    for statement in reader.statements(text):
        poll()
        reader.read(statement)
    report(reader.finish(text), strict)
    return reader.rules


class _Reader:
    def __init__(self, name: str, first: int) -> None:
        self.name, self.first, self.rules = name, first, Rules()
        self.line, self.statement = 1, ""  # the one in hand, and where it starts
        self.top: int | None = None
        self.words: dict[str, tuple[int | None, tuple[Expression, ...]]] = {}

    def statements(self, text: str) -> Iterator[str]:
        *ended, rest = _LOOSE_SIGN.sub(r"\1", _COMMENT.sub(r"\1", text)).split(";")
        for piece in ended:
            if self.move_to(piece):
                yield self.statement
        if self.move_to(rest):
            raise self.error("the last statement lacks its ';', so the file may be cut short")

    def move_to(self, piece: str) -> bool:
        self.line += self.statement.count("\n")
        self.statement = piece.lstrip()
        self.line += piece.count("\n", 0, len(piece) - len(self.statement))
        return bool(self.statement)

    def read(self, statement: str) -> None:
        opening = _OPENING.match(statement)
        assert opening is not None
        keyword, cost = opening.groups()
        left, *right = _RELATION.split(statement[opening.end() :], 2)
        if len(right) > (0 if keyword else 2):
            raise self.error(f"a ';' is missing, or {_shown(right[-2])} is out of place")
        if keyword is None:
            self.add(self.constraint(left, right), cost)
        elif self.rules.goal or self.rules.is_weighted:
            raise self.error("a file has only one 'min:', 'max:' or 'soft:'")
        elif keyword.lower() in ("min", "max"):
            self.rules.goal = Goal(f"{keyword.lower()}imize", *self.terms(left, True))
        elif self.rules.named:
            raise self.error("'soft:' must come before the constraints")
        else:
            self.rules.is_weighted = True
            self.top = self.number(left, "after 'soft:'") if left.strip() else None

    def constraint(self, left: str, right: list[str]) -> Expression:
        items, weights = self.terms(left, False)
        if not right or right[0] not in _RELATIONS:
            found = f", not {_shown(right[0])}" if right else " and a bound before the ';'"
            raise self.error(f"expected '>=', '=' or '<='{found}")
        op, shift = _RELATIONS[right[0]]
        bound = self.number(right[1], f"after '{right[0]}'") + shift
        count = combine(op, items, bound, None if weights.count(1) == len(weights) else weights)
        return ~count if right[0] in ("!=", "≠") else count

    def add(self, constraint: Expression, cost: str | None) -> None:
        rules = self.rules
        if cost is not None and not rules.is_weighted:
            raise self.error("a cost in brackets needs 'soft: ;' or 'soft: TOP ;' at the start")
        if cost is None and rules.is_weighted:
            rules.requirements.append(constraint)
        else:
            name = self.first + len(rules.named)
            rules.named.append(Rule(name, int(cost or 1), constraint))
            rules.lines[name] = self.line

    def terms(self, text: str, is_goal: bool) -> tuple[tuple[Expression, ...], tuple[int, ...]]:
        """An objective may end with a constant, which is a product of nothing."""
        weights: list[int] = []
        products: list[tuple[Expression, ...]] = []
        for word in (_LOOSE_STAR.sub(r"\1*", text) if " *" in text else text).split():
            weight, literals = self.words.get(word) or self.learn(word)
            if weight is None and not products:
                raise self.error(f"{_shown(word)} has no number before it, as in '+1 x1'", word)
            if weight is not None:
                weights.append(weight)
                products.append(literals)
            else:
                products[-1] += literals
        if () in products[: len(products) - is_goal]:
            raise self.error(f"the number {weights[products.index(())]} has no variable after it")
        items = [each[0] if len(each) == 1 else combine("all_of", each) for each in products]
        return tuple(items), tuple(weights)

    def learn(self, word: str) -> tuple[int | None, tuple[Expression, ...]]:
        """A word is a number, literals, or both as in `+2*x1`."""
        start = _WORD.match(word)
        assert start is not None
        if word[0] == "*":
            raise self.error("a comment must start its line or follow a ';'", word)
        if (product := word[start.end() :]) and not _PRODUCT.fullmatch(product):
            raise self.error(f"{_shown(word)} is neither a whole number nor a variable", word)
        literals = tuple(map(self.literal, product.split("*"))) if product else ()
        return self.words.setdefault(word, (int(start[1]) if start[1] else None, literals))

    def literal(self, word: str) -> Expression:
        var = self.rules.table.var(word.removeprefix("~"))
        return ~var if word[0] == "~" else var

    def number(self, text: str, place: str) -> int:
        if not re.fullmatch(_NUMBER, text := text.strip()):
            raise self.error(f"expected a whole number and ';' {place}, not {_shown(text)}")
        return int(text)

    def finish(self, text: str) -> list[str]:
        """Number the variables and bound the cost. Returns what the header has miscounted."""
        rules, header = self.rules, _HEADER.search(text)
        names = list(map(str, rules.table.variables))
        found = {"constraint": len(rules.named) + len(rules.requirements)}
        found["soft"] = len(rules.named) * rules.is_weighted
        if not (header or found["constraint"] or rules.goal or rules.is_weighted):
            raise FormulaError(f"{self.name}:1: the file has no header and no constraints")
        counts = re.findall(r"#(\w+)=\s*+([0-9]{1,99})", header[0] if header else "")
        said = {key: int(count) for key, count in counts}
        if all(re.fullmatch(r"x[1-9][0-9]{0,99}", name) for name in names):
            numbers = sorted(int(name[1:]) for name in names)
            if max(numbers, default=0) <= said.get("variable", 0) <= len(names) + _MOST_UNUSED:
                numbers = list(range(1, said.get("variable", 0) + 1))
            names = [f"x{number}" for number in numbers]
        found["variable"] = len(names)
        rules.variables = Variables(len(names), enumerate(names, 1))
        costs = tuple(rule.weight for rule in rules.named)
        if self.top is not None and sum(costs) >= self.top:
            broken = [~rule.expression for rule in rules.named]
            rules.top = len(rules.requirements)
            rules.requirements.append(combine("at_most", broken, self.top - 1, costs))
        line = text.count("\n", 0, header.start() if header else 0) + 1
        return [
            f"{self.name}:{line}: the header gives #{key}= {said[key]}, but the body has {count}"
            for key, count in found.items()
            if said.get(key, count) != count
        ]

    def error(self, cause: str, word: str = "") -> FormulaError:
        """On the line of the word, if one is given, or else where the statement starts."""
        lines = enumerate(self.statement.split("\n"))
        below = next((place for place, line in lines if word in line.split()), 0)
        return FormulaError(f"{self.name}:{self.line + below}: {cause}")


def _shown(text: str) -> str:
    return ascii(text[:32] + "..." * (len(text) > 32))
