"""Steers the search for forced literals. The checker decides which they are."""

from collections.abc import Iterable

from proofsat_checker._interface import Dialogue, Search, forced_literals

from .session import Session


def find_forced(
    dialogue: Dialogue, variables: Iterable[int], session: Session, search: Search
) -> list[int] | None:
    """Each search tries the values that no model had yet, so that one model frees many."""
    return forced_literals(dialogue, variables, search, session.engine.prefer)
