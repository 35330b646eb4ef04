"""The variables that a model must give a value: those of every clause and assumption so far."""

import cython
from cython import cclass, cfunc, exceptval, final, nogil

if not cython.compiled:
    from .._base.arrays import Ints, Longs
    from .._base.kinds import Flag, IntPtr, Long, Void
    from .._base.maps import VarMap
    from .._base.sort import sort_from_bit
    from .assignment import Assignment
    from .packed import count_literals, variable_of, view


@final
@cclass
class VariablesInUse:
    members: VarMap
    listed: Longs
    is_sorted: Flag

    def __init__(self) -> None:
        self.members = VarMap()
        self.listed = Longs()
        self.is_sorted = True

    def add(self, literals: bytes) -> None:
        size = count_literals(literals)
        numbers = view(literals)
        with nogil:
            self.add_each(numbers, size)

    def in_order(self) -> bytes:
        self.put_in_order()
        variables = Ints()
        for i in range(self.listed.size):
            variables.push(self.listed.at[i])
        return variables.packed()

    def complete(self, model: bytes) -> bytes:
        """One literal for each variable, ascending: positive if `model` has it so."""
        self.put_in_order()
        size = count_literals(model)
        literals = view(model)
        is_complete: Flag = size == self.listed.size
        for i in range(size if is_complete else 0):
            is_complete &= variable_of(literals[i]) == self.listed.at[i]
        if is_complete:
            return model
        true = Assignment()
        for i in range(size):
            if literals[i] > 0:
                true.true_literal.put(literals[i], literals[i])
        whole = Ints()
        for i in range(self.listed.size):
            var = self.listed.at[i]
            whole.push(var if true.holds(var) else -var)
        return whole.packed()

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def add_each(self, literals: IntPtr, size: Long) -> Void:
        for i in range(size):
            var = variable_of(literals[i])
            if var != 0 and self.members.get(var) == 0:
                self.members.put(var, 1)
                self.is_sorted &= (
                    self.listed.size == 0 or self.listed.at[self.listed.size - 1] < var
                )
                self.listed.push(var)

    @cfunc
    def put_in_order(self) -> Void:
        if not self.is_sorted:
            sort_from_bit(self.listed, 0)
            self.is_sorted = True
