"""Reads FRAT as the DRAT proof that it holds."""

from ..._base import INTERPRETED

TYPE_CHECKING = False
if TYPE_CHECKING or INTERPRETED:
    from .reader import FratReader
else:
    from ._compiled import FratReader

__all__ = ["FratReader"]
