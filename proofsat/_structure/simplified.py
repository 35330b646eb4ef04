"""A look at the formula as the search has simplified it.

Elimination and factoring bring out XORs that were spelt with other gates. A refutation is proved
from the search's own clauses, and a model is extended as a worker's would be.
"""

from collections.abc import Callable

from .._engine import split_records
from .looking import Finding, Look, Model, Sideline


def look_at_simplified(records: bytes, extent: int, look_at: Callable[[bytes], Look]) -> Look:
    """The first two are what `Engine.export_formula` gives."""
    ids, clauses, _ = split_records(records)

    def traced(look: Look) -> Look:
        for news in look:
            if isinstance(news, Finding):
                yield news._replace(source=(clauses, ids))
            elif isinstance(news, Model):
                yield news._replace(extent=extent)
            elif isinstance(news, Sideline):
                yield from traced(news.look)
            else:
                yield news

    return traced(look_at(clauses))
