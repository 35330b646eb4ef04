"""Drawing the calls of a case."""

from dataclasses import replace
from random import Random

from ..._case import Call, Case
from ..._generators.builder import random_clause
from .control import QUERIES

_WEIGHTS = dict.fromkeys(QUERIES, 1) | {
    "add_clauses": 8, "add_buffer": 2, "add_clause": 4, "new_var": 1, "set_phases": 1,
    "activation_lit": 6, "add_when": 10, "deactivate": 6, "assume": 3, "solve": 16, "limited": 3,
    "test": 5, "untest": 5, "scope": 3, "leave": 3, "why": 4, "certificate": 1, "models": 1,
    "copy": 0.7, "deepcopy": 0.3, "write_dimacs": 1, "misuse": 1, "pysat": 0.5,
}  # fmt: skip


def with_calls(case: Case) -> Case:
    """The case's clauses, dealt out among other calls."""
    rng = Random(case.seed)
    variables = sorted({abs(lit) for clause in case.clauses for lit in clause} | {1, 2})
    names = rng.choices(list(_WEIGHTS), list(_WEIGHTS.values()), k=rng.randint(4, 24))
    first_query = rng.choice(("solve", rng.choice(list(QUERIES))))  # has the most work to disturb
    waiting = rng.sample(case.clauses, len(case.clauses))[: len(case.clauses) * 15 // 16]
    calls: list[Call] = []
    for name in ["add_clauses", first_query, *names]:
        lits = random_clause(rng, variables, rng.choice((0, 1, 1, 2, 3, 5)))
        if lits and rng.random() < 0.05:
            lits.append(rng.choice((lits[0], -lits[0])))
        picks = [rng.randrange(8) for _ in range(rng.choice((0, 1, 1, 2, 4)))]
        if name in ("add_clauses", "add_buffer"):
            count = rng.randint(len(waiting) // 2, len(waiting))
            calls.append(Call(name, waiting[:count], []))
            del waiting[:count]
        else:
            calls.append(Call(name, [lits], picks))
    options = dict(case.options)
    if rng.random() < 0.6:  # or a tiny search would end before it could be stopped
        options["_breath_interval"] = rng.choice((1, 10, 100))
    if options.get("_structure_wait") == 0 and rng.random() < 0.25:
        calls = _for_a_look(case, rng) + calls[1:]
        options |= {"_breath_interval": 1, "factor": True, "counting": True}
    return replace(case, clauses=[], calls=calls, options=options)


def _for_a_look(case: Case, rng: Random) -> list[Call]:
    """All the clauses, some of them retractable, in a copy: one that writes no proof may look."""
    clauses = rng.sample(case.clauses, len(case.clauses))
    guarded = rng.choice((0, 1, 3))
    return [
        Call("copy", [[]], [0] * rng.randrange(2)),
        Call("activation_lit", [[]], []),
        Call("add_clauses", clauses[guarded:], []),
        *(Call("add_when", [clause], [0]) for clause in clauses[:guarded]),
        Call("solve", [[]], [0]),
    ]
