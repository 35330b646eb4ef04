"""Searches that work on the counts themselves, and not on clauses that encode them."""

from typing import TYPE_CHECKING

from proofsat_checker._base import INTERPRETED

if TYPE_CHECKING or INTERPRETED:
    from .climb import Climber
    from .walk import Walker
else:
    from ._compiled import Climber, Walker

__all__ = ["Climber", "Walker"]
