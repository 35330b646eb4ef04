"""Finding XOR constraints: all 2^(k-1) clauses over k variables that have one parity of signs.

Clauses are matched by hashes alone, so their order and that of their literals do not matter. A
collision would only suggest a false constraint, whose proof then fails.
"""

import cython
from cython import cfunc, declare, nogil

if not cython.compiled:
    from proofsat_checker._base.kinds import Int, Long, Void
    from proofsat_checker._base.maps import LongMap

    from ..state.hashing import scatter
    from ..state.kinds import Lit
    from ..state.literals import var_of
    from .rows import Rows, copy_row


LONGEST_XOR = declare(Int, 12)


@cfunc
@nogil
def find_xors(clauses: Rows, counts: LongMap, xors: Rows) -> Void:
    """Each is given by one of its clauses: an odd number of those literals is true."""
    for row in range(clauses.bounds.size):
        size = clauses.size(row)
        if size <= LONGEST_XOR:
            of_clause: Long = 0
            of_variables: Long = 0
            signs: Long = 0
            for i in range(clauses.start(row), clauses.end(row)):
                lit: Lit = clauses.lits.at[i]
                of_clause += scatter(lit)
                of_variables += scatter(var_of(lit))
                signs ^= lit & 1
            family = 4 * of_variables + 2 * signs + 1
            if counts.get(2 * of_clause) == 0:  # it is no repeat
                counts.put(2 * of_clause, 1)
                counts.put(family, counts.get(family) + 1)
                if counts.get(family) == 1 << (size - 1):
                    copy_row(clauses, row, xors)
