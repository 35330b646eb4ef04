"""Reads DRAT and LRAT, and writes those and LIDRUP. There is no reasoning here."""

from .._base import INTERPRETED

TYPE_CHECKING = False
if TYPE_CHECKING or INTERPRETED:
    from .reader import ProofReader
    from .writer import ProofWriter
else:
    from ._compiled import ProofReader, ProofWriter

__all__ = ["ProofReader", "ProofWriter"]
