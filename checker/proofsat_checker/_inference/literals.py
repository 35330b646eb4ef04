"""Dense numbers for the user's variables, so that memory follows the variables in use."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from .._base.arrays import Ints
    from .._base.kinds import Flag, Int, Long
    from .._base.maps import VarMap
    from .kinds import Lit


@cfunc
@inline
@nogil
@exceptval(check=False)
def is_literal(number: Long) -> Flag:
    return number != 0 and -0x7FFFFFFF <= number <= 0x7FFFFFFF


@final
@cclass
class Literals:
    """A one-to-one map between DIMACS literals and `Lit`s, which start at 2."""

    dense: VarMap
    names: Ints  # by dense variable: the user's number

    def __init__(self) -> None:
        self.dense = VarMap()
        self.names = Ints()
        self.names.push(0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def limit(self) -> Long:
        """The size of an array that every `Lit` so far can index."""
        return 2 * self.names.size

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def encode(self, number: Long) -> Lit:
        """The `Lit` of a number for which `is_literal` holds."""
        name: Long = -number if number < 0 else number
        var: Int = self.dense.get(name)
        if var == 0:
            var = self.introduce(name)
        return 2 * var + (number < 0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def introduce(self, name: Long) -> Int:
        var: Int = self.names.size
        if var >= 1 << 29:
            raise MemoryError
        self.names.push(name)
        self.dense.put(name, var)
        return var

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def decode(self, lit: Lit) -> Int:
        name = self.names.at[lit >> 1]
        return -name if lit & 1 else name
