"""What a campaign tests. Each mode examines one case, and raises FaultError if it finds a fault."""

from collections.abc import Callable

from .._case import Case
from .._judges import Judges
from . import formulas

MODES: dict[str, Callable[[Case, Judges], None]] = {"formulas": formulas.examine}
