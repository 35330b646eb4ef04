"""The solver's errors, with those that the checker raises for it. Pickles name this module."""

from proofsat_checker._interface import (
    CertificationError,
    Error,
    ProofWriteError,
    StateError,
    TimeLimitError,
)

__all__ = [
    "CertificationError",
    "CheckpointError",
    "OptionError",
    "ProofWriteError",
    "StateError",
    "TimeLimitError",
    "WorkerError",
]


class OptionError(Error, ValueError):
    """An option, limit or other argument has a name or value that is not allowed."""


class WorkerError(Error):
    """The workers of a parallel run could not be reached, or kept failing."""


class CheckpointError(Error):
    """A checkpoint belongs to another formula, is damaged, or cannot be written."""
