"""An engine that propagates counts directly, and learns by cutting planes. Start at search.py.

The method is from Elffers and Nordström, "Divide and Conquer: Towards Faster Pseudo-Boolean
Solving" (2018). Every row that it derives is logged as steps for the checker's `RowChecker`.
"""

from typing import TYPE_CHECKING

from proofsat_checker._base import INTERPRETED

if TYPE_CHECKING or INTERPRETED:
    from .engine import CuttingEngine
else:
    from ._compiled import CuttingEngine

PAUSED = 2  # the outcome of a search that waits for its next decision

__all__ = ["PAUSED", "CuttingEngine"]
