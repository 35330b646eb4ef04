"""What only some of PySAT's engines can do. Like the others, we raise `NotImplementedError`."""

from collections.abc import Callable
from typing import NoReturn


def refuse(feature: str) -> NoReturn:
    raise NotImplementedError(f"proofsat does not support {feature}")


def _lacking(feature: str) -> Callable[..., NoReturn]:
    return lambda *arguments, **keywords: refuse(feature)


AT_MOST = "native cardinality constraints; encode them with pysat.card"


class Unsupported:
    activate_atmost = add_atmost = _lacking(AT_MOST)
    add_xor_clause = _lacking("native XOR clauses; encode them as clauses")
    dec_budget = _lacking("a limit on decisions; use conf_budget or prop_budget")
    apply_jw = get_activities = set_activities = _lacking("access to the scores of variables")
    flip_bits = _lacking("local search on its own")
    connect_propagator = disconnect_propagator = _lacking("external propagators")
    enable_propagator = disable_propagator = propagator_active = connect_propagator
    observe = ignore = reset_observed = is_decision = connect_propagator
