"""What a one-shot search shares with the looks beside it."""

from collections import Counter
from collections.abc import Mapping
from enum import IntEnum

from .._engine import Engine
from .._searcher import Callback


class ProofRules(IntEnum):
    """Which steps a search may take. Each allows those before it."""

    RUP = 0  # only what follows, so no model is dropped
    RAT_TO_REFUTE = 1  # only on the way to a refutation
    RAT = 2
    SR = 3


class Query:
    """Its `clauses`, with ids from `first_id` on, are those that its engine got."""

    def __init__(self, options: Mapping[str, int], log_proof: bool, rules: ProofRules) -> None:
        self.options, self.log_proof, self.rules = options, log_proof, rules
        self.engine = Engine(options, log_proof, True)
        self.clauses, self.first_id, self.assumptions = b"", 1, b""
        self.callback: Callback = lambda: True
        self.may_search = True
        self.counts: Counter[str] = Counter()  # all that the present engine does not count
        self.is_holding = False
        self.held: list[bytes] = []  # narrowed steps
        self.held_bytes = 0

    def searched(self) -> int:
        return self.engine.ticks() + self.counts["ticks"]

    def stop_holding(self) -> None:
        self.is_holding = False
        for _ in range(len(self.held)):
            self.callback()  # which takes a piece
