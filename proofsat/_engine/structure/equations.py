"""The equations that XOR constraints were cut from.

Unit propagation misses nothing on XORs that form a tree, so only those on or between cycles are
*knotted*, and the others count as plain clauses. A variable that is in two knotted XORs and in no
other clause is a *link*. The XORs that links join add up to one equation without them. Whatever
satisfies the equations extends to the links, from the leaves of a spanning tree to its root.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from proofsat_checker._base.arrays import Bytes, Ints
    from proofsat_checker._base.kinds import Flag, Long, Void

    from ..state.kinds import Var
    from ..state.literals import negated, positive, var_of
    from ..state.variables import Variables
    from .extractor import Extractor
    from .rows import Rows, exported_row
    from .xors import NO_XOR, XorFinder, find_xors, parity_of_signs


@final
@cclass
class Equations:
    variables: Variables
    values: Bytes  # by literal: whether it is true
    xors: Rows
    owners: Ints  # by clause: its XOR
    is_knotted: Bytes  # by XOR
    degrees: Ints  # by variable: in how many knotted XORs it is
    holders: Ints  # by variable: the exclusive or of their numbers
    is_shared: Bytes  # by variable: whether another clause has it
    groups: Rows  # by equation: its XORs, breadth first
    links: Ints  # by XOR: the variable that it was reached through; 0 for a root
    sums: Rows  # by equation: its variables and their parity
    knotted_clauses: Long  # of three literals or more

    def __init__(self, extractor: Extractor, shortest: Long) -> None:
        """The XORs of an equation with fewer terms than `shortest` count as plain clauses."""
        self.variables = extractor.r.variables
        self.values = Bytes()
        self.values.extend(extractor.r.values.packed())
        finder, stack, odd = XorFinder(self.variables.count), Ints(), Bytes()
        self.xors, self.owners = finder.xors, finder.owners
        self.is_knotted, self.is_shared = Bytes(), Bytes()
        self.degrees, self.holders, self.links = Ints(), Ints(), Ints()
        self.groups, self.sums = Rows(), Rows()
        self.knotted_clauses = 0
        with cython.nogil:
            find_xors(finder, extractor.clauses)
            peel_trees(self, stack)
            mark_shared(self, extractor.clauses)
            join_by_links(self, odd)
            if shortest > 0:
                drop_short(self, shortest)
                mark_shared(self, extractor.clauses)
                join_by_links(self, odd)

    def overlap(self, shortest: Long) -> float:
        """Of the equations with so many terms or more: in how many a variable is, on average."""
        seen = Bytes()
        seen.resize(self.variables.count + 1, 0)
        terms: Long = 0
        variables: Long = 0
        for number in range(self.sums.bounds.size):
            if self.sums.size(number) >= shortest:
                terms += self.sums.size(number)
                for i in range(self.sums.start(number), self.sums.end(number)):
                    variables += 1 - seen.at[self.sums.lits.at[i]]
                    seen.at[self.sums.lits.at[i]] = 1
        return cython.cast(float, terms) / max(variables, 1)

    def sizes(self) -> tuple[int, int, int]:
        """How many equations there are, how many terms they have, and how many clauses."""
        return self.sums.bounds.size, self.sums.lits.size, self.knotted_clauses

    def equation(self, number: Long) -> tuple[list[int], int]:
        """Its variables and their parity."""
        sums, names = self.sums, self.variables
        terms = [
            names.external.at[sums.lits.at[i]] for i in range(sums.start(number), sums.end(number))
        ]
        return terms, sums.bounds.at[number]

    def part_count(self, number: Long) -> int:
        return self.groups.size(number)

    def parts(self, number: Long) -> list[list[int]]:
        """The XORs that it is the sum of. An odd number of the literals of each is true."""
        start, end = self.groups.start(number), self.groups.end(number)
        xors = [self.groups.lits.at[place] for place in range(start, end)]
        return [exported_row(self.variables, self.xors, xor) for xor in xors]

    def shared_variables(self) -> bytes:
        """Those of knotted XORs that other clauses have too."""
        shared = Ints()
        for var in range(1, self.variables.count + 1):
            if self.is_shared.at[var] and self.degrees.at[var] > 0:
                shared.push(self.variables.external.at[var])
        return shared.packed()

    def other_clauses(self, extractor: Extractor) -> bytes:
        clauses, lits = extractor.clauses, Ints()
        for row in range(clauses.bounds.size):
            if not self.covers(row):
                for i in range(clauses.start(row), clauses.end(row)):
                    lits.push(self.variables.exported(clauses.lits.at[i]))
                lits.push(0)
        return lits.packed()

    def model(self, literals: bytes) -> bytes:
        """Of all clauses, from these literals that satisfy the equations and the other clauses."""
        lits = Ints()
        lits.extend(literals)
        for i in range(lits.size):
            self.values.at[self.variables.imported(lits.at[i])] = 1
        for var in range(1, self.variables.count + 1):
            self.values.at[negated(positive(var))] = 1 - self.values.at[positive(var)]
        for place in range(self.groups.lits.size - 1, -1, -1):
            satisfy_by_link(self, self.groups.lits.at[place])
        lits.size = 0
        for var in range(1, self.variables.count + 1):
            lit = positive(var)
            lits.push(self.variables.exported(lit if self.values.at[lit] else negated(lit)))
        return lits.packed()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def covers(self, clause: Long) -> Flag:
        return self.owners.at[clause] != NO_XOR and self.is_knotted.at[self.owners.at[clause]] != 0

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def is_link(self, var: Var) -> Flag:
        return self.degrees.at[var] == 2 and not self.is_shared.at[var]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def set_knotted(self, xor: Long, is_knotted: Flag) -> Void:
        self.is_knotted.at[xor] = is_knotted
        for i in range(self.xors.start(xor), self.xors.end(xor)):
            var = var_of(self.xors.lits.at[i])
            self.degrees.at[var] = self.degrees.at[var] + (1 if is_knotted else -1)
            self.holders.at[var] = self.holders.at[var] ^ xor


@cfunc
@nogil
def peel_trees(e: Equations, stack: Ints) -> Void:
    """Drop each XOR that meets the others in at most one variable, until there is none."""
    count = e.xors.bounds.size
    e.is_knotted.resize(count, 0)
    e.degrees.resize(e.variables.count + 1, 0)
    e.holders.resize(e.variables.count + 1, 0)
    for xor in range(count):
        e.set_knotted(xor, True)
        stack.push(xor)
    while stack.size > 0:
        xor = stack.pop()
        meetings: Long = 0
        met: Var = 0
        for i in range(e.xors.start(xor), e.xors.end(xor)):
            if e.degrees.at[var_of(e.xors.lits.at[i])] > 1:
                meetings += 1
                met = var_of(e.xors.lits.at[i])
        if e.is_knotted.at[xor] and meetings <= 1:
            e.set_knotted(xor, False)
            if e.degrees.at[met] == 1:
                stack.push(e.holders.at[met])


@cfunc
@nogil
def mark_shared(e: Equations, clauses: Rows) -> Void:
    e.is_shared.resize(e.variables.count + 1, 0)
    for row in range(clauses.bounds.size):
        if e.covers(row):
            e.knotted_clauses += clauses.size(row) > 2
        else:
            for i in range(clauses.start(row), clauses.end(row)):
                e.is_shared.at[var_of(clauses.lits.at[i])] = 1


@cfunc
@nogil
def join_by_links(e: Equations, odd: Bytes) -> Void:
    unreached: Var = -1
    e.links.resize(e.xors.bounds.size, unreached)
    odd.resize(e.variables.count + 1, 0)
    for root in range(e.xors.bounds.size):
        if e.is_knotted.at[root] and e.links.at[root] == unreached:
            place = e.groups.lits.size
            e.links.at[root] = 0
            e.groups.lits.push(root)
            while place < e.groups.lits.size:
                xor = e.groups.lits.at[place]
                place += 1
                for i in range(e.xors.start(xor), e.xors.end(xor)):
                    var = var_of(e.xors.lits.at[i])
                    odd.at[var] = 1 - odd.at[var]
                    if e.is_link(var) and e.links.at[e.holders.at[var] ^ xor] == unreached:
                        e.links.at[e.holders.at[var] ^ xor] = var
                        e.groups.lits.push(e.holders.at[var] ^ xor)
            e.groups.close_row(0)
            add_up_group(e, e.groups.bounds.size - 1, odd)


@cfunc
@nogil
def add_up_group(e: Equations, group: Long, odd: Bytes) -> Void:
    """`odd` marks the variables that are in an odd number of its XORs, and is left clear."""
    parity: Long = 0
    for place in range(e.groups.start(group), e.groups.end(group)):
        xor = e.groups.lits.at[place]
        parity ^= 1 ^ parity_of_signs(e.xors, xor)
        for i in range(e.xors.start(xor), e.xors.end(xor)):
            if odd.at[var_of(e.xors.lits.at[i])]:
                odd.at[var_of(e.xors.lits.at[i])] = 0
                e.sums.lits.push(var_of(e.xors.lits.at[i]))
    e.sums.close_row(parity)


@cfunc
@nogil
def drop_short(e: Equations, shortest: Long) -> Void:
    """What is left must be marked and joined anew."""
    for group in range(e.groups.bounds.size):
        if e.sums.size(group) < shortest:
            for place in range(e.groups.start(group), e.groups.end(group)):
                e.set_knotted(e.groups.lits.at[place], False)
    e.groups.clear()
    e.sums.clear()
    e.links.size = e.knotted_clauses = 0


@cfunc
@nogil
def satisfy_by_link(e: Equations, xor: Long) -> Void:
    is_odd: Long = 0
    for i in range(e.xors.start(xor), e.xors.end(xor)):
        is_odd ^= e.values.at[e.xors.lits.at[i]]
    if not is_odd:
        lit = positive(e.links.at[xor])
        e.values.at[negated(lit)] = e.values.at[lit]
        e.values.at[lit] = 1 - e.values.at[lit]
