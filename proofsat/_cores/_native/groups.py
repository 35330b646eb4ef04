"""Groups of clauses over dense variables, each group with a selector variable."""

import cython
from cython import cclass, final

if not cython.compiled:
    from proofsat_checker._base.arrays import Ints
    from proofsat_checker._base.kinds import Int, Long
    from proofsat_checker._base.maps import VarMap


@final
@cclass
class Groups:
    """Variables are renumbered from 1, so that there is always room for selectors above them."""

    lits: Ints  # each clause ended by 0
    starts: Ints  # by clause, and one more for the end
    owners: Ints  # by clause: its group
    names: Ints  # by variable: the user's number
    group_count: Int  # not counting group 0

    def __init__(self, literals: bytes, sizes: bytes) -> None:
        """`literals` holds the clauses of group 0, 1, ..., and `sizes` how many each has."""
        self.lits = Ints()
        self.lits.extend(literals)
        self.starts = Ints()
        self.starts.push(0)
        self.names = Ints()
        self.names.push(0)
        dense = VarMap()
        for i in range(self.lits.size):
            lit = self.lits.at[i]
            name: Int = max(lit, -lit)
            if lit == 0:
                self.starts.push(i + 1)
                continue
            if dense.get(name) == 0:
                dense.put(name, self.names.size)
                self.names.push(name)
            self.lits.at[i] = dense.get(name) if lit > 0 else -dense.get(name)
        counts = Ints()
        counts.extend(sizes)
        self.group_count = counts.size - 1
        self.owners = Ints()
        for group in range(counts.size):
            self.owners.resize(self.owners.size + counts.at[group], group)

    def variable_count(self) -> int:
        """The selector of group g is this number plus g."""
        return self.names.size - 1

    def guarded_clauses(self) -> bytes:
        """Every clause, with the negated selector of its group unless that is 0."""
        out = Ints()
        for clause in range(self.owners.size):
            for i in range(self.starts.at[clause], self.starts.at[clause + 1] - 1):
                out.push(self.lits.at[i])
            if self.owners.at[clause] != 0:
                out.push(-(self.names.size - 1 + self.owners.at[clause]))
            out.push(0)
        return out.packed()

    def clause(self, number: int) -> list[int]:
        start: Long = self.starts.at[number]
        end: Long = self.starts.at[number + 1] - 1
        return [self.lits.at[i] for i in range(start, end)]
