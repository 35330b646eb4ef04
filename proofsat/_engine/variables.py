"""The map between the user's variable numbers and the dense internal ones."""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.maps import VarMap
    from proofsat_checker._base.sort import sort, sort_from

    from .kinds import Lit
    from .literals import ranked, sign_of, signed_lit, var_of


MAX_VARIABLES = declare(Int, (1 << 29) - 1)  # a blocking literal has 30 bits


@final
@cclass
class Variables:
    count: Int
    external: Ints  # by variable
    internal: VarMap
    ascending: Longs  # every variable, ranked by its external number
    is_sorted: Flag

    def __init__(self) -> None:
        self.count = 0
        self.external = Ints()
        self.external.push(0)
        self.internal = VarMap()
        self.ascending = Longs()
        self.is_sorted = True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def admit(self, lits: Ints, start: Long) -> Void:
        """Give internal numbers to the new variables in `lits[start:]`.

        They keep their order, as encoders tend to give related variables nearby numbers.
        """
        known = self.ascending.size
        unnumbered: Int = -1
        for i in range(start, lits.size):
            number: Int = max(lits.at[i], -lits.at[i])
            if number != 0 and self.internal.get(number) == 0:
                self.internal.put(number, unnumbered)
                self.ascending.push(ranked(number, 0))
        if self.ascending.size > MAX_VARIABLES:
            raise MemoryError("more than 2^29 - 1 variables are in use")
        if self.ascending.size > known:
            sort_from(self.ascending, known)
            if known > 0 and self.ascending.at[known - 1] > self.ascending.at[known]:
                self.is_sorted = False
        for i in range(known, self.ascending.size):
            number = self.ascending.at[i] >> 32
            self.count += 1
            self.external.push(number)
            self.internal.put(number, self.count)
            self.ascending.at[i] = ranked(number, self.count)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def put_in_order(self) -> Void:
        if not self.is_sorted:
            sort(self.ascending)
            self.is_sorted = True

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def imported(self, lit: Int) -> Lit:
        return signed_lit(self.internal.get(max(lit, -lit)), lit)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def exported(self, lit: Lit) -> Int:
        return sign_of(lit) * self.external.at[var_of(lit)]
