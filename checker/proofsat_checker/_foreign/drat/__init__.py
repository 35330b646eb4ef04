"""The DRAT checker, which finds each lemma's justification by unit propagation."""

from ..._base import INTERPRETED

TYPE_CHECKING = False
if TYPE_CHECKING or INTERPRETED:
    from .elaborate import Elaborator
    from .passes import DratChecker
else:
    from ._compiled import DratChecker, Elaborator

__all__ = ["DratChecker", "Elaborator"]
