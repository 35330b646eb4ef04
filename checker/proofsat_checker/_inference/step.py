"""The step in hand, and the words in which it is refused."""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

from proofsat_checker._errors import ProofError

if not cython.compiled:
    from .._base.arrays import Ints
    from .._base.kinds import Flag, Int, Long, Void
    from .literals import Literals

# What is in hand.
NO_CLAUSE = declare(Int, 0)
INPUT_CLAUSE = declare(Int, 1)
LEMMA = declare(Int, 2)
ASSUMPTIONS = declare(Int, 3)


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_id(number: Long) -> Flag:
    return number > 0 and number >> 62 == 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_negated_id(number: Long) -> Flag:
    return number >> 62 == -1


@final
@cclass
class Step:
    literals: Literals
    kind: Int
    clause_id: Long
    clause: Ints  # without repeats
    failure: str  # why no call can succeed; also set while one runs, in case it is cut short

    def __init__(self, literals: Literals) -> None:
        self.literals = literals
        self.kind = NO_CLAUSE
        self.clause_id = 0
        self.clause = Ints()
        self.failure = ""

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def refuse(self, why: str, detail: Long) -> Void:
        """Raise ProofError, with `detail` in place of the braces in `why`."""
        with cython.gil:
            self.failure = self.subject() + why.format(detail)
            raise ProofError(self.failure)

    @cfunc
    def subject(self) -> str:
        if self.kind == NO_CLAUSE:
            return ""
        if self.kind == INPUT_CLAUSE:
            return f"input clause {self.clause_id}: "
        sign: Int = -1 if self.kind == ASSUMPTIONS else 1
        shown = [
            str(sign * self.literals.decode(self.clause.at[i])) for i in range(self.clause.size)
        ]
        if len(shown) > 20:
            shown[20:] = ["..."]
        if self.kind == ASSUMPTIONS:
            return f"the refutation of the assumptions ({' '.join(shown)}): "
        return f"lemma {self.clause_id} ({' '.join(shown) or 'the empty clause'}): "
