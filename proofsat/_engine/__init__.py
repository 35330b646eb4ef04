"""The CDCL engine. Start reading at search/search.py.

Nothing here is trusted: each answer goes to proofsat_checker before a user sees it.
"""

from typing import TYPE_CHECKING

from proofsat_checker._base import INTERPRETED

if TYPE_CHECKING or INTERPRETED:
    from .engine import Engine
    from .merging.keep import Keeper
    from .merging.renumber import Renumberer, SharedIds, split_records
    from .merging.trim import Trimmer
    from .structure.scout import Prover, Scout
    from .symmetry.breaker import Breaker
    from .symmetry.regularity import Regularity
else:
    from ._compiled import (
        Breaker,
        Engine,
        Keeper,
        Prover,
        Regularity,
        Renumberer,
        Scout,
        SharedIds,
        Trimmer,
        split_records,
    )

__all__ = [
    "Breaker",
    "Engine",
    "Keeper",
    "Prover",
    "Regularity",
    "Renumberer",
    "Scout",
    "SharedIds",
    "Trimmer",
    "split_records",
]
