"""The map between the user's variable numbers and the dense internal ones."""

import cython
from cython import cclass, cfunc, declare, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Flag, Int, Long, Void
    from proofsat_checker._base.maps import VarMap
    from proofsat_checker._base.sort import item_of, ranked, sort

    from .kinds import Lit, Var
    from .literals import sign_of, signed_lit, var_of


MAX_VARIABLES = declare(Int, (1 << 29) - 1)  # a blocking literal has 30 bits


@final
@cclass
class Variables:
    count: Int  # the highest internal variable
    largest: Int  # the highest external number
    invented: Long  # how many of the highest external numbers are not the user's
    external: Ints  # by variable; 0 if it is free
    internal: VarMap
    free: Ints  # released variables, to be used again
    admitted: Longs  # the variables that the last `admit` added, ranked by external number
    ascending: Longs  # every variable, ranked likewise
    is_sorted: Flag

    def __init__(self) -> None:
        self.count = self.largest = self.invented = 0
        self.external = Ints()
        self.external.push(0)
        self.internal = VarMap()
        self.free = Ints()
        self.admitted = Longs()
        self.ascending = Longs()
        self.is_sorted = True

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def admit(self, lits: Ints, start: Long) -> Void:
        """Give internal numbers to the new variables in `lits[start:]`.

        They keep their order, as encoders tend to give related variables nearby numbers.
        """
        self.admitted.size = 0
        unnumbered: Int = -1
        for i in range(start, lits.size):
            number: Int = max(lits.at[i], -lits.at[i])
            if number != 0 and self.internal.get(number) == 0:
                self.internal.put(number, unnumbered)
                self.admitted.push(ranked(number, 0))
        sort(self.admitted)
        for i in range(self.admitted.size):
            number = self.admitted.at[i] >> 32
            self.admitted.at[i] = ranked(number, self.number_one(number))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def number_one(self, number: Int) -> Var:
        if self.free.size == 0:
            if self.count == MAX_VARIABLES:
                raise MemoryError("more than 2^29 - 1 variables are in use")
            self.external.push(0)
            self.count += 1
            self.free.push(self.count)
        var = self.free.pop()
        self.largest = max(self.largest, number)
        self.external.at[var] = number
        self.internal.put(number, var)
        if self.ascending.size > 0 and self.ascending.at[self.ascending.size - 1] >> 32 > number:
            self.is_sorted = False
        self.ascending.push(ranked(number, var))
        return var

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def invent(self) -> Var:
        """A variable of the engine's own. None of the user's may be admitted afterwards."""
        self.invented += 1
        return self.number_one(self.largest + 1)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def release(self, var: Var) -> Void:
        """Call `forget_released` before anything else."""
        self.internal.put(self.external.at[var], 0)
        self.external.at[var] = 0
        self.free.push(var)

    @cfunc
    @nogil
    @exceptval(check=False)
    def forget_released(self) -> Void:
        kept: Long = 0
        for i in range(self.ascending.size):
            self.ascending.at[kept] = self.ascending.at[i]
            kept += not self.is_free(item_of(self.ascending.at[i]))
        self.ascending.size = kept

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_free(self, var: Var) -> Flag:
        return self.external.at[var] == 0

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
