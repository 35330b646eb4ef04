"""The trusted base of proofsat: the formula reader and the proof and model checkers."""

from ._errors import Error

__all__ = ["Error"]
