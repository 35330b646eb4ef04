"""The compiled kernel, or the same file interpreted."""

from importlib import import_module
from typing import TYPE_CHECKING

from ..._base import INTERPRETED

if TYPE_CHECKING or INTERPRETED:
    from ... import kernel
else:
    kernel = import_module("proofsat_checker._compiled_kernel")

__all__ = ["kernel"]
