"""The trusted base of proofsat: the formula reader and the proof and model checkers."""

from ._errors import CheckError, CheckTimeoutError, Error

__all__ = ["CheckError", "CheckTimeoutError", "Error", "Verdict", "check"]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._check.run import check
    from ._check.verdict import Verdict
else:

    def __getattr__(name: str) -> object:
        """Load the front end on first use, as every solve imports this package."""
        if name == "check":
            from ._check.run import check

            return check
        if name == "Verdict":
            from ._check.verdict import Verdict

            return Verdict
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
