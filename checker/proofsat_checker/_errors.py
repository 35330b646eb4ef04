"""The errors and warnings that the checker raises. proofsat's own derive from the same base."""


class Error(Exception):
    """The base of every error that proofsat raises on purpose."""


class FormulaError(Error, ValueError):
    """A formula, clause or literal is malformed. The message names the place and the cause."""


class FormulaWarning(UserWarning):
    """A formula was read although it is irregular, say with a header that miscounts."""


class ProofError(Error, ValueError):
    """A proof is malformed, or one of its steps does not hold."""


class InputError(Error, ValueError):
    """Bytes cannot be unpacked or decoded. Each reader raises it again as its own kind of error."""


class CheckError(Error):
    """A check could not be carried out, so nothing is known about the proof."""


class CheckTimeoutError(CheckError, TimeoutError):
    """A check ran out of time."""


class CertificationError(Error):
    """The checker refused the solver's answer, so none is given. This is a fault in proofsat."""


class ProofWriteError(Error, OSError):
    """A proof or another output could not be opened or written in full."""


class StateError(Error, RuntimeError):
    """A call does not fit the solver's state, such as `model()` after an UNSAT answer."""


class TimeLimitError(Error, TimeoutError):
    """A timeout or an interrupt ended a call that has no way to answer UNKNOWN."""
