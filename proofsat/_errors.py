"""The solver's errors. The base class and `FormulaError` come from the checker."""

from proofsat_checker._interface import Error


class CertificationError(Error):
    """The checker refused the solver's answer, so none is given. This is a fault in proofsat."""


class OptionError(Error, ValueError):
    """An option, limit or other argument has a name or value that is not allowed."""


class StateError(Error, RuntimeError):
    """A call does not fit the solver's state, such as `model()` after an UNSAT answer."""


class ProofWriteError(Error, OSError):
    """The proof could not be opened or written in full, so no answer is given."""


class TimeLimitError(Error, TimeoutError):
    """A timeout or an interrupt ended a call that has no way to answer UNKNOWN."""


class WorkerError(Error):
    """The workers of a parallel run could not be reached, or kept failing."""


class CheckpointError(Error):
    """A checkpoint belongs to another formula, is damaged, or cannot be written."""
