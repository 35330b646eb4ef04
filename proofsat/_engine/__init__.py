"""The CDCL engine. Start reading at search/search.py.

Nothing here is trusted: each answer goes to proofsat_checker before a user sees it.
"""

from typing import TYPE_CHECKING

from proofsat_checker._base import INTERPRETED

if TYPE_CHECKING or INTERPRETED:
    from .engine import Engine
    from .merge import Renumberer, SharedIds
    from .structure.scout import Prover, Scout
else:
    from ._compiled import Engine, Prover, Renumberer, Scout, SharedIds

__all__ = ["Engine", "Prover", "Renumberer", "Scout", "SharedIds"]
