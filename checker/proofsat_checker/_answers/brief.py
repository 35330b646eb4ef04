"""Lists in a repr, which a failed `assert` shows: enough to act on, however long they are."""

from collections.abc import Sequence

_MOST_ITEMS = 30
_WIDEST_ITEM = 100


def brief(items: Sequence[object]) -> str:
    """As the repr of a list, if that is short."""
    texts = map(repr, items[:_MOST_ITEMS])
    shown = [text if len(text) <= _WIDEST_ITEM else text[:_WIDEST_ITEM] + "..." for text in texts]
    if len(items) > _MOST_ITEMS:
        shown.append(f"... {len(items) - _MOST_ITEMS} more")
    return f"[{', '.join(shown)}]"
