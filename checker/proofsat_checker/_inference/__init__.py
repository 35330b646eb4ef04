"""The rules of inference: the hinted checker, which also checks LRAT, and sums of rows."""

from .._base import INTERPRETED

TYPE_CHECKING = False  # importing `typing` would slow every start
if TYPE_CHECKING or INTERPRETED:
    from .cuts import RowChecker, broken_rows
    from .hints import HintChecker
else:
    from ._compiled import HintChecker, RowChecker, broken_rows

__all__ = ["HintChecker", "RowChecker", "broken_rows"]
