"""Gets a core confirmed, and warns of an answer that the second checker did not see."""

import sys
from collections.abc import Hashable
from warnings import warn

from proofsat_checker._interface import Core, TimeLimitError

from .._portfolio.hybrid import Hybrid
from .._solving.job import open_second
from .effort import Effort

BY_SUMS = "it rests on sums of counts or weights, which only the built-in checker reads"


def get_confirmed(
    core: Core[Hashable],
    name: str | None,
    effort: Effort,
    endings: tuple[type[BaseException], ...] = (TimeLimitError,),
) -> None:
    """After any of `endings`, the core will do as it is."""
    if (second := open_second(name)) is None:
        return
    from proofsat_checker._interface import confirm_core

    try:
        confirm_core(
            core,
            second,
            lambda offers: Hybrid(offers, effort.options).within(effort.limits, True, effort.watch),
        )
    except endings:
        warn_unconfirmed(name, "the search was stopped first")
    else:
        if not core.confirmed_by:
            warn_unconfirmed(name)
    finally:
        second.close()


def warn_unconfirmed(name: str | None, why: str = BY_SUMS) -> None:
    """Nothing happens if no second checker was asked for. The warning names the user's line."""
    if name is not None:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("proofsat."):
            frame, level = frame.f_back, level + 1
        warn(f"this answer is certified, but not confirmed by {name}: {why}", stacklevel=level)
