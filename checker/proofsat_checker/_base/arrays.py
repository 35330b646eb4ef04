"""Growable arrays of C numbers: heap memory when compiled, an `array.array` when not.

Items are read and written as `things.at[i]`. Any call that grows an array moves it, so a copy of
`at` in a local variable must be taken again afterwards. Between Python and a unit, and between
units, arrays travel as `bytes` in native byte order.
"""

import cython
from cython import cclass, cfunc, exceptval, final, inline, nogil

if not cython.compiled:
    from array import array

    from .kinds import (
        Byte,
        BytePtr,
        FloatPtr,
        Int,
        IntPtr,
        Long,
        LongPtr,
        Memory,
        Text,
        Void,
        ask_for_huge_pages,
        realloc,
    )

    TYPE_CHECKING = False
    if TYPE_CHECKING:
        from .kinds import free, memcpy


@cclass
class Block:
    """The memory of an array. Cython has no generics, so each item type has a small subclass."""

    size: Long
    capacity: Long
    width: Long  # bytes in one item
    memory: Memory

    def __init__(self, typecode: str, width: Long) -> None:
        self.size = 0
        self.capacity = 0
        self.width = width
        if not cython.compiled:
            self.memory = array(typecode)
        self.reallocate(4)

    def __dealloc__(self) -> None:
        if cython.compiled:
            free(self.memory)

    @cfunc
    @nogil
    @exceptval(check=False)
    def point(self) -> Void:
        """Aim the subclass's typed `at` at `memory`."""

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def reallocate(self, capacity: Long) -> Void:
        moved = realloc(self.memory, capacity * self.width)
        if not moved:
            raise MemoryError
        if capacity * self.width >= 1 << 22:
            ask_for_huge_pages(moved, capacity * self.width)
        self.memory = moved
        self.capacity = capacity
        self.point()

    @final
    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def reserve(self, count: Long) -> Void:
        """Make room for `count` items in all."""
        if count > self.capacity:
            self.reallocate(max(count, 2 * self.capacity))

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def trim(self) -> Void:
        """Give back the memory beyond `size`."""
        self.reallocate(max(self.size, 4))

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def trim_if_sparse(self) -> Void:
        if self.capacity > 3 * self.size + 4096:
            self.reallocate(self.size + self.size // 4 + 4)

    @final
    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def discard(self) -> Void:
        """Empty the array and give back its memory."""
        self.size = 0
        self.trim()

    @final
    @cfunc
    def extend(self, data: bytes) -> Void:
        """Append the items packed in `data`."""
        count: Long = len(data) // self.width
        self.reserve(self.size + count)
        start = self.size * self.width
        length = count * self.width
        source: Text = data
        if cython.compiled:
            memcpy(cython.address(cython.cast(BytePtr, self.memory)[start]), source, length)
        else:
            memoryview(self.memory).cast("B")[start : start + length] = source[:length]
        self.size += count

    @final
    @cfunc
    def packed(self) -> bytes:
        """A copy of the items."""
        if cython.compiled:
            data: bytes = cython.cast(Text, self.memory)[: self.size * self.width]
        else:
            data = self.memory[: self.size].tobytes()
        return data


@final
@cclass
class Bytes(Block):
    """Signed 8-bit integers."""

    at: BytePtr

    def __init__(self) -> None:
        Block.__init__(self, "b", 1)

    @cfunc
    @nogil
    @exceptval(check=False)
    def point(self) -> Void:
        self.at = cython.cast(BytePtr, self.memory)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def resize(self, count: Long, fill: Byte) -> Void:
        self.reserve(count)
        at = self.at
        for i in range(self.size, count):
            at[i] = fill
        self.size = count

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def push(self, item: Byte) -> Void:
        self.reserve(self.size + 1)
        self.at[self.size] = item
        self.size += 1


@final
@cclass
class Ints(Block):
    """Signed 32-bit integers."""

    at: IntPtr

    def __init__(self) -> None:
        Block.__init__(self, "i", 4)

    @cfunc
    @nogil
    @exceptval(check=False)
    def point(self) -> Void:
        self.at = cython.cast(IntPtr, self.memory)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def resize(self, count: Long, fill: Int) -> Void:
        self.reserve(count)
        at = self.at
        for i in range(self.size, count):
            at[i] = fill
        self.size = count

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def push(self, item: Int) -> Void:
        self.reserve(self.size + 1)
        self.at[self.size] = item
        self.size += 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def pop(self) -> Int:
        self.size -= 1
        return self.at[self.size]


@final
@cclass
class Longs(Block):
    """Signed 64-bit integers."""

    at: LongPtr

    def __init__(self) -> None:
        Block.__init__(self, "q", 8)

    @cfunc
    @nogil
    @exceptval(check=False)
    def point(self) -> Void:
        self.at = cython.cast(LongPtr, self.memory)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def resize(self, count: Long, fill: Long) -> Void:
        self.reserve(count)
        at = self.at
        for i in range(self.size, count):
            at[i] = fill
        self.size = count

    @cfunc
    @inline
    @nogil
    @exceptval(-1, check=False)
    def push(self, item: Long) -> Void:
        self.reserve(self.size + 1)
        self.at[self.size] = item
        self.size += 1

    @cfunc
    @inline
    @nogil
    @exceptval(check=False)
    def pop(self) -> Long:
        self.size -= 1
        return self.at[self.size]


@final
@cclass
class Floats(Block):
    """Doubles."""

    at: FloatPtr

    def __init__(self) -> None:
        Block.__init__(self, "d", 8)

    @cfunc
    @nogil
    @exceptval(check=False)
    def point(self) -> Void:
        self.at = cython.cast(FloatPtr, self.memory)

    @cfunc
    @nogil
    @exceptval(-1, check=False)
    def resize(self, count: Long, fill: float) -> Void:
        self.reserve(count)
        at = self.at
        for i in range(self.size, count):
            at[i] = fill
        self.size = count
