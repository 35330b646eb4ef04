"""The loops of core extraction that must run at C speed."""

from typing import TYPE_CHECKING

from proofsat_checker._base import INTERPRETED

if TYPE_CHECKING or INTERPRETED:
    from .rotate import Rotator
else:
    from ._compiled import Rotator

__all__ = ["Rotator"]
