"""The rules of inference: the hinted checker, which also checks LRAT, and weighted sums."""

from .._base import INTERPRETED

TYPE_CHECKING = False  # importing `typing` would slow every start
if TYPE_CHECKING or INTERPRETED:
    from .hints import HintChecker
else:
    from ._compiled import HintChecker

__all__ = ["HintChecker"]
