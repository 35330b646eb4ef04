"""Reads DRAT, LRAT, DSR and LSR, and writes those and LIDRUP. There is no reasoning here."""

from ..._base import INTERPRETED

TYPE_CHECKING = False
if TYPE_CHECKING or INTERPRETED:
    from .reader import ProofReader
    from .renumber import InputsFirst
    from .writer import ProofWriter
else:
    from ._compiled import InputsFirst, ProofReader, ProofWriter

__all__ = ["InputsFirst", "ProofReader", "ProofWriter"]
