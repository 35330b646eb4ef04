"""The hot part of checking LIDRUP: its syntax, and every line that adds or removes a clause."""

from ..._base import INTERPRETED

TYPE_CHECKING = False
if TYPE_CHECKING or INTERPRETED:
    from .clauses import LidrupClauses
    from .inputs import InputsInAnyOrder, InputsInOrder
    from .lines import LineReader
else:
    from ._compiled import InputsInAnyOrder, InputsInOrder, LidrupClauses, LineReader

__all__ = ["InputsInAnyOrder", "InputsInOrder", "LidrupClauses", "LineReader"]
