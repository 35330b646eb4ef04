"""The truth values that one model gives, and the plain evaluation of clauses under them."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.kinds import Flag, Int, IntPtr, Long
    from .._base.maps import VarMap
    from .packed import variable_of


@final
@cclass
class Assignment:
    """A set of true literals, with no variable both ways. Every other literal is not true."""

    true_literal: VarMap

    def __init__(self) -> None:
        self.true_literal = VarMap()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def holds(self, literal: Int) -> Flag:
        return literal != 0 and self.true_literal.get(variable_of(literal)) == literal

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def assign(self, literals: IntPtr, size: Long) -> Long:
        """Make literals true up to one that is 0 or contradicts another. Return how many."""
        for i in range(size):
            literal = literals[i]
            earlier = self.true_literal.get(variable_of(literal))
            if literal == 0 or (earlier != 0 and earlier != literal):
                return i
            self.true_literal.put(variable_of(literal), literal)
        return size

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def witness(self, literals: IntPtr, start: Long) -> Int:
        """The first true literal of the clause at `start`, or 0."""
        while literals[start] != 0 and not self.holds(literals[start]):
            start += 1
        return literals[start]

    @cfunc
    @nogil
    @exceptval(check=False)
    def first_unsatisfied(self, literals: IntPtr, size: Long) -> Long:
        """The start of the first clause that has no true literal, or `size`."""
        start: Long = 0
        while start < size and self.witness(literals, start) != 0:
            start = next_clause(literals, start)
        return start


@cfunc
@inline
@nogil
@exceptval(check=False)
def next_clause(literals: IntPtr, start: Long) -> Long:
    while literals[start] != 0:
        start += 1
    return start + 1
