"""A first, cheap sign of symmetry: colour refinement by hashes, on the clauses as they came.

Each round gives a literal a colour for its own, its negation's and those of its clauses. Literals
that a symmetry exchanges never part. Where nearly all do, there is nothing to look for.
"""

import cython
from cython import cclass, final

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints, Longs
    from proofsat_checker._base.kinds import Long

    from ..state.hashing import mixed, wrapped
    from ..state.literals import negated, signed_lit


@final
@cclass
class Regularity:
    lits: Ints  # as `Lit`s of the user's variables, with 0 after each clause
    colours: Longs  # by literal
    sums: Longs
    bearers: Ints  # a hash table by colour: a literal that has it

    def __init__(self, clauses: bytes) -> None:
        """If the variables are sparse, some share their colour, which can only hide symmetry."""
        self.lits = Ints()
        self.lits.extend(clauses)
        lits = self.lits.at
        last: Long = 1
        for i in range(self.lits.size):
            if lits[i] != 0:
                var: Long = max(lits[i], -lits[i])
                var = var if var <= self.lits.size else var % self.lits.size + 1
                lits[i] = signed_lit(var, lits[i])
                last = max(last, var)
        self.colours = Longs()
        self.colours.resize(2 * last + 2, 1)
        self.sums = Longs()
        self.bearers = Ints()

    def refine(self) -> tuple[int, int]:
        """After one more round: the number of colours, and of literals in use."""
        self.sums.size = 0
        self.sums.resize(self.colours.size, 0)
        lits, colours, sums = self.lits.at, self.colours.at, self.sums.at
        start: Long = 0
        total: Long = 0
        for end in range(self.lits.size):
            if lits[end] != 0:
                total = wrapped(total + colours[lits[end]])
            else:
                total = mixed(total)
                for i in range(start, end):
                    sums[lits[i]] = wrapped(sums[lits[i]] + total)
                start, total = end + 1, 0
        self.bearers.size = 0
        self.bearers.resize(2 * self.colours.size, 0)
        bearers = self.bearers.at
        different: Long = 0
        used: Long = 0
        for lit in range(2, self.colours.size):
            if sums[lit] != 0 or sums[negated(lit)] != 0:
                colours[lit] = mixed(wrapped(sums[lit] + mixed(sums[negated(lit)])))
                slot: Long = (colours[lit] >> 8 & 0xFFFFFFFF) * self.bearers.size >> 32
                while bearers[slot] != 0 and colours[bearers[slot]] != colours[lit]:
                    slot = slot + 1 if slot + 1 < self.bearers.size else 0
                different += bearers[slot] == 0
                bearers[slot] = lit
                used += 1
        return different, used
