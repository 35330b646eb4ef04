"""The checker of proofsat. docs/architecture.md gives its floors, and says which are trusted."""

import sys

from . import _interface
from ._errors import CheckError, CheckTimeoutError, Error

__all__ = ["CheckError", "CheckTimeoutError", "Error", "Verdict", "check"]

for _former in ("_check.verdict", "_logic.gates"):  # earlier pickles look for classes there
    sys.modules[f"{__name__}.{_former}"] = _interface

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._foreign.verdict import Verdict
    from ._front.check.run import check
else:

    def __getattr__(name: str) -> object:
        """Load the front end on first use, as every solve imports this package."""
        if name == "check":
            from ._front.check.run import check

            return check
        if name == "Verdict":
            from ._foreign.verdict import Verdict

            return Verdict
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
