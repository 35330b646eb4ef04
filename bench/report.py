"""Tables and means."""

import statistics
from collections.abc import Iterable, Sequence

SHIFT_SECONDS = 0.1


def charged(seconds: float, solved: bool, timeout: float) -> float:
    """The time that a run counts for: twice the limit if it gave no right answer."""
    return seconds if solved else 2 * timeout


def mean_ratio(ours: Iterable[float], theirs: Iterable[float]) -> float:
    """The geometric mean of time ratios. The shift keeps the shortest runs from ruling it."""
    return statistics.geometric_mean(
        (mine + SHIFT_SECONDS) / (other + SHIFT_SECONDS)
        for mine, other in zip(ours, theirs, strict=True)
    )


def table_row(cells: Sequence[str], widths: Sequence[int]) -> str:
    """A row of a Markdown table. The first column is a name, and the others are figures."""
    padded = [cell.rjust(width) for cell, width in zip(cells, widths, strict=True)]
    return "| " + " | ".join([cells[0].ljust(widths[0]), *padded[1:]]) + " |"


def table_head(titles: Sequence[str], widths: Sequence[int]) -> str:
    rules = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    return table_row(titles, widths) + "\n" + table_row(rules, widths)


def table(titles: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    widths = [max(3, *map(len, column)) for column in zip(titles, *rows, strict=True)]
    return "\n".join([table_head(titles, widths), *(table_row(row, widths) for row in rows)])
