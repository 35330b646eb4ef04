"""What a listing of models shows of each, and the clause that forbids just that."""

import cython

if not cython.compiled:
    from .._base.arrays import Ints
    from .._base.kinds import Long
    from .packed import count_literals, variable_of, view


def project(model: bytes, variables: bytes) -> bytes:
    """A literal for each variable: negative if the model lacks it. Both must be ascending."""
    size, count = count_literals(model), count_literals(variables)
    literals = view(model)
    wanted = view(variables)
    values = Ints()
    values.resize(count, 0)
    place: Long = 0
    for i in range(count):
        while place < size and variable_of(literals[place]) < wanted[i]:
            place += 1
        values.at[i] = wanted[i] if place < size and literals[place] == wanted[i] else -wanted[i]
    return values.packed()


def forbidding(values: bytes) -> bytes:
    """The clause that is false exactly where all these literals hold."""
    count = count_literals(values)
    literals = view(values)
    clause = Ints()
    clause.resize(count + 1, 0)
    for i in range(count):
        clause.at[i] = -literals[i]
    return clause.packed()
