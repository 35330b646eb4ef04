"""Whether a proof may replace the file that a bare second argument names.

`proofsat f.cnf notes.py` may be a slip, and `proofsat f.cnf theirs.drat` is how drat-trim is asked
to *check* a proof. A name says little, so a file counts as a proof by how its content starts. The
last step may be cut short, as a killed run leaves it.
"""

import os
import re

from proofsat_checker._interface import Error, Input, peek

from .._errors import ProofWriteError

_LOOK = 1 << 20  # bytes
_COMMENTS = rb"(?:\s*+c(?:[ \t\r][^\n]*+)?(?:\n|\Z))*+\s*+"
_TEXT_STEP = rb"(?:(?:\d++[ \t]++)?d[ \t]++)?(?:-?\d++[ \t]++)*0[ \t\r]*+(?:\n|\Z)"  # DRAT or LRAT
_NUMBERS = rb"(?:[\x80-\xff]*+[\x01-\x7f])*+\0"
_PROOF = b"|".join(
    [
        rb"%b(?:%b%b)++[-d\d \t]*+\Z" % (_COMMENTS, _TEXT_STEP, _COMMENTS),
        rb"%bp lidrup\s" % _COMMENTS,
        rb"(?:[ad\1\2]%b)++(?:[ad\1\2][^\0]*+)?\Z" % _NUMBERS,  # binary DRAT or DSR
        rb"(?:[a\3]%b%b|[d\4]%b)++(?:[a\3][^\0]*+\0?[^\0]*+|[d\4][^\0]*+)?\Z"  # binary LRAT or LSR
        % ((_NUMBERS,) * 3),
    ]
)


def refuse_to_replace(formula: str, path: str, is_typed: bool) -> None:
    """A script may replace a proof, and a person nothing. An empty file or a pipe loses nothing."""
    if not os.path.isfile(path):
        return
    try:
        with Input(path) as source:
            head, _ = peek(source.chunks(), _LOOK)
    except (OSError, Error) as error:
        problem = f"cannot be read ({error})"
    else:
        if not head:
            return
        if not re.match(_PROOF, head):
            problem = "is not a proof"
        elif is_typed:
            problem = f"exists (to check it, run `proofsat check {formula} {path}`)"
        else:
            return
    raise ProofWriteError(
        f"{path} {problem}; it will not be overwritten unless you write `--proof {path}`"
    )
