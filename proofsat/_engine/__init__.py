"""The CDCL engine. Start reading at cdcl.py.

Nothing here is trusted: each answer goes to proofsat_checker before a user sees it.
"""

from typing import TYPE_CHECKING

from proofsat_checker._base import INTERPRETED

if TYPE_CHECKING or INTERPRETED:
    from .engine import Engine
    from .local.climber import Climber
    from .merging.keep import Keeper
    from .merging.renumber import Renumberer, SharedIds, split_records
    from .merging.trim import Trimmer
    from .structure.equations import Equations
    from .structure.extractor import Extractor, Prover
    from .structure.fractional import FractionalPoint
    from .structure.gauss import GaussSearch
    from .structure.xors import xor_share
    from .symmetry.breaker import Breaker
    from .symmetry.held import narrowed, widened
    from .symmetry.regularity import Regularity
else:
    from ._compiled import (
        Breaker,
        Climber,
        Engine,
        Equations,
        Extractor,
        FractionalPoint,
        GaussSearch,
        Keeper,
        Prover,
        Regularity,
        Renumberer,
        SharedIds,
        Trimmer,
        narrowed,
        split_records,
        widened,
        xor_share,
    )

__all__ = [
    "Breaker",
    "Climber",
    "Engine",
    "Equations",
    "Extractor",
    "FractionalPoint",
    "GaussSearch",
    "Keeper",
    "Prover",
    "Regularity",
    "Renumberer",
    "SharedIds",
    "Trimmer",
    "narrowed",
    "split_records",
    "widened",
    "xor_share",
]
