"""Models as plain rows, which belong to no solver, and a reader of OPB and WCNF for the peers.

A file of jobs is a Python module with a table `JOBS`. It maps each job's name to a pair: the
question, which is "solve", "explain" or "relax", and a function from a seed to a list of `Rule`.
Plain tuples will do for rules and rows. This table asks for the cheaper of two wishes to give up:

    both = [("tea", True), ("coffee", True)]
    JOBS = {"drinks": ("relax", lambda seed: [
        (None, [(both, "<=", 1, None)], 0),
        ("wants tea", [(both[:1], ">=", 1, None)], 2),
        ("wants coffee", [(both[1:], ">=", 1, None)], seed),
    ])}
"""

import lzma
import re
import runpy
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

Literal = tuple[Hashable, bool]  # a variable's name, and the value that makes the literal true

_TERM = re.compile(r"([+-]?\d+)\s*\*?\s*(~?)([A-Za-z_]\w*)")
_CONSTRAINT = re.compile(r"([^<>=]*)([<>]?=)\s*([+-]?\d+)")


class Row(NamedTuple):
    """The weight of the true literals, compared with a bound."""

    literals: Sequence[Literal]
    relation: str  # ">=", "<=" or "=="
    bound: int
    weights: Sequence[int] | None  # None if each counts once

    @property
    def is_clause(self) -> bool:
        return (self.relation, self.bound, self.weights) == (">=", 1, None)

    def terms(self) -> Iterator[tuple[int, Literal]]:
        return zip(self.weights or [1] * len(self.literals), self.literals, strict=True)

    def holds(self, values: Mapping[Hashable, bool]) -> bool:
        total = sum(weight for weight, (name, value) in self.terms() if values[name] == value)
        excess = total - self.bound
        return {">=": excess >= 0, "<=": excess <= 0, "==": excess == 0}[self.relation]


class Rule(NamedTuple):
    name: str | None  # None for a requirement, which is neither blamed nor dropped
    rows: Sequence[Row]
    weight: int  # what "relax" pays to drop it; 0 if it must stay

    @property
    def unit(self) -> Literal | None:
        """The literal, if the rule says no more than that it is true."""
        if len(self.rows) == 1 and self.rows[0].is_clause and len(self.rows[0].literals) == 1:
            return self.rows[0].literals[0]
        return None


class Model(NamedTuple):
    question: str
    rules: Sequence[Rule]

    def price(self, rule: Rule) -> int:
        """What dropping the rule costs, or 0 if this question cannot drop it."""
        return rule.weight if self.question == "relax" and rule.name is not None else 0

    def cost(self, values: Mapping[Hashable, bool]) -> int:
        broken = [rule for rule in self.rules if not all(row.holds(values) for row in rule.rows)]
        if not all(map(self.price, broken)):
            raise ValueError("the solution breaks a rule that must hold")
        return sum(map(self.price, broken))


def read_jobs(path: Path) -> dict[str, tuple[str, Callable[[int], Iterable[Rule]]]]:
    return dict(runpy.run_path(str(path))["JOBS"])


def generate(path: Path, job: str, seed: int) -> Model:
    question, rules_of = read_jobs(path)[job]
    rules = [Rule(name, [Row(*r) for r in rows], weight) for name, rows, weight in rules_of(seed)]
    return Model(question, rules)


def is_wcnf(path: Path) -> bool:
    return path.name.removesuffix(".xz").endswith(".wcnf")


def read_file(path: Path) -> Model:
    """Linear OPB, or WCNF in either format. An objective becomes one soft rule for each term."""
    data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    lines = [line.strip() for line in data.decode(errors="replace").splitlines()]
    return _wcnf(lines) if is_wcnf(path) else _opb(lines)


def _opb(lines: Iterable[str]) -> Model:
    question, rules = "solve", list[Rule]()
    text = " ".join(line for line in lines if not line.startswith("*"))
    for statement in filter(None, map(str.strip, text.split(";"))):
        if statement.startswith("min:"):
            question = "relax"
            for weight, (name, value) in _terms(statement.removeprefix("min:")):
                if weight:
                    rules.append(Rule("cost", [Row([(name, not value)], ">=", 1, None)], weight))
        elif match := _CONSTRAINT.fullmatch(statement):
            terms, relation = _terms(match[1]), "==" if match[2] == "=" else match[2]
            weights = None if all(w == 1 for w, _ in terms) else [w for w, _ in terms]
            row = Row([literal for _, literal in terms], relation, int(match[3]), weights)
            rules.append(Rule(None, [row], 0))
        else:
            raise ValueError(f"not a linear constraint: {statement[:60]}")
    return Model(question, rules)


def _terms(text: str) -> list[tuple[int, Literal]]:
    if _TERM.sub("", text).strip():
        raise ValueError(f"not a linear sum: {text.strip()[:60]}")
    return [(int(weight), (name, not tilde)) for weight, tilde, name in _TERM.findall(text)]


def _wcnf(lines: Iterable[str]) -> Model:
    top, rules = None, []
    for first, *rest in (line.split() for line in lines if line and not line.startswith("c")):
        if first == "p":
            top = int(rest[3]) if len(rest) > 3 else None
            continue
        if rest[-1:] != ["0"]:
            raise ValueError(f"not a whole clause: {' '.join([first, *rest])[:60]}")
        rows = [Row([(abs(n), n > 0) for n in map(int, rest[:-1])], ">=", 1, None)]
        if first == "h" or (top is not None and int(first) >= top):
            rules.append(Rule(None, rows, 0))
        elif int(first):
            rules.append(Rule("soft", rows, int(first)))
    return Model("relax", rules)
