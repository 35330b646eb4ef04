"""Integer maps whose memory follows the number of keys, not their size."""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from .arrays import Ints, Longs
    from .kinds import Bits, Int, Long, Void, prefetch


@final
@cclass
class LongMap:
    """A hash table with linear probing. Keys are positive; the value 0 stands for "absent"."""

    count: Long
    shift: Int  # 64 less the base-2 logarithm of the number of slots
    slots: Longs  # key, value, key, value, ...; key 0 is a free slot
    moving: Longs  # the entries, while the table grows

    def __init__(self) -> None:
        self.count = 0
        self.shift = 61
        self.slots = Longs()
        self.slots.resize(16, 0)
        self.moving = Longs()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def home(self, key: Long) -> Long:
        """Where the search for `key` starts (Knuth's multiplicative hashing)."""
        golden: Bits = 0x9E3779B97F4A7C15
        every_bit: Bits = 0xFFFFFFFFFFFFFFFF
        product: Bits = (cython.cast(Bits, key) * golden) & every_bit
        return 2 * (product >> self.shift)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def find(self, key: Long) -> Long:
        """The slot that holds `key`, or the free one where it would go."""
        slots = self.slots.at
        slot = self.home(key)
        while slots[slot] != key and slots[slot] != 0:
            slot = (slot + 2) & (self.slots.size - 1)
        return slot

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def get(self, key: Long) -> Long:
        return self.slots.at[self.find(key) + 1]

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def put(self, key: Long, value: Long) -> Void:
        if 4 * self.count >= self.slots.size:
            self.grow()
        slot = self.find(key)
        if self.slots.at[slot] == 0:
            self.count += 1
        self.slots.at[slot] = key
        self.slots.at[slot + 1] = value

    @cfunc
    @nogil
    @exceptval(check=False)
    def remove(self, key: Long) -> Long:
        """Drop `key` and return its value. Later entries shift back, so no tombstone is left."""
        slots = self.slots.at
        mask = self.slots.size - 1
        gap = self.find(key)
        if slots[gap] == 0:
            return 0
        value = slots[gap + 1]
        slot = (gap + 2) & mask
        while slots[slot] != 0:
            if (slot - self.home(slots[slot])) & mask >= (slot - gap) & mask:
                slots[gap] = slots[slot]
                slots[gap + 1] = slots[slot + 1]
                gap = slot
            slot = (slot + 2) & mask
        slots[gap] = 0
        slots[gap + 1] = 0
        self.count -= 1
        return value

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def clear(self) -> Void:
        if self.slots.size > 4096:
            self.slots.discard()
        self.clear_for(0)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def clear_for(self, count: Long) -> Void:
        """Become empty, with room for so many keys."""
        self.count = self.slots.size = 0
        self.shift = 61
        size: Long = 16
        while 4 * count >= size:
            size *= 2
            self.shift -= 1
        self.slots.resize(size, 0)

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def prefetch_slot(self, key: Long) -> Void:
        if cython.compiled:
            prefetch(cython.address(self.slots.at[self.home(key)]))

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def grow(self) -> Void:
        size = self.slots.size
        self.slots.reserve(2 * size)
        self.moving.size = 0
        for slot in range(0, size, 2):
            if self.slots.at[slot] != 0:
                self.moving.push(self.slots.at[slot])
                self.moving.push(self.slots.at[slot + 1])
        self.slots.size = 0
        self.slots.resize(2 * size, 0)
        self.shift -= 1
        for i in range(0, self.moving.size, 2):
            place = self.find(self.moving.at[i])
            self.slots.at[place] = self.moving.at[i]
            self.slots.at[place + 1] = self.moving.at[i + 1]
        self.moving.discard()


@final
@cclass
class VarMap:
    """Maps variable numbers to non-zero integers; 0 stands for "absent".

    Numbers that are dense enough index a table. Only those beyond its end are hashed.
    """

    count: Long
    table: Ints
    sparse: LongMap

    def __init__(self) -> None:
        self.count = 0
        self.table = Ints()
        self.sparse = LongMap()

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def get(self, var: Long) -> Int:
        if var < self.table.size:
            return self.table.at[var]
        return self.sparse.get(var)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def put(self, var: Long, value: Int) -> Void:
        if self.get(var) == 0:
            self.count += 1
        if self.table.size <= var < 16 * self.count + 4096:
            self.widen(max(var + 1, 2 * self.table.size))
        if var < self.table.size:
            self.table.at[var] = value
        else:
            self.sparse.put(var, value)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def widen(self, size: Long) -> Void:
        start = max(self.table.size, 1)
        self.table.resize(size, 0)
        for var in range(start, size):
            if self.sparse.count == 0:
                break
            self.table.at[var] = self.sparse.remove(var)
